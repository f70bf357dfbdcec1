"""Which locations hold a qubit, which way each faces, and the routes between them."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from qls.arch.graph import RESERVED_CELLS, Architecture, Lattice
from qls.runtime.program import Site


class Patches:
    """One plain graph search for each merge: slow beside the checker, and easy to trust."""

    def __init__(self, architecture: Architecture, has_boundaries: bool) -> None:
        self.architecture = architecture
        self.has_boundaries = has_boundaries
        self.at: dict[int, Patch] = {}
        self._neighbours = lru_cache(2**16)(architecture.neighbours)
        self._width, self._cells = 0, None
        if isinstance(architecture, Lattice):
            self._width, self._cells = architecture.width, architecture.cells

    def is_open(self, location: int) -> bool:
        """Whether a route may pass through it now."""
        is_reserved = self._cells is not None and self._cells[location] in RESERVED_CELLS
        return not is_reserved and location not in self.at

    def side(self, location: int, basis: str) -> list[int]:
        """The neighbours from which the qubit here can be measured in a basis."""
        neighbours = self._neighbours(location)
        if not self.has_boundaries:
            return neighbours
        is_beside = (basis == "X") != self.at[location].is_turned
        row = location // self._width
        return [other for other in neighbours if (other // self._width == row) == is_beside]

    def route(
        self, qubits: Sequence[int], bases: Sequence[str], via: Iterable[int] | None
    ) -> list[int] | None:
        """G | L ⊨ l1 ~ l2, for any number of qubits. With `via`, the route is all of that or none.

        An empty route joins two neighbours, or measures one qubit. Y needs a side of each kind.
        """
        sides = [
            self.side(qubit, part)
            for qubit, basis in zip(qubits, bases, strict=True)
            for part in ("XZ" if basis == "Y" and self.has_boundaries else basis)
        ]
        named = list(dict.fromkeys(via or ()))
        if named:
            return named if self._is_route(set(named), sides) else None
        if len(qubits) == 1 or (
            len(sides) == 2 and qubits[0] in sides[1] and qubits[1] in sides[0]
        ):
            return []
        if via is not None:
            return None
        starts = list(filter(self.is_open, sides[0]))
        # A path may begin at any start. Paths to several qubits must all begin at the same one.
        attempts = [starts] if len(sides) == 2 else [[start] for start in starts]
        routes = (self._search(attempt, sides[1:], self.is_open) for attempt in attempts)
        return next(filter(None, routes), None)

    def _is_route(self, named: set[int], sides: list[list[int]]) -> bool:
        if not all(map(self.is_open, named)) or any(map(named.isdisjoint, sides)):
            return False
        return bool(self._search([min(named)], [[one] for one in named], named.__contains__))

    def _search(
        self, starts: list[int], goals: list[list[int]], may_enter: Callable[[int], bool]
    ) -> list[int] | None:
        """Searches breadth first until each goal is reached, and gives the union of the paths."""
        goals_at: dict[int, list[int]] = {}
        for number, goal in enumerate(goals):
            for location in goal:
                goals_at.setdefault(location, []).append(number)
        came_from = dict.fromkeys(starts, -1)
        ends: dict[int, int] = {}
        queue = deque(starts)
        while queue:
            location = queue.popleft()
            for number in goals_at.get(location, ()):
                ends.setdefault(number, location)
            if len(ends) == len(goals):
                return _paths_to(ends.values(), came_from)
            for other in self._neighbours(location):
                if other not in came_from and may_enter(other):
                    came_from[other] = location
                    queue.append(other)
        return None


@dataclass(slots=True)
class Patch:
    name: str  # the last that the qubit was given
    origin: Site
    is_turned: bool = False  # a new qubit has its Z sides above and below


def _paths_to(ends: Iterable[int], came_from: dict[int, int]) -> list[int]:
    route: dict[int, None] = {}
    for location in ends:
        path = []
        while location >= 0 and location not in route:
            path.append(location)
            location = came_from[location]
        route.update(dict.fromkeys(reversed(path)))
    return list(route)
