"""The cells of a layout as they fill and empty, and the slicer's ways of picking one."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property

from qls.arch.graph import Lattice
from qls.connectivity.explain.router import Router
from qls.connectivity.topology import Topology
from qls.formats.lli.generated import GeneratedLayout
from qls.formats.lli.layout import FACTORY_CELLS, has_factories, slot_count
from qls.formats.lli.settings import Settings
from qls.ir.sides import TURNED, UPRIGHT, Axis

# DROP is a free cell beside a factory, where its magic states appear.
ANCILLA, MAGIC_CELL, Y_CELL, DROP, PLAIN, TAKEN = b"AMYdr#"
FREE = b"rTDQAd"
# The rules for picking a cell: these, the first ANCILLA, or the nearest of another letter.
FIRST_BESIDE, LAST_BESIDE, ROUTE_END, NOWHERE = range(4)
_IS_TAKEN = bytes(letter in (TAKEN, Y_CELL) for letter in range(256))
_IS_CROWDED = bytes(letter in (TAKEN, Y_CELL, DROP) for letter in range(256))


class Layout:
    """What never changes. `graph` is the layout as Q_LS sees it.

    A ready Y state is a patch like any other, and its cell is free once it has been measured. So
    `graph` has a plain cell there, and the translation puts a qubit on it.
    """

    def __init__(self, source: Lattice, settings: Settings) -> None:
        assert source.cells is not None
        self.source = source
        self.settings = settings
        self.width = source.width
        self.is_generated = isinstance(source, GeneratedLayout)
        self.slots = None if self.is_generated else slot_count(source)
        self.has_factories = has_factories(source.cells)
        self.magic = DROP if self.has_factories else MAGIC_CELL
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

    def are_facing(self, cells: Sequence[int], axes: Sequence[Axis]) -> bool:
        return axes[0] == axes[1] and cells[1] in self.side(cells[0], axes[0])

    def is_drop(self, cell: int) -> bool:
        return self.letters[cell] == DROP

    @cached_property
    def has_several_factories(self) -> bool:
        """True also for one that is not a rectangle, which only allows for more timings."""
        cells = self.cells_of(FACTORY_CELLS)
        if len({self.letters[cell] for cell in cells}) != 1:
            return bool(cells)
        columns = [cell % self.width for cell in cells]
        height = cells[-1] // self.width - cells[0] // self.width + 1
        return len(cells) < height * (max(columns) - min(columns) + 1)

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
    """`letters` is the layout, with `TAKEN` where a patch with an id is."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.letters = bytearray(layout.letters)
        self._extents = layout.extents
        self._nearest: dict[tuple[int, int], int] = {}

    def empty(self, cell: int) -> None:
        letter = self.layout.letters[cell]
        self.letters[cell] = PLAIN if letter == Y_CELL else letter

    def occupied(self, is_crowded: bool = False) -> bytearray:
        """With `is_crowded`, a magic state waits wherever one can."""
        return self.letters.translate(_IS_CROWDED if is_crowded else _IS_TAKEN)

    def loop(self, cell: int, is_crowded: bool = False) -> tuple[list[int], list[int]] | None:
        """The best route from above or below a cell round to its left or right, and the occupied
        cells on it. None if the layout has no such route."""
        return self.layout.router.route(self.occupied(is_crowded), [cell, cell], [UPRIGHT, TURNED])

    def short_route(self, cells: Sequence[int], axes: Sequence[Axis]) -> list[int] | None:
        """The cells of routes that are too short for a Bell pair, if there is such a route."""
        if self.layout.are_facing(cells, axes):
            return []
        ends = self.layout.side(cells[1], axes[1])
        return [one for one in self.ranked(FIRST_BESIDE, cells[0], axes[0]) if one in ends] or None

    def free_neighbours(self, cell: int) -> list[int]:
        """A rotation borrows the last."""
        return [one for one in self.layout.neighbours(cell) if self.letters[one] in FREE]

    def pick(self, rule: int, near: int, axis: Axis) -> int:
        """The first of `ranked`, or -1."""
        if near < 0 or rule == NOWHERE:
            return -1
        if rule == ANCILLA:
            return self.letters.find(ANCILLA, *self._extents[ANCILLA])
        if rule in self._extents:
            return self._find_nearest(rule, near)
        return next(iter(self.ranked(rule, near, axis)), -1)

    def ranked(self, rule: int, near: int, axis: Axis) -> list[int]:
        """The free cells that the rule allows, in the order in which the slicer tries them."""
        layout, letters = self.layout, self.letters
        if rule not in self._extents:
            free = [one for one in layout.side(near, axis) if letters[one] in FREE]
            return free[::-1] if rule == LAST_BESIDE else free
        free = [one for one in layout.cells_of(bytes([rule])) if letters[one] == rule]
        if rule != ANCILLA:
            width = layout.width
            row, column = divmod(near, width)
            free.sort(key=lambda one: abs(one // width - row) + abs(one % width - column))
        return free

    def _find_nearest(self, letter: int, cell: int) -> int:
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
