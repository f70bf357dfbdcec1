"""What a schedule is: operations with a start, a duration, qubits, sides and cells.

    schedule = Schedule(chip, locate)
    schedule.add(0, Action(Kind.ALLOCATE, "init", ("a",), cell=0))
    schedule.add(0, Action(Kind.ALLOCATE, "init", ("b",), cell=2))
    schedule.add(0, Action(Kind.MERGE, "merge", ("a", "b"), ("Z", "Z"), duration=1, route=(1,)))

An operation is known by its index. At each time, those that take no time go first, in the order
of their indices. An operation of duration d at time t holds its qubits and cells until t + d.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from qls.ir.sides import ANY_SIDES, Sides
from qls.schedule.chip import Chip


class Kind(Enum):
    ALLOCATE = auto()
    FACTORY = auto()  # Takes a cell for good. Operations name it among their qubits.
    FREE = auto()
    RESET = auto()
    MEASURE = auto()  # Of one qubit.
    GATE = auto()  # X, Y, Z, H or S.
    ROTATE = auto()
    WAIT = auto()  # Classical work, which does nothing to the chip.
    MERGE = auto()
    MOVE = auto()  # Along a route, from the first qubit into the second. The first is used up.
    MOVE_ACROSS = auto()  # The same, to the cell above or below in the next layer.
    GATE_ACROSS = auto()  # On two qubits that lie above each other.


@dataclass(frozen=True, slots=True, eq=False)
class Action:
    """What an operation does, whenever it does it. Repeats share one, and so share its checks."""

    kind: Kind
    name: str  # in the tool's words
    qubits: tuple[str, ...] = ()
    bases: tuple[str, ...] = ()  # the side on which each qubit is touched; "" or none for any
    duration: int = 0
    # The other cells that it holds. None asks qls to find them, for a merge of duration 1.
    route: tuple[int, ...] | None = ()
    is_chain: bool = False  # the route is in order, from the first qubit to the last
    beside: tuple[tuple[int, int], ...] = ()  # in place of `route`: (x, y) steps from the qubit
    cell: int = 0  # where it allocates
    sides: Sides = ANY_SIDES  # of the last qubit afterwards, if it sets them
    turns: bool = False  # it swaps the sides of its qubit
    gate: str = ""  # the gate, or the basis in which one qubit is measured or reset
    factory: str = ""  # the one among `qubits` that it draws a magic state from
    is_magic: bool = False  # it allocates a magic state


class Terms(NamedTuple):
    """The tool's words."""

    operation: str = "operation"
    time: str = "step"
    route: str = "route"
    dead: str = "dead"
    holder: Callable[[str], str] = "`{}`".format  # names a qubit or a factory in a sentence
    notes_origin: bool = True  # whether Q_LS that is written from it names each operation


class Place(NamedTuple):
    """Where an operation stands in its file, and the one line that is shown for it."""

    start: int
    end: int
    text: str


@dataclass
class Schedule:
    chip: Chip
    locate: Callable[[int], Place]
    terms: Terms = field(default_factory=Terms)
    starts: list[int] = field(default_factory=list)
    actions: list[Action] = field(default_factory=list)
    # The tool's number for each operation, or None for one that has none. Empty if it is the index.
    numbers: list[int | None] = field(default_factory=list)
    # Whether an allocation may take a cell that an operation listed later frees at the same time.
    allocations_wait: bool = False

    def add(self, start: int, action: Action) -> int:
        self.starts.append(start)
        self.actions.append(action)
        return len(self.actions) - 1

    def number(self, operation: int) -> int | None:
        return self.numbers[operation] if self.numbers else operation

    def label(self, operation: int) -> str:
        """As in "instruction 23 (CNOT)"."""
        number, name = self.number(operation), self.actions[operation].name
        return name if number is None else f"{self.terms.operation} {number} ({name})"

    def label_with_time(self, operation: int) -> str:
        return f"{self.label(operation)} at {self.terms.time} {self.starts[operation]}"


class Fault(NamedTuple):
    """`problem` completes "instruction 23 (CNOT) at beat 4 ..."."""

    code: str
    operation: int
    problem: str
    cells: tuple[int, ...] = ()  # where it goes wrong
    related: tuple[tuple[int, str], ...] = ()  # other operations, and their part in it
    help: str = ""
    # Faults with an equal cause are reported as one. None is equal to no other.
    cause: object = None
    repeats: tuple[int, ...] = ()  # later operations that fail for the same cause
