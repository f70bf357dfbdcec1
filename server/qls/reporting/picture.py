"""A small picture of the chip, in text."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

from qls.arch.graph import RESERVED_CELLS, Architecture, Lattice
from qls.arch.shape import grid_positions
from qls.base.files import printable

_MOST_ROWS = 9
_MOST_COLUMNS = 12
_NAME_LENGTH = 6
# Finding the grid in a larger edge list takes longer than the check itself.
_MOST_RECOGNISED = 4096


class _Grid(NamedTuple):
    height: int
    width: int
    position_of: Callable[[int], tuple[int, int]]
    location_at: Callable[[int, int], int]


_GRIDS: WeakKeyDictionary[Architecture, _Grid | None] = WeakKeyDictionary()


def text_picture(
    architecture: Architecture,
    occupant: Callable[[int], str | None],
    marked: Sequence[int],
    important: Sequence[int] = (),
    route: Sequence[int] = (),
) -> str:
    """The cells around `marked`, or nothing if the graph is not a grid.

    `[a]` is a marked qubit, `.` is free, `*` is on the route, `#` is dead and `…` is more chip.
    If not all fit, the `important` cells are shown.
    """
    grid = _grid_of(architecture)
    if grid is None or not marked:
        return ""
    rows, columns = _window(grid, [*marked, *important, *route], important or marked)
    on_route = set(route)

    def cell(location: int) -> str:
        name = occupant(location) if architecture.exists(location) else None
        if name is not None:
            name = printable(name if len(name) <= _NAME_LENGTH else name[: _NAME_LENGTH - 1] + "…")
            return f"[{name}]" if location in marked else f" {name} "
        return " * " if location in on_route else f" {_empty_cell(architecture, location)} "

    cells = [[cell(grid.location_at(row, column)) for column in columns] for row in rows]
    width = max(display_width(text) for row in cells for text in row)
    left, right = "… " * (columns.start > 0), " …" * (columns.stop < grid.width)
    lines = [left + " ".join(_centred(text, width) for text in row) + right for row in cells]
    more = [" " * len(left) + _centred("…", width)]
    lines = more * (rows.start > 0) + lines + more * (rows.stop < grid.height)
    return "\n".join(line.rstrip() for line in lines)


def shows_all(architecture: Architecture, locations: Sequence[int]) -> bool:
    """Whether they fit in one picture."""
    grid = _grid_of(architecture)
    if grid is None:
        return False
    rows, columns = _window(grid, locations, locations)
    return all(
        row in rows and column in columns for row, column in map(grid.position_of, locations)
    )


def display_width(text: str) -> int:
    """In the columns of a terminal."""
    if text.isascii():
        return len(text)
    visible = (char for char in text if not unicodedata.combining(char))
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in visible)


def _grid_of(architecture: Architecture) -> _Grid | None:
    if isinstance(architecture, Lattice):
        width = architecture.width
        return _Grid(
            architecture.height,
            width,
            lambda location: divmod(location, width),
            lambda row, column: row * width + column,
        )
    if architecture not in _GRIDS:
        _GRIDS[architecture] = _recognised_grid(architecture)
    return _GRIDS[architecture]


def _recognised_grid(architecture: Architecture) -> _Grid | None:
    positions = grid_positions(architecture) if architecture.size <= _MOST_RECOGNISED else None
    if not positions:
        return None
    locations = dict(zip(positions, range(len(positions)), strict=True))
    height, width = max(positions)
    return _Grid(height + 1, width + 1, positions.__getitem__, lambda *place: locations[place])


def _window(grid: _Grid, wanted: Sequence[int], essential: Sequence[int]) -> tuple[range, range]:
    rows, columns = zip(*map(grid.position_of, wanted), strict=True)
    if max(rows) - min(rows) >= _MOST_ROWS or max(columns) - min(columns) >= _MOST_COLUMNS:
        row, column = grid.position_of(essential[0])
        rows, columns = (row - 1, row + 1), (column - 1, column + 1)
    return _around(rows, grid.height, _MOST_ROWS), _around(columns, grid.width, _MOST_COLUMNS)


def _around(values: Sequence[int], size: int, most: int) -> range:
    if size <= most:
        return range(size)
    return range(max(0, min(values) - 1), min(size, max(values) + 2))


def _empty_cell(architecture: Architecture, location: int) -> str:
    if not architecture.exists(location):
        return "#"
    cells = architecture.cells if isinstance(architecture, Lattice) else None
    return chr(cells[location]).lower() if cells and cells[location] in RESERVED_CELLS else "."


def _centred(text: str, width: int) -> str:
    spare = width - display_width(text)
    return " " * (spare // 2) + text + " " * (spare - spare // 2)
