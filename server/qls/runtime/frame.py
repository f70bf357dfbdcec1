"""What names mean, in the main expression or in one call."""

from __future__ import annotations

from qls.arch.graph import Architecture
from qls.reporting.words import code
from qls.runtime.halts import Halt
from qls.runtime.program import Site
from qls.runtime.values import Handle, Value, type_name
from qls.syntax.nodes import Node, Slot
from qls.syntax.tree import Statement


class Frame:
    """The paper substitutes a call's locations and arguments. Here they are looked up.

    `locations` is None in the main expression, which names the graph's own.
    """

    def __init__(
        self,
        architecture: Architecture,
        locations: dict[str, int] | None,
        values: dict[str, Value],
    ) -> None:
        self.architecture = architecture
        self.locations = locations
        self.values = values

    def value(self, statement: Statement, slot: Slot) -> Value:
        name = statement.words[slot]
        if name not in self.values:
            raise Halt("unknown-name", f"{code(name)} is not defined", Site(statement, slot))
        value = self.values[name]
        if isinstance(value, Handle) and value.ending is not None:
            how, where = value.ending
            message = f"{code(name)} is used after it was {how}"
            raise Halt("use-after-free", message, Site(statement, slot), (where, f"{how} here"))
        return value

    def qubit(self, statement: Statement, slot: Slot) -> Handle:
        value = self.value(statement, slot)
        if not isinstance(value, Handle):
            raise wrong_type("a qubit", value, statement, slot)
        return value

    def location(self, statement: Statement, slot: Slot) -> int:
        name = statement.words[slot]
        if self.locations is None:
            location, place = self.architecture.index(name), self.architecture.description
        else:
            location, place = self.locations.get(name, -1), "this function"
        if location < 0:
            message = f"{code(name)} is not a location of {place}"
            raise Halt("unknown-location", message, Site(statement, slot))
        return location


def wrong_type(expected: str, found: Value, statement: Statement, part: Node | Slot) -> Halt:
    message = f"expected {expected}, found {code(type_name(found))}"
    return Halt("type-mismatch", message, Site(statement, part))
