"""Where paths meet: the state after an `if`, and the state that a `while` must restore."""

from __future__ import annotations

from typing import Any

from qls.ir.commands import Command, Rename
from qls.ir.sides import ANY_SIDES
from qls.syntax.nodes import Node
from qls.types import problems
from qls.types.context import DIVERGED, Context, Entries
from qls.types.model import UNKNOWN, Binding, Qubit, Site, Type
from qls.types.rules.quantum import release


class Path:
    """An expression that was typed and then undone."""

    __slots__ = ("changes", "commands", "type")

    def __init__(self, type: Type, changes: Entries, commands: list[Command]) -> None:
        self.type = type
        self.changes = changes
        self.commands = commands

    def after(self, context: Context, key: str | int) -> Any:
        return self.changes[key] if key in self.changes else context.get(key)

    def diverges(self) -> bool:
        return DIVERGED in self.changes


class Join:
    """Merges two paths from the present state, and lists what they disagree on.

    A loop is the same comparison, of its body with the path that does nothing.
    """

    def __init__(self, context: Context, first: Path, second: Path, node: Node) -> None:
        self.context = context
        self.first = first
        self.second = second
        self.node = node
        # Each with whether the first path is the one that made the change.
        self.differences: list[tuple[problems.Difference, bool]] = []
        self.ended_names: list[problems.Difference] = []
        self._merged: Entries = {}
        self._forgotten: list[int] = []
        keys = first.changes | second.changes
        for key in keys:
            if isinstance(key, str):
                self._merge_name(key)
        for key in keys:
            if isinstance(key, int) and key != DIVERGED:
                self._merge_location(key)

    def commit(self) -> None:
        context = self.context
        for key, value in self._merged.items():
            context.set(key, value)
            if isinstance(value, Qubit) and isinstance(key, int) and not value.is_owned:
                context.commands.append(Rename(key, value.name, value.statement, value.part))
        for location in self._forgotten:
            release(context, location, self.node)

    def spoil_ended_names(self) -> None:
        for difference in self.ended_names:
            binding: Binding = self._merged[difference.name]
            self._merged[difference.name] = binding.spoiled()
            self._forget(binding.type.location)

    def _merge_name(self, name: str) -> None:
        """A name is usable afterwards only if it is usable after both."""
        one: Binding | None = self.first.after(self.context, name)
        other: Binding | None = self.second.after(self.context, name)
        if one is None or other is None:
            return
        if one.type is UNKNOWN or other.type is UNKNOWN:
            self._merged[name] = one.spoiled()
        elif (one.ending is None) == (other.ending is None):
            self._merged[name] = one
        else:
            how, statement, node = one.ending or other.ending  # type: ignore[misc]
            self._merged[name] = one.ended(f"{how} in one arm", statement, node)
            where = self.context.locations.name(one.type.location)
            declaration, ending = Site(one.statement, one.slot), Site(statement, node)
            self.ended_names.append(
                problems.Difference(how.split()[0], name, where, declaration, ending)
            )

    def _merge_location(self, location: int) -> None:
        context = self.context
        one: Qubit | None = self.first.after(context, location)
        other: Qubit | None = self.second.after(context, location)
        if one is None and other is None:
            self._merged[location] = None
        elif one is None or other is None:
            self._disagree_on_occupancy(location, one or other, one is None)  # type: ignore[arg-type]
        else:
            is_owned = one.is_owned and other.is_owned
            merged = one if is_owned else one.disowned()
            is_usable = is_owned or location == self.first.type.location
            if is_usable and one.sides != other.sides:
                if max(one.sides, other.sides) < ANY_SIDES:
                    before: Qubit | None = context.get(location)
                    is_first = before is None or before.sides != one.sides
                    self._differ("sides", location, one, None, is_first)
                merged = merged.with_sides(ANY_SIDES)
            self._merged[location] = merged

    def _disagree_on_occupancy(self, location: int, qubit: Qubit, first_lacks_it: bool) -> None:
        self._forget(location)
        before: Qubit | None = self.context.get(location)
        if before is None:
            self._differ("allocated", location, qubit, None, not first_lacks_it)
            return
        binding: Binding | None = self._merged.get(before.name)
        if binding is None or binding.type.location != location or binding.ending is None:
            return  # An error that was reported already took the qubit.
        ending = Site(binding.ending[1], binding.ending[2])
        self._differ("freed", location, before, ending, first_lacks_it)
        self._merged[before.name] = binding.spoiled()
        self.ended_names = [ended for ended in self.ended_names if ended.name != before.name]

    def _forget(self, location: int) -> None:
        self._merged[location] = None
        self._forgotten.append(location)

    def _differ(
        self, kind: str, location: int, qubit: Qubit, ending: Site | None, is_first: bool
    ) -> None:
        where = self.context.locations.name(location)
        allocation = Site(qubit.statement, qubit.part)
        difference = problems.Difference(kind, qubit.name, where, allocation, ending)
        self.differences.append((difference, is_first))
