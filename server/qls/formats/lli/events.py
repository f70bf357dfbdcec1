"""What a replay of LLI reports. Lines count from 0, and -1 is the time before the first."""

from __future__ import annotations

from enum import Enum, auto

from qls.formats.lli.cells import Cells
from qls.formats.lli.syntax import Form
from qls.ir.sides import UPRIGHT, Axis, axis_of

NO_ID = -1


class Listener:
    """Hears each event after it has taken effect, even for a patch that found no cell. This one
    ignores them."""

    def create(self, line: int, patch: Patch, state: str, search: Search | None) -> None:
        """`state` is 0, +, T or Y. There is no search for what the layout starts with."""

    def rename(self, line: int, old: Patch, new: Patch, near: Patch | None) -> None:
        """A ready Y state gets an id as the nearest to `near`, or else gives its id back."""

    def gate(self, line: int, patch: Patch, form: Form) -> None:
        """One that needs no room."""

    def phase(self, line: int, patch: Patch, cells: Cells) -> None:
        """An S gate, which needs a route from an X side of the patch to a Z side."""

    def rotate(self, line: int, patch: Patch, cells: Cells) -> None:
        """It needs a free neighbour."""

    def merge(self, line: int, one: Patch, other: Patch, form: Form, cells: Cells) -> None:
        """Or a Bell pair between the two. Whether it finds a route is for the solver to say."""

    def measure(self, line: int, patch: Patch, basis: str) -> None:
        """This frees its cell."""

    def misuse(self, line: int, kind: Trouble) -> None:
        """Of a patch id. The replay goes on regardless."""


class Trouble(Enum):
    ABSENT = auto()  # a patch that the instruction names is not on the chip
    REPEATED = auto()  # the id of a new patch is in use
    NO_ROUTE = auto()
    NO_CELL = auto()
    SHORT_ROUTE = auto()  # a Bell pair needs two cells
    APART = auto()  # a merge of `--local` needs neighbours that face each other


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


# How a new patch finds its cell: a rule of `Cells.pick`, and the patch and axis that it goes by.
Search = tuple[int, Patch | None, Axis]
