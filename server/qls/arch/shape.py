"""Recognising a rectangular grid in a graph that does not say that it is one."""

from __future__ import annotations

from qls.arch.graph import Architecture, NamedGraph
from qls.arch.search import breadth_first

Position = tuple[int, int]


def grid_positions(architecture: Architecture) -> list[Position] | None:
    """The (row, column) of each location if this `NamedGraph` is a full grid, else None.

    A grid can be turned and mirrored. Of its readings, the one is chosen that puts the names in
    order row by row, or comes nearest to that.
    """
    if not isinstance(architecture, NamedGraph):
        return None
    size = architecture.size
    if size == 1:
        return [(0, 0)]
    neighbours = [set(architecture.neighbours(one)) - {one} for one in range(size)]
    least = min(map(len, neighbours))
    corners = [one for one in range(size) if len(neighbours[one]) == least]
    if (least, len(corners)) not in ((1, 2), (2, 4)):
        return None

    def rank(location: int) -> tuple[str, int, str, int]:
        return (*_natural_order(architecture.name(location)), location)

    def distances(source: int) -> dict[int, int]:
        return dict(breadth_first(neighbours.__getitem__, [source]))

    origin = min(corners, key=rank)
    from_origin = distances(origin)
    if len(from_origin) < size:
        return None
    # The first row runs through the origin's first neighbour, to a corner that is not opposite.
    from_second = distances(min(neighbours[origin], key=rank))
    row_ends = [corner for corner in corners if from_second[corner] < from_origin[corner]]
    if not row_ends:
        return None
    row_end = min(row_ends, key=from_origin.__getitem__)
    width = from_origin[row_end] + 1
    from_row_end = distances(row_end)
    rows = [(from_origin[one] + from_row_end[one] - width + 1) // 2 for one in range(size)]
    positions = [(row, from_origin[one] - row) for one, row in enumerate(rows)]
    return positions if _is_grid(neighbours, positions, width) else None


def _natural_order(name: str) -> tuple[str, int, str]:
    """Sorts `l2` before `l10`."""
    stem = name.rstrip("0123456789")
    return stem, len(name), name


def _is_grid(neighbours: list[set[int]], positions: list[Position], width: int) -> bool:
    height, remainder = divmod(len(positions), width)
    if remainder or len(set(positions)) != len(positions):
        return False
    for (row, column), others in zip(positions, neighbours, strict=True):
        if not (0 <= row < height and 0 <= column < width):
            return False
        if len(others) != (row > 0) + (row < height - 1) + (column > 0) + (column < width - 1):
            return False
        for other in others:
            if abs(positions[other][0] - row) + abs(positions[other][1] - column) != 1:
                return False
    return True
