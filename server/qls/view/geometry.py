"""Where each location of a chip is drawn."""

from __future__ import annotations

import itertools
import math
import re
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from qls.arch.graph import Architecture, Lattice
from qls.arch.shape import grid_positions
from qls.base.effort import Checkpoint, carry_on


@dataclass(frozen=True)
class Geometry:
    """Centres lie from (0, 0) to (width - 1, height - 1), and no two cells overlap."""

    number: int  # tells chips apart, so that a client which has this one is not sent it again
    width: float
    height: float
    # None for `grid(w, h)` and layouts, whose locations lie row by row and are l0, l1, ...
    centres: list[tuple[float, float]] | None
    names: list[str] | None
    edges: list[int]  # the two ends of each in turn; a grid's go without saying

    def centre(self, location: int) -> tuple[float, float]:
        if self.centres is not None:
            return self.centres[location]
        row, column = divmod(location, int(self.width))
        return column, row


_KNOWN: WeakKeyDictionary[Architecture, Geometry] = WeakKeyDictionary()
_NUMBERS = itertools.count(1)
_NUMBERED = re.compile(r"\D*([0-9]{1,9})")
_PITCH = 1.3  # leaves room to see which edges are missing


def geometry_of(graph: Architecture, checkpoint: Checkpoint = carry_on) -> Geometry:
    if graph not in _KNOWN:
        _KNOWN[graph] = _lay_out(graph, checkpoint)
    return _KNOWN[graph]


def _lay_out(graph: Architecture, checkpoint: Checkpoint) -> Geometry:
    if isinstance(graph, Lattice):
        own_names = None if graph.name(0) == "l0" else list(map(graph.name, range(graph.size)))
        return Geometry(next(_NUMBERS), graph.width, graph.height, None, own_names, [])
    locations = range(graph.size)
    names = list(map(graph.name, locations))
    edges: list[int] = []
    centres: list[tuple[float, float]]
    if positions := grid_positions(graph):
        centres = [(column, row) for row, column in positions]
    else:
        from qls.view.embedding import embed  # It imports networkx, which is slow to load.

        neighbours = [sorted(set(graph.neighbours(one)) - {one}) for one in locations]
        pairs = [(one, other) for one in locations for other in neighbours[one] if one < other]
        centres = _by_number(names, pairs) or embed(neighbours, checkpoint)
        edges = list(itertools.chain.from_iterable(pairs))
    width, height = (max((centre[axis] for centre in centres), default=0) + 1 for axis in (0, 1))
    return Geometry(next(_NUMBERS), width, height, centres, names, edges)


def _by_number(names: list[str], pairs: list[tuple[int, int]]) -> list[tuple[float, float]] | None:
    """For a grid that is numbered row by row, and has lost some edges or locations."""
    numbers = [int(match[1]) for match in map(_NUMBERED.fullmatch, names) if match]
    if not pairs or len(set(numbers)) < len(names) or max(numbers) > 4 * len(names):
        return None
    width = max(abs(numbers[one] - numbers[other]) for one, other in pairs)
    width = width if width > 1 else max(numbers) + 1
    for first in (0, 1)[: min(numbers) + 1]:
        cells = [divmod(number - first, width) for number in numbers]
        if all(math.dist(cells[one], cells[other]) == 1 for one, other in pairs):
            return [(round(_PITCH * column, 1), round(_PITCH * row, 1)) for row, column in cells]
    return None
