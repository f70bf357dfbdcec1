"""C-Merge for a whole timeline at once, by the paper's reduction to offline connectivity."""

from __future__ import annotations

from qls.arch.adjacency import filled
from qls.connectivity.explain.cursor import Cursor, merge_length
from qls.connectivity.solve.buffer import Buffer
from qls.connectivity.solve.code import ALLOC, MERGE
from qls.connectivity.solve.union_find import RollbackUnionFind
from qls.connectivity.topology import Topology

_OCCUPIED = -1


class OfflineSolver:
    """Finds the failing merges among the steps from the cursor up to `end`.

    A moment is a run of merges with the same occupancy. Each location is free over some spans of
    moments. Halving the range of moments, a span is added to the union-find where it first covers
    the whole range, so it is added O(log moments) times.
    """

    def __init__(self, topology: Topology, start: Cursor, end: int) -> None:
        self.failures: list[int] = []  # positions in the steps
        self.merge_count = 0
        self._topology = topology
        self._steps = start.steps
        self._free_since = filled(topology.size)
        self._start_from(start.occupied)
        self._marks = filled(topology.size)
        self._mark = 0
        self._spans = Buffer(0)  # location, first moment, end moment
        self._merges = Buffer(0)
        self._moments = Buffer(0)  # where each moment's merges start
        self._sweep(start.position, end)
        if self._moments.length:
            self._solve_all()
        self.failures.sort()

    def _start_from(self, occupied: bytearray) -> None:
        for location in range(self._topology.size):
            if occupied[location]:
                self._free_since[location] = _OCCUPIED

    def _sweep(self, position: int, end: int) -> None:
        words = self._steps.items
        has_changed = True
        while position < end:
            if words[position] != MERGE:
                has_changed |= self._set_occupied(words[position + 1], words[position] == ALLOC)
                position += 2
                continue
            self.merge_count += 1
            if words[position + 2] > 0:
                if not self._follows_via(position):
                    self.failures.append(position)
            elif self._needs_no_route(position):
                pass
            elif words[position + 2] == 0:
                self.failures.append(position)
            else:
                if has_changed:
                    self._moments.push(self._merges.length)
                    has_changed = False
                self._merges.push(position)
            position += merge_length(self._steps, position)

    def _set_occupied(self, location: int, is_occupied: bool) -> bool:
        since = self._free_since[location]
        if is_occupied == (since == _OCCUPIED):
            return False
        if is_occupied:
            self._add_span(location, since, self._moments.length)
        self._free_since[location] = _OCCUPIED if is_occupied else self._moments.length
        return True

    def _add_span(self, location: int, first: int, end: int) -> None:
        if first < end and self._topology.routable[location]:
            self._spans.push(location)
            self._spans.push(first)
            self._spans.push(end)

    def _solve_all(self) -> None:
        moment_count = self._moments.length
        self._moments.push(self._merges.length)
        self._components = RollbackUnionFind(self._topology)
        for location in range(self._topology.size):
            since = self._free_since[location]
            if since > 0:
                self._add_span(location, since, moment_count)
            elif since == 0 and self._topology.routable[location]:
                self._components.add(location)
        self._components.contract()
        self._solve(0, moment_count, self._spans.length)

    def _solve(self, first: int, end: int, span_end: int) -> None:
        """The spans before `span_end` include all that start or stop within these moments."""
        spans = self._spans.items
        history_length = self._components.history.length
        kept = 0
        for span in range(0, span_end, 3):
            if spans[span + 1] >= end or spans[span + 2] <= first:
                continue
            if spans[span + 1] <= first and spans[span + 2] >= end:
                self._components.add(spans[span])
                continue
            for field in range(3):
                moved = spans[span + field]
                spans[span + field] = spans[kept + field]
                spans[kept + field] = moved
            kept += 3
        if end - first > 1:
            middle = (first + end) // 2
            self._solve(first, middle, kept)
            self._solve(middle, end, kept)
        else:
            for index in range(self._moments.items[first], self._moments.items[end]):
                if not self._has_route(self._merges.items[index]):
                    self.failures.append(self._merges.items[index])
        self._components.roll_back(history_length)

    def _needs_no_route(self, position: int) -> bool:
        words = self._steps.items
        return words[position + 1] == 2 and self._topology.are_joined(
            words[position + 3], words[position + 5], words[position + 4], words[position + 6]
        )

    def _has_route(self, position: int) -> bool:
        """Whether one component touches every qubit. Only free neighbours are asked about."""
        words, topology = self._steps.items, self._topology
        count = words[position + 1]
        for index in range(position + 3, position + 3 + count):
            qubit = words[index]
            is_reached = False
            # A component keeps the newest mark only if it touched all the qubits so far.
            self._mark += 1
            for edge in range(topology.starts[qubit], topology.starts[qubit + 1]):
                neighbour = topology.targets[edge]
                if not self._components.has(neighbour):
                    continue
                if topology.suits(qubit, neighbour, words[index + count]):
                    root = self._components.find(neighbour)
                    if index == position + 3 or self._marks[root] == self._mark - 1:
                        self._marks[root] = self._mark
                        is_reached = True
            if not is_reached:
                return False
        return True

    def _follows_via(self, position: int) -> bool:
        """Whether the named route is free, connected, and touches every qubit."""
        words, topology = self._steps.items, self._topology
        count = words[position + 1]
        via = position + 3 + 2 * count
        self._mark += 2
        unreached = 0
        for index in range(via, via + words[position + 2]):
            location = words[index]
            if self._free_since[location] == _OCCUPIED or not topology.routable[location]:
                return False
            if self._marks[location] != self._mark - 1:
                self._marks[location] = self._mark - 1
                unreached += 1
        if self._flood(words[via]) < unreached:
            return False
        for index in range(position + 3, position + 3 + count):
            if not self._touches_flood(words[index], words[index + count]):
                return False
        return True

    def _flood(self, start: int) -> int:
        """Spreads the newest mark over the locations with the one before, and counts them."""
        topology = self._topology
        self._marks[start] = self._mark
        reached = [start]
        for location in reached:
            for edge in range(topology.starts[location], topology.starts[location + 1]):
                neighbour = topology.targets[edge]
                if self._marks[neighbour] == self._mark - 1:
                    self._marks[neighbour] = self._mark
                    reached.append(neighbour)
        return len(reached)

    def _touches_flood(self, qubit: int, axis: int) -> bool:
        topology = self._topology
        for edge in range(topology.starts[qubit], topology.starts[qubit + 1]):
            neighbour = topology.targets[edge]
            if self._marks[neighbour] == self._mark and topology.suits(qubit, neighbour, axis):
                return True
        return False
