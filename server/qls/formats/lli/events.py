"""What a replay of LLI reports. Lines count from 0, and -1 is the time before the first."""

from __future__ import annotations

from enum import Enum, auto

from qls.formats.lli.cells import Cells
from qls.formats.lli.syntax import Form
from qls.ir.sides import UPRIGHT, Axis, axis_of

NO_ID = -1


class Listener:
    """Hears each event after it has taken effect. This one ignores them."""

    def create(self, line: int, patch: Patch, state: str) -> None:
        """`state` is 0, +, T or Y."""

    def rename(self, line: int, old: Patch, new: Patch) -> None:
        """A ready Y state gets an id, or gives it back."""

    def gate(self, line: int, patch: Patch, form: Form) -> None:
        """One that needs no room."""

    def phase(self, line: int, patch: Patch, cells: Cells) -> None:
        """An S gate, which needs a route from an X side of the patch to a Z side."""

    def rotate(self, line: int, patch: Patch, borrowed: int) -> None:
        """`borrowed` is -1 if no neighbour is free."""

    def merge(self, line: int, one: Patch, other: Patch, form: Form) -> None:
        """Whether it finds a route is for the solver to say."""

    def measure(self, line: int, patch: Patch, basis: str) -> None:
        """This frees its cell."""

    def trouble(self, line: int, kind: Trouble) -> None:
        """The replay goes on regardless."""


class Trouble(Enum):
    ABSENT = auto()  # a patch that the instruction names is not on the chip
    REPEATED = auto()  # the id of a new patch is in use
    NO_ROUTE = auto()  # the checker finds these, not the replay
    NO_CELL = auto()
    TIMING = auto()  # several cells would do, and the first may still be in use
    LINGERING_ID = auto()  # a measured patch may still have the id of the new one
    ROTATED_MAGIC = auto()  # the slicer has lost track of an `M` cell, and may hand it out early


class Patch:
    """It has its id from line `start` to line `end`, which is -1 while it still does."""

    __slots__ = ("cell", "end", "id", "sides", "start")

    def __init__(self, id: int, cell: int, start: int) -> None:
        self.id = id
        self.cell = cell
        self.start = start
        self.end = -1
        self.sides = UPRIGHT

    def axis(self, basis: str) -> Axis:
        """Where its sides of that basis are."""
        return axis_of(self.sides, basis)
