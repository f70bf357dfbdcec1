"""Commands: what an expression does to locations. They are the paper's C."""

from __future__ import annotations

from typing import Any

from qls.syntax.nodes import Node
from qls.syntax.tree import Statement
from qls.types.model import Qubit


class Command:
    __slots__ = ()


class Alloc(Command):
    __slots__ = ("location", "qubit")

    def __init__(self, location: int, qubit: Qubit) -> None:
        self.location = location
        self.qubit = qubit


class Rename(Alloc):
    """The qubit at an occupied location got a new name. Only messages and pictures care."""

    __slots__ = ()


class Free(Command):
    __slots__ = ("location", "node", "statement")

    def __init__(self, location: int, statement: Statement, node: Node) -> None:
        self.location = location
        self.statement = statement
        self.node = node


class Merge(Command):
    """`l1 ~ l2 ~ ...`. `axes` says on which sides each qubit must be touched.

    An axis is a value of the sides in `model`, read for this basis: UPRIGHT is above or below,
    and TURNED is left or right.
    """

    __slots__ = ("axes", "locations", "node", "statement", "via")

    def __init__(
        self,
        locations: list[int],
        axes: list[int] | None,
        via: list[int] | None,
        statement: Statement,
        node: Node,
    ) -> None:
        self.locations = locations
        self.axes = axes
        self.via = via
        self.statement = statement
        self.node = node


class Borrow(Merge):
    """The demand of `rotate`: the one location in `via` is next to the qubit."""

    __slots__ = ()


class Turn(Command):
    """The qubit's X and Z sides swap. It occurs only `with boundaries`."""

    __slots__ = ("location", "node", "statement")

    def __init__(self, location: int, statement: Statement, node: Node) -> None:
        self.location = location
        self.statement = statement
        self.node = node


class Call(Command):
    """The commands of `function`, with `locations` for its parameters. They are never copied.

    `sides` has the sides of the qubit at each location, `with boundaries`.
    """

    __slots__ = ("function", "locations", "node", "sides", "statement")

    def __init__(
        self,
        function: str,
        locations: list[int],
        sides: list[int] | None,
        statement: Statement,
        node: Node,
    ) -> None:
        self.function = function
        self.locations = locations
        self.sides = sides
        self.statement = statement
        self.node = node


class Branch(Command):
    """Either arm. It is left out when both are empty."""

    __slots__ = ("node", "otherwise", "statement", "then")

    def __init__(
        self, then: list[Command], otherwise: list[Command], statement: Statement, node: Node
    ) -> None:
        self.then = then
        self.otherwise = otherwise
        self.statement = statement
        self.node = node


class Loop(Command):
    """`(guard; body)*; guard`"""

    __slots__ = ("body", "guard", "node", "statement")

    def __init__(
        self, guard: list[Command], body: list[Command], statement: Statement, node: Node
    ) -> None:
        self.guard = guard
        self.body = body
        self.statement = statement
        self.node = node


class Run(Command):
    """The commands of one segment, in order. The same object is reused while nothing changes."""

    __slots__ = ("commands", "lowered")

    def __init__(self, commands: list[Command]) -> None:
        self.commands = commands
        self.lowered: Any = None  # the solver's cache
