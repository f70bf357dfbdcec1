"""The cells of a layout as they fill and empty, and the slicer's ways of picking one."""

from __future__ import annotations

import re
from functools import cached_property

from qls.arch.graph import Lattice
from qls.connectivity.explain.router import Router
from qls.connectivity.topology import Topology
from qls.formats.lli.layout import FACTORY_CELLS, GeneratedLayout, has_factories, slot_count
from qls.ir.sides import TURNED, UPRIGHT, Axis

# DROP is a free cell beside a factory, where its magic states appear.
ANCILLA, MAGIC_CELL, Y_CELL, DROP, PLAIN, TAKEN = b"AMYdr#"
FREE = b"rTDQAd"
_IS_TAKEN = bytes(letter in (TAKEN, Y_CELL) for letter in range(256))


class Layout:
    """What never changes. `graph` is the layout as Q_LS sees it.

    A ready Y state is a patch like any other, and its cell is free once it has been measured. So
    `graph` has a plain cell there, and the translation puts a qubit on it.
    """

    def __init__(self, source: Lattice) -> None:
        assert source.cells is not None
        self.source = source
        self.width = source.width
        self.is_generated = isinstance(source, GeneratedLayout)
        self.slots = None if self.is_generated else slot_count(source)
        self.has_factories = has_factories(source.cells)
        self.letters = self._with_drops(source.cells) if self.has_factories else source.cells
        self._cells_of: dict[bytes, list[int]] = {}
        self.graph = source
        if Y_CELL in source.cells:
            cells = source.cells.replace(b"Y", b"r")
            self.graph = Lattice(self.width, source.height, cells, source.description, source.path)

    def cells_of(self, letters: bytes) -> list[int]:
        if letters not in self._cells_of:
            self._cells_of[letters] = _find_all(letters, self.letters)
        return self._cells_of[letters]

    def side(self, cell: int, axis: Axis) -> list[int]:
        """The neighbours left and right, or else above and below, in that order."""
        width = self.width
        if axis == TURNED:
            return [one for one in (cell - 1, cell + 1) if one // width == cell // width]
        return [one for one in (cell - width, cell + width) if 0 <= one < self.source.size]

    def neighbours(self, cell: int) -> list[int]:
        return self.side(cell, UPRIGHT) + self.side(cell, TURNED)

    @cached_property
    def router(self) -> Router:
        return Router(Topology(self.graph.adjacency))

    @cached_property
    def extents(self) -> dict[int, tuple[int, int]]:
        """Where to start and stop searching for each letter."""
        letters = self.letters
        wanted = ANCILLA, MAGIC_CELL, Y_CELL, DROP
        return {one: (max(0, letters.find(one)), letters.rfind(one) + 1) for one in wanted}

    def _with_drops(self, cells: bytes) -> bytes:
        marked = bytearray(cells)
        for factory in _find_all(FACTORY_CELLS, cells):
            for cell in self.neighbours(factory):
                if cells[cell] == PLAIN:
                    marked[cell] = DROP
        return bytes(marked)


class Cells:
    """`letters` is the layout, with `TAKEN` where a patch with an id is. Each search gives -1 if
    it finds nothing."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.letters = bytearray(layout.letters)
        self._extents = layout.extents
        self._nearest: dict[tuple[int, int], int] = {}
        self._neighbours: dict[int, list[int]] = {}

    def empty(self, cell: int) -> None:
        letter = self.layout.letters[cell]
        self.letters[cell] = PLAIN if letter == Y_CELL else letter

    def occupied(self) -> bytearray:
        return self.letters.translate(_IS_TAKEN)

    def loop(self, cell: int) -> tuple[list[int], list[int]] | None:
        """The best route from above or below a cell round to its left or right, and the occupied
        cells on it. None if the layout has no such route."""
        return self.layout.router.route(self.occupied(), [cell, cell], [UPRIGHT, TURNED])

    def first(self, letter: int) -> int:
        return self.letters.find(letter, *self._extents[letter])

    def has_another(self, letter: int, cell: int) -> bool:
        start, end = self._extents[letter]
        letters = self.letters
        return letters.find(letter, cell + 1, end) >= 0 or letters.rfind(letter, start, cell) >= 0

    def free_on_side(self, cell: int, axis: Axis) -> list[int]:
        return [one for one in self.layout.side(cell, axis) if self.letters[one] in FREE]

    def last_free_neighbour(self, cell: int) -> int:
        neighbours = self._neighbours.get(cell)
        if neighbours is None:
            neighbours = self._neighbours[cell] = self.layout.neighbours(cell)[::-1]
        for one in neighbours:
            if self.letters[one] in FREE:
                return one
        return -1

    def nearest(self, letter: int, cell: int) -> int:
        """By Manhattan distance, and then row by row."""
        best = self._nearest.get((letter, cell))
        if best is None:
            best = self._nearest[letter, cell] = self._search(self.layout.letters, letter, cell)
        if best < 0 or self.letters[best] == letter:
            return best
        return self._search(self.letters, letter, cell)

    def _search(self, letters: bytes | bytearray, letter: int, cell: int) -> int:
        width = self.layout.width
        row, column = divmod(cell, width)
        start, end = self._extents[letter]
        rows = range(start // width, (end - 1) // width + 1)
        best = len(letters), -1
        for distance in range(max(row - rows.start, rows.stop - 1 - row) + 1):
            if distance > best[0]:
                break
            for other in filter(rows.__contains__, {row - distance, row + distance}):
                middle = other * width + column
                left = letters.rfind(letter, other * width, middle)
                right = letters.find(letter, middle, (other + 1) * width)
                for found in (left, right):
                    if found >= 0:
                        best = min(best, (distance + abs(found - middle), found))
        return best[1]


def _find_all(letters: bytes, cells: bytes) -> list[int]:
    return [found.start() for found in re.finditer(b"[%b]" % letters, cells)]
