"""Where paths meet: the state after an `if`, and the state that a `while` must restore."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from qls.ir.commands import Branch, Command, Rename
from qls.ir.sides import ANY_SIDES
from qls.syntax import nodes
from qls.types import problems
from qls.types.context import Context, Entries, Flag, Key
from qls.types.model import UNIT, UNKNOWN, Binding, Ending, Fate, Qubit, Site, Type, fits
from qls.types.problems import Change, Difference
from qls.types.rules.quantum import release


class Path(NamedTuple):
    """An expression that was typed and then undone."""

    type: Type
    changes: Entries
    commands: list[Command]
    has_unknown_effect: bool

    def after(self, context: Context, key: Key) -> Any:
        return self.changes[key] if key in self.changes else context.get(key)

    def diverges(self) -> bool:
        return Flag.DIVERGED in self.changes


EMPTY_PATH = Path(UNIT, {}, [], False)


class Fork:
    """The start of a path: all that is typed from here on can be undone."""

    def __init__(self, context: Context) -> None:
        self._context, self._problem_count = context, len(context.problems)
        self._outer = context.journal, context.commands
        self._journal: Entries = {}
        context.journal, context.commands = self._journal, []

    def undo(self, result: Type) -> Path:
        context, entries, commands = self._context, self._context.entries, self._context.commands
        changes = {
            key: entries[key] for key, old in self._journal.items() if entries[key] is not old
        }
        entries.update(self._journal)
        context.journal, context.commands = self._outer
        return Path(
            result, changes, commands, context.has_unknown_effect_since(self._problem_count)
        )


def join_arms(context: Context, node: nodes.If, then: Path, otherwise: Path) -> Type:
    """Both arms must give one τ and one Γ''. By T-Sub, each may first give up names."""
    if then.commands or otherwise.commands:
        context.commands.append(Branch(then.commands, otherwise.commands, context.statement, node))
    if then.diverges() or otherwise.diverges():
        returning = otherwise if then.diverges() else then
        for key, value in returning.changes.items():
            context.set(key, value)
        return returning.type
    join = _Join(context, then, otherwise)
    join.commit(node)
    if not fits(then.type, otherwise.type):
        else_site = None if node.otherwise is None else context.site(node.otherwise)
        types = context.locations.describe(then.type), context.locations.describe(otherwise.type)
        site, then_site = context.site(node), context.site(node.then)
        context.report(problems.ArmTypesDiffer(site, *types, then_site, else_site))
    elif join.differences and not (then.has_unknown_effect or otherwise.has_unknown_effect):
        context.report(problems.BranchMismatch(context.site(node), _in_order(join.differences)))
    return then.type if then.type is otherwise.type else UNKNOWN


def require_restored(
    context: Context, node: nodes.While, part: str, path: Path, guard: Path
) -> None:
    """The path must leave Γ as it was. If not, Γ is mended, so that what follows is not blamed."""
    if guard.diverges():
        context.set(Flag.DIVERGED, True)
    if path.diverges():
        return
    join = _Join(context, path, EMPTY_PATH)
    differences = _in_order(join.differences) + _in_order(join.ended_names.values())
    for name in join.ended_names:
        join.merged[name] = join.merged[name].spoiled()
        join.forgotten.append(context.get(name).type.location)
    join.commit(node)
    if differences and not (path.has_unknown_effect or guard.has_unknown_effect):
        context.report(problems.LoopMismatch(context.site(node), part, differences))


def _in_order(differences: Iterable[Difference]) -> tuple[Difference, ...]:
    by_allocation = sorted(differences, key=lambda one: one.allocation.order())
    return tuple(sorted(by_allocation, key=lambda one: (one.ending or one.allocation).order()))


class _Join:
    """Merges two paths from the present state, and lists what they disagree on."""

    def __init__(self, context: Context, first: Path, second: Path) -> None:
        self.context = context
        self.first = first
        self.second = second
        self.merged: Entries = {}
        self.differences: list[Difference] = []
        # The names that only one path ends. An `if` allows that, and a loop does not.
        self.ended_names: dict[str, Difference] = {}
        # The locations that count as free from here on, after an error.
        self.forgotten: list[int] = []
        keys = first.changes | second.changes
        for name in sorted(key for key in keys if isinstance(key, str)):
            self._merge_name(name)
        for location in sorted(key for key in keys if isinstance(key, int)):
            self._merge_location(location)

    def commit(self, node: nodes.Node) -> None:
        context = self.context
        for key, value in self.merged.items():
            context.set(key, value)
            if isinstance(key, int) and value is not None and not value.is_owned:
                context.commands.append(Rename(key, value.name, value.statement, value.part))
        for location in self.forgotten:
            release(context, location, node)

    def _merge_name(self, name: str) -> None:
        """A name is usable afterwards only if it is usable after both."""
        one: Binding | None = self.first.after(self.context, name)
        other: Binding | None = self.second.after(self.context, name)
        if one is None or other is None:
            return
        ending = one.ending or other.ending
        if one.type is UNKNOWN or other.type is UNKNOWN:
            self.merged[name] = one.spoiled()
        elif ending is None or (one.ending and other.ending):
            self.merged[name] = one
        else:
            self.merged[name] = one.ended(ending._replace(is_in_one_arm=True))
            change = Change.MOVED if ending.fate is Fate.MOVED else Change.FREED
            where, site = (
                self.context.locations.name(one.type.location),
                Site(one.statement, one.slot),
            )
            self.ended_names[name] = Difference(change, name, where, site, ending.site, True)

    def _merge_location(self, location: int) -> None:
        one: Qubit | None = self.first.after(self.context, location)
        other: Qubit | None = self.second.after(self.context, location)
        before = self.context.qubit(location)
        if one is not None and other is not None:
            merged = one if one.is_owned and other.is_owned else one.disowned()
            if one.sides != other.sides and (
                merged.is_owned or location == self.first.type.location
            ):
                if ANY_SIDES not in (one.sides, other.sides):
                    is_first = before is None or before.sides != one.sides
                    self._differ(Change.TURNED, location, one, None, is_first)
                merged = merged.with_sides(ANY_SIDES)
            self.merged[location] = merged
            return
        self.merged[location] = None
        if (remaining := one or other) is None:
            return
        self.forgotten.append(location)
        if before is None:
            self._differ(Change.ALLOCATED, location, remaining, None, one is not None)
            return
        binding: Binding | None = self.merged.get(before.name)
        # With no such name, an error that was reported already took the qubit.
        if binding is not None and binding.type.location == location and binding.ending:
            self._differ(Change.FREED, location, before, binding.ending, one is None)
            self.merged[before.name] = binding.spoiled()
            self.ended_names.pop(before.name, None)

    def _differ(
        self, change: Change, location: int, qubit: Qubit, ending: Ending | None, is_first: bool
    ) -> None:
        where, allocation = self.context.locations.name(location), Site(qubit.statement, qubit.part)
        site = None if ending is None else ending.site
        self.differences.append(Difference(change, qubit.name, where, allocation, site, is_first))
