"""Commands: what a program does to locations. They are the paper's C.

`Command` is a closed union. Whatever tells its members apart ends in `assert_never`, so mypy
names each place that a new command has to be handled in. `walk.py` is the one traversal.

Each command has a `statement` and a `node`, which say where it was written. Only the reader that
made it looks at them: for Q_LS they are a statement of the tree and a node or a slot within it,
and another format may use, say, an instruction's number and None.
"""

from __future__ import annotations

from typing import Any

from qls.ir.sides import Axis, Sides


class Alloc:
    __slots__ = ("is_magic", "location", "name", "node", "statement")

    def __init__(self, location: int, name: str, is_magic: bool, statement: Any, node: Any) -> None:
        self.location = location
        self.name = name
        self.is_magic = is_magic
        self.statement = statement
        self.node = node


class Rename:
    """The qubit at an occupied location got a new name. Only messages and pictures care."""

    __slots__ = ("location", "name", "node", "statement")

    def __init__(self, location: int, name: str, statement: Any, node: Any) -> None:
        self.location = location
        self.name = name
        self.statement = statement
        self.node = node


class Free:
    __slots__ = ("location", "node", "statement")

    def __init__(self, location: int, statement: Any, node: Any) -> None:
        self.location = location
        self.statement = statement
        self.node = node


class Merge:
    """`l1 ~ l2 ~ ...`. `axes` says on which sides each qubit must be touched, if sides exist.

    A qubit that must be touched on both kinds of side, as for Y, is listed twice in a row.
    """

    __slots__ = ("axes", "locations", "node", "statement", "via")

    def __init__(
        self,
        locations: list[int],
        axes: list[Axis] | None,
        via: list[int] | None,
        statement: Any,
        node: Any,
    ) -> None:
        self.locations = locations
        self.axes = axes
        self.via = via
        self.statement = statement
        self.node = node


class Borrow(Merge):
    """The demand of `rotate`: the one location in `via` is next to the qubit."""

    __slots__ = ()


class Turn:
    """The qubit's X and Z sides swap. It occurs only `with boundaries`."""

    __slots__ = ("location", "node", "statement")

    def __init__(self, location: int, statement: Any, node: Any) -> None:
        self.location = location
        self.statement = statement
        self.node = node


class Phase:
    """The gate `S`. It needs nothing of the chip, but it takes time."""

    __slots__ = ("location", "node", "statement")

    def __init__(self, location: int, statement: Any, node: Any) -> None:
        self.location = location
        self.statement = statement
        self.node = node


class Call:
    """The commands of `function`, with `locations` for its parameters. They are never copied.

    `sides` has the sides of the qubit at each location, if sides exist. `effect` has a pair for
    each location that does not keep its occupant: its index, and whether it is occupied afterwards.
    """

    __slots__ = ("effect", "function", "locations", "node", "sides", "statement")

    def __init__(
        self,
        function: str,
        locations: list[int],
        sides: list[Sides] | None,
        effect: tuple[tuple[int, bool], ...],
        statement: Any,
        node: Any,
    ) -> None:
        self.function = function
        self.locations = locations
        self.sides = sides
        self.effect = effect
        self.statement = statement
        self.node = node


class Branch:
    """Either arm. It is left out when both are empty."""

    __slots__ = ("node", "otherwise", "statement", "then")

    def __init__(
        self, then: list[Command], otherwise: list[Command], statement: Any, node: Any
    ) -> None:
        self.then = then
        self.otherwise = otherwise
        self.statement = statement
        self.node = node


class Loop:
    """`(guard; body)*; guard`. Each part leaves the occupancy as it found it."""

    __slots__ = ("body", "guard", "node", "statement")

    def __init__(
        self, guard: list[Command], body: list[Command], statement: Any, node: Any
    ) -> None:
        self.guard = guard
        self.body = body
        self.statement = statement
        self.node = node


class Par:
    """Arms that may overlap in time in any way. `arms` holds `Arm`s, or `Run`s of them.

    Its effect is that of its arms in a row. An arm with no commands counts too, for what it owns.
    """

    __slots__ = ("arms", "node", "statement")

    def __init__(self, arms: list[Command], statement: Any, node: Any) -> None:
        self.arms = arms
        self.statement = statement
        self.node = node


class Arm:
    """One step of a `Par`. `owned` lists, once each, the locations of the qubits that it names and
    those that it allocates, borrows or passes to a call, in blocks within it too."""

    __slots__ = ("commands", "node", "owned", "statement")

    def __init__(
        self, owned: list[int], commands: list[Command], statement: Any, node: Any
    ) -> None:
        self.owned = owned
        self.commands = commands
        self.statement = statement
        self.node = node


class Run:
    """Some commands in a row, such as those of one segment of text.

    A reader reuses the object while they are unchanged, and the checker then reuses its work.
    """

    __slots__ = ("commands", "cost", "summary")

    def __init__(self, commands: list[Command]) -> None:
        self.commands = commands
        self.summary: Any = None  # The checker keeps what it has learnt here.
        self.cost: Any = None  # And `cost.py` here.


Simple = Alloc | Rename | Free | Merge | Turn | Phase | Call
Compound = Branch | Loop | Par | Arm
Command = Simple | Compound | Run
