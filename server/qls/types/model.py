"""Types, and the entries of an environment: what a name means and what a location holds."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from qls.syntax.nodes import Node, Slot
from qls.syntax.tree import Statement


class Type:
    """Each type exists once, so `is` compares them."""

    __slots__ = ("_reference", "inner", "location", "name")

    def __init__(self, name: str, location: int = -1, inner: Type | None = None) -> None:
        self.name = name
        self.location = location  # of a qubit; otherwise -1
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
        return prefix + (
            f"qbit({location_name(base.location)})" if base.location >= 0 else base.name
        )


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


class Binding:
    """A name's meaning. `ending` says how a qubit's name died, and where."""

    __slots__ = ("depth", "ending", "slot", "statement", "type")

    def __init__(
        self,
        type: Type,
        statement: Statement,
        slot: Slot,
        depth: int,
        ending: tuple[str, Statement, Node] | None,
    ) -> None:
        self.type = type
        self.statement = statement
        self.slot = slot
        self.depth = depth
        self.ending = ending

    def ended(self, how: str, statement: Statement, node: Node) -> Binding:
        return Binding(self.type, self.statement, self.slot, self.depth, (how, statement, node))

    def spoiled(self) -> Binding:
        return Binding(UNKNOWN, self.statement, self.slot, self.depth, None)

    def owns(self, location: int) -> bool:
        return self.type.location == location and self.ending is None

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
