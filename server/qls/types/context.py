"""The state of typing: the environment, and what has been emitted so far."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum
from typing import TYPE_CHECKING, Any

from qls.ir.commands import Command
from qls.syntax.nodes import Node, Slot
from qls.syntax.tree import Statement
from qls.types import problems
from qls.types.locations import Locations
from qls.types.model import NOWHERE, UNKNOWN, Binding, Qubit, Site, Type
from qls.types.signature import Signatures

if TYPE_CHECKING:
    from qls.types.incremental.history import Position
    from qls.types.incremental.inspection import Observer


class Flag(Enum):
    DIVERGED = "this path calls a function that is not yet known to return"


# The paper's Γ. A name maps to its Binding, a location's number to its Qubit, and a Flag to True.
# None means unbound, free or unset.
Key = str | int | Flag
Entries = dict[Key, Any]
# A location that an arm of `par` owns, or a name that it uses; the depth of the name; and where.
Use = tuple[int | str, int, Statement, Slot]
# In place of an entry that was never looked up, so that nothing depends on its value.
UNREAD = object()


class Work:
    """What all the contexts of one typing share. `progress` may raise to abandon it."""

    def __init__(self, keeps_memos: bool, progress: Callable[[Statement], None] | None) -> None:
        self.keeps_memos = keeps_memos
        self.progress = progress
        self.typed_statements = 0


class Context:
    """A rule finds Γ here, and leaves Γ', its commands and its problems.

    Γ is never copied: while an arm is typed, a journal notes the first value of each entry that it
    writes, which is enough to undo it. Entries are fetched from `position` when first needed.
    """

    def __init__(
        self, locations: Locations, signatures: Signatures, statement: Statement, work: Work
    ) -> None:
        self.locations = locations
        self.has_boundaries = locations.has_boundaries
        self.signatures = signatures
        self.work = work
        self.position: Position | None = None
        self.entries: Entries = {}
        self.journal: Entries | None = None
        self.commands: list[Command] = []
        self.problems: list[problems.Problem] = []
        self.statement = statement
        self.words = statement.words
        self.depth = 0
        # The names that the innermost scope bound, each with the entry that it hid.
        self.declared: Entries = {}
        self.ends_program = False
        self.observer: Observer | None = None
        self.uses: list[Use] | None = None  # Those of the arm of `par` that is being typed.

    def get(self, key: Key) -> Any:
        value = self.entries.get(key, UNREAD)
        if value is UNREAD:
            value = self.entries[key] = None if self.position is None else self.position.read(key)
        if self.observer is not None:
            self.observer.reads.append((key, value))
        return value

    def set(self, key: Key, value: object) -> None:
        if self.journal is not None:
            self.journal.setdefault(key, self.get(key))
        elif self.position is not None or self.observer is not None:
            self.get(key)
        self.entries[key] = value

    def binding(self, name: str) -> Binding | None:
        return self.get(name)  # type: ignore[no-any-return]

    def qubit(self, location: int) -> Qubit | None:
        return self.get(location)  # type: ignore[no-any-return]

    def declare(self, name: str, binding: Binding) -> Binding | None:
        """Binds the name in the innermost scope, and gives its earlier binding in that scope.

        What it hides further out is left unread, so a block does not depend on its own names.
        """
        hidden = self.entries.get(name, UNREAD)
        if hidden is UNREAD and self.position is not None and self.position.depth == self.depth:
            hidden = self.position.read_within_block(name)
        if self.journal is not None:
            self.journal.setdefault(name, hidden)
        if self.observer is not None:
            self.observer.reads.append((name, None if hidden is UNREAD else hidden))
        self.entries[name] = binding
        if isinstance(hidden, Binding) and hidden.depth == self.depth:
            return hidden
        if self.depth:  # The file's own scope never ends.
            self.declared[name] = hidden
        return None

    def undeclare(self, name: Key) -> Binding:
        """Brings back what the innermost scope hid under this name, and gives the scope's own."""
        binding: Binding = self.entries.pop(name)
        if self.declared[name] is not UNREAD:
            self.entries[name] = self.declared[name]
        elif self.journal is not None:
            del self.journal[name]
        return binding

    def whole_environment(self) -> Entries:
        return ({} if self.position is None else self.position.whole_environment()) | self.entries

    def site(self, part: Node | Slot) -> Site:
        return Site(self.statement, part)

    def report(self, problem: problems.Problem) -> None:
        is_tentative = self.get(Flag.DIVERGED)
        self.problems.append(problems.Tentative(problem.site) if is_tentative else problem)

    def has_unknown_effect_since(self, problem_count: int) -> bool:
        return problems.UnknownEffect in map(type, self.problems[problem_count:])

    def require(self, part: Node | Slot, role: str, expected: Type, found: Type) -> None:
        if found is not expected and found is not UNKNOWN and expected is not UNKNOWN:
            wanted = f"`{self.locations.describe(expected)}`"
            self.wrong_type(part, role, wanted, found, found.inner is expected)

    def wrong_type(
        self, part: Node | Slot, role: str, expected: str, found: Type, needs_deref: bool = False
    ) -> None:
        binding = self.binding(self.words[part]) if isinstance(part, int) else None
        origin = None if binding is None else Site(binding.statement, binding.slot)
        actual = self.locations.describe(found)
        self.report(
            problems.WrongType(self.site(part), role, expected, actual, origin, needs_deref)
        )

    def type_of(self, slot: Slot) -> Type:
        """T-Var: if x : τ ∈ Γ, then Γ ⊢ x : τ ⇒ Γ | ε."""
        name = self.words[slot]
        binding: Binding | None = self.get(name)
        if binding is None:
            self.report(problems.UnknownName(self.site(slot), name))
        elif binding.ending is not None:
            self.report(problems.UseAfterFree(self.site(slot), name, binding.ending))
        else:
            if self.uses is not None:
                self.uses.append((name, binding.depth, self.statement, slot))
                if binding.type.is_qubit:
                    self.uses.append((binding.type.location, 0, self.statement, slot))
            return binding.type
        return UNKNOWN

    def location_of_qubit(self, slot: Slot, role: str) -> int:
        """Where the named qubit is, or NOWHERE after an error."""
        found = self.type_of(slot)
        if not found.is_qubit and found is not UNKNOWN:
            self.wrong_type(slot, role, "a qubit", found)
        return found.location

    def location(self, slot: Slot) -> int:
        name = self.words[slot]
        location = self.locations.index(name)
        if location == NOWHERE:
            is_in_function = self.locations.is_in_function
            self.report(problems.UnknownLocation(self.site(slot), name, is_in_function))
        return location

    def owned_location(self, slot: Slot) -> int:
        """A location that is allocated, borrowed or passed to a call."""
        location = self.location(slot)
        if self.uses is not None and location != NOWHERE:
            self.uses.append((location, 0, self.statement, slot))
        return location

    def owner(self, location: int, qubit: Qubit) -> Binding | None:
        """The binding of the name that owns the qubit, unless it is hidden or there is none."""
        binding = self.binding(qubit.name) if qubit.is_owned else None
        is_owner = binding is not None and binding.has_qubit() and binding.type.location == location
        return binding if is_owner else None
