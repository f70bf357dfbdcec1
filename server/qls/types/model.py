"""Types, and the entries of an environment: what a name means and what a location holds."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum
from typing import NamedTuple

from qls.syntax.nodes import Node, Slot
from qls.syntax.tree import Statement

NOWHERE = -1  # The location of what is no qubit, and of a name that is no location.


class Type:
    """Each type exists once, so `is` compares them."""

    __slots__ = ("_reference", "inner", "is_qubit", "location", "name")

    def __init__(self, name: str, location: int = NOWHERE, inner: Type | None = None) -> None:
        self.name = name
        self.location = location
        self.is_qubit = location != NOWHERE
        self.inner = inner  # of a reference
        self._reference: Type | None = None

    def reference(self) -> Type:
        if self._reference is None:
            self._reference = Type("ref", inner=self)
        return self._reference

    def describe(self, location_name: Callable[[int], str]) -> str:
        """As it is written: `qbit(l0)`, `ref bool`."""
        base, prefix = self, ""
        while base.inner is not None:
            base, prefix = base.inner, prefix + "ref "
        return prefix + (f"qbit({location_name(base.location)})" if base.is_qubit else base.name)


UNIT = Type("unit")
BOOL = Type("bool")
# The type of whatever an error spoiled. It fits everywhere, so one error causes no second.
UNKNOWN = Type("?")
_QUBITS: dict[int, Type] = {}


def qbit(location: int) -> Type:
    found = _QUBITS.get(location)
    if found is None:
        found = _QUBITS[location] = Type("qbit", location)
    return found


def fits(found: Type, expected: Type) -> bool:
    return found is expected or found is UNKNOWN or expected is UNKNOWN


class Site(NamedTuple):
    """A place in the program that stays valid when the text around it is edited."""

    statement: Statement
    part: Node | Slot

    def order(self) -> tuple[int, int]:
        """Sorts sites by their statements' places in the text, and then by their own."""
        statement, part = self
        token = statement.shape.word_tokens[part] if isinstance(part, int) else part.first
        return statement.offset(), token


class Fate(Enum):
    """What has become of a qubit's name."""

    KEPT = "kept"
    FREED = "freed"
    MOVED = "moved"
    UNKNOWN = "unknown"


class Ending(NamedTuple):
    """How a qubit's name died, and where."""

    fate: Fate
    statement: Statement
    node: Node
    is_by_call: bool = False
    is_in_one_arm: bool = False

    @property
    def site(self) -> Site:
        return Site(self.statement, self.node)


class Binding:
    """A name's meaning. `depth` counts the scopes around it."""

    __slots__ = ("depth", "ending", "slot", "statement", "type")

    def __init__(
        self, type: Type, statement: Statement, slot: Slot, depth: int, ending: Ending | None
    ) -> None:
        self.type = type
        self.statement = statement
        self.slot = slot
        self.depth = depth
        self.ending = ending

    def ended(self, ending: Ending) -> Binding:
        return Binding(self.type, self.statement, self.slot, self.depth, ending)

    def spoiled(self) -> Binding:
        return Binding(UNKNOWN, self.statement, self.slot, self.depth, None)

    def has_qubit(self) -> bool:
        return self.type.is_qubit and self.ending is None

    def fate(self) -> Fate:
        if self.ending is not None:
            return self.ending.fate
        return Fate.UNKNOWN if self.type is UNKNOWN else Fate.KEPT

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Binding)
            and self.type is other.type
            and self.statement is other.statement
            and self.slot == other.slot
            and self.depth == other.depth
            and self.ending == other.ending
        )


class Qubit:
    """What occupies a location. Once no name can reach it, `is_owned` is false."""

    __slots__ = ("is_magic", "is_owned", "name", "part", "sides", "statement")

    def __init__(
        self,
        name: str,
        is_owned: bool,
        statement: Statement,
        part: Node | Slot,
        is_magic: bool,
        sides: int,
    ) -> None:
        self.name = name
        self.is_owned = is_owned
        self.statement = statement  # where it was allocated, or last given a name
        self.part = part
        self.is_magic = is_magic
        self.sides = sides

    def with_sides(self, sides: int) -> Qubit:
        return Qubit(self.name, self.is_owned, self.statement, self.part, self.is_magic, sides)

    def disowned(self) -> Qubit:
        return Qubit(self.name, False, self.statement, self.part, self.is_magic, self.sides)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Qubit)
            and self.name == other.name
            and self.is_owned == other.is_owned
            and self.statement is other.statement
            and self.part == other.part
            and self.is_magic == other.is_magic
            and self.sides == other.sides
        )
