"""The one test of a route that is given, whether by `via` or by a search."""

from __future__ import annotations

from array import array

from qls.connectivity.solve.buffer import Buffer
from qls.connectivity.solve.summary import End, axis_of, location_of
from qls.connectivity.topology import Topology


def are_neighbours(topology: Topology, ends: list[End]) -> bool:
    """Whether they merge with no route."""
    return len(ends) == 2 and topology.are_joined(
        location_of(ends[0]), axis_of(ends[0]), location_of(ends[1]), axis_of(ends[1])
    )


class RouteTest:
    def __init__(self, topology: Topology) -> None:
        self.topology = topology
        self._marks = array("q", [0]) * topology.size
        self._mark = 0
        self._reached = Buffer(0)

    def passes(
        self, occupied: bytearray, opened: list[int], ends: list[End], route: list[int]
    ) -> bool:
        """Whether it is free and connected, and touches every end. `opened` count as free."""
        if not route:
            return are_neighbours(self.topology, ends)
        self._mark += 2
        unreached = 0
        for location in route:
            is_free = not occupied[location] or location in opened
            if not (is_free and self.topology.routable[location]):
                return False
            if self._marks[location] != self._mark - 1:
                self._marks[location] = self._mark - 1
                unreached += 1
        if self._flood(route[0]) < unreached:
            return False
        for end in ends:  # noqa: SIM110 (a generator cannot be compiled here)
            if not self._touches_flood(location_of(end), axis_of(end)):
                return False
        return True

    def _flood(self, start: int) -> int:
        """Spreads the newest mark over the locations with the one before, and counts them."""
        topology, reached = self.topology, self._reached
        self._marks[start] = self._mark
        reached.push(start)
        count = 0
        while reached.length:
            location = reached.pop()
            count += 1
            for edge in range(topology.starts[location], topology.starts[location + 1]):
                neighbour = topology.targets[edge]
                if self._marks[neighbour] == self._mark - 1:
                    self._marks[neighbour] = self._mark
                    reached.push(neighbour)
        return count

    def _touches_flood(self, qubit: int, axis: int) -> bool:
        topology = self.topology
        for edge in range(topology.starts[qubit], topology.starts[qubit + 1]):
            neighbour = topology.targets[edge]
            if self._marks[neighbour] == self._mark and topology.suits(qubit, neighbour, axis):
                return True
        return False
