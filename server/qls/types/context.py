"""The state of typing: the one environment, and what has been emitted so far."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qls.ir.commands import Command
from qls.syntax.nodes import Node, Slot
from qls.syntax.tree import Statement
from qls.types import problems
from qls.types.locations import Locations
from qls.types.model import UNKNOWN, Binding, Qubit, Site, Type
from qls.types.signature import NoSignature, Signature

if TYPE_CHECKING:
    from collections.abc import Callable

    from qls.types.incremental.inspection import Observer

# The paper's Γ: a name maps to its Binding, and a location's number to its Qubit. None or a
# missing key means unbound, or free.
Entries = dict[str | int, Any]
Signatures = dict[str, Signature | NoSignature]
# Set in the environment on a path that calls a function not yet known to return.
DIVERGED = -1


class Context:
    """The environment is never copied. A journal notes the first value of each entry that is read
    or written, which is enough to undo an arm, to compare states, and to reuse a segment."""

    def __init__(self, locations: Locations, signatures: Signatures, statement: Statement) -> None:
        self.locations = locations
        self.has_boundaries = locations.has_boundaries
        self.signatures = signatures
        self.entries: Entries = {}
        self.journal: Entries = {}
        self.commands: list[Command] = []
        self.problems: list[problems.Problem] = []
        self.statement = statement
        self.words = statement.words
        self.depth = 0
        # The names that the innermost scope bound, each with the binding that it hid.
        self.declared: list[tuple[str, Binding | None]] = []
        self.binder: Slot = -1  # the name that the value being typed will get
        self.ends_program = False
        self.observer: Observer | None = None
        self.progress: Callable[[Statement], None] | None = None
        self.typed_statements = 0

    def get(self, key: str | int) -> Any:
        value = self.entries.get(key)
        if key not in self.journal:
            self.journal[key] = value
        return value

    def set(self, key: str | int, value: object) -> None:
        if key not in self.journal:
            self.journal[key] = self.entries.get(key)
        self.entries[key] = value

    def open_journal(self) -> Entries:
        """Starts a fresh journal, and gives the outer one to pass to `close_journal`."""
        outer = self.journal
        self.journal = {}
        return outer

    def close_journal(self, outer: Entries) -> Entries:
        inner = self.journal
        self.journal = outer
        self.note(inner)
        return inner

    def note(self, first_values: Entries) -> None:
        journal = self.journal
        for key, value in first_values.items():
            if key not in journal:
                journal[key] = value

    def changes(self, first_values: Entries) -> Entries:
        """The present value of each entry that differs from its first."""
        entries = self.entries
        changed = {}
        for key, first in first_values.items():
            value = entries.get(key)
            if value is not first:
                changed[key] = value
        return changed

    def site(self, part: Node | Slot) -> Site:
        return Site(self.statement, part)

    def report(self, problem: problems.Problem) -> None:
        is_guess = self.get(DIVERGED) is not None
        self.problems.append(problems.Guess(problem.site) if is_guess else problem)

    def has_doubt_since(self, problem_count: int) -> bool:
        return any(isinstance(found, problems.Doubt) for found in self.problems[problem_count:])

    def wrong_type(self, part: Node | Slot, role: str, expected: str, found: Type) -> None:
        origin = None
        if isinstance(part, int):
            binding = self.get(self.words[part])
            origin = Site(binding.statement, binding.slot)
        description = self.locations.describe(found)
        self.report(problems.WrongType(self.site(part), role, expected, description, origin))

    def type_of(self, slot: Slot) -> Type:
        """T-Var."""
        name = self.words[slot]
        binding: Binding | None = self.get(name)
        if binding is None:
            self.report(problems.UnknownName(self.site(slot), name))
            return UNKNOWN
        if binding.ending is not None:
            how, statement, node = binding.ending
            self.report(problems.UseAfterFree(self.site(slot), name, how, Site(statement, node)))
            return UNKNOWN
        return binding.type

    def location_of_qubit(self, slot: Slot, role: str) -> int:
        """Where the named qubit is, or -1 after an error."""
        found = self.type_of(slot)
        if found.location < 0 and found is not UNKNOWN:
            self.wrong_type(slot, role, "a qubit", found)
        return found.location

    def location(self, slot: Slot) -> int:
        name = self.words[slot]
        location = self.locations.index(name)
        if location < 0:
            is_in_function = self.locations.is_in_function
            self.report(problems.UnknownLocation(self.site(slot), name, is_in_function))
        return location

    def owner(self, location: int, qubit: Qubit) -> Binding | None:
        """The binding of the name that owns the qubit, unless it is hidden or there is none."""
        binding: Binding | None = self.get(qubit.name) if qubit.is_owned else None
        return binding if binding is not None and binding.owns(location) else None


def qubits_in(entries: Entries) -> dict[int, Qubit]:
    found: dict[Any, Qubit] = {}
    for key, value in entries.items():
        if isinstance(value, Qubit):
            found[key] = value
    return found
