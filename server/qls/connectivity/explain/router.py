"""Finds routes, through as few qubits as it can. Explanations use it; verdicts never do."""

from __future__ import annotations

from heapq import heappop, heappush

from qls.arch.adjacency import filled
from qls.connectivity.distances import DistanceBound
from qls.connectivity.solve.buffer import Buffer
from qls.connectivity.topology import Topology

# Past a blocker, a search that has seen this many locations settles for a route that may be longer.
_PATIENCE = 1024
_ROOMY = 256
_SMALL_CHIP = 1 << 14


class Router:
    def __init__(self, topology: Topology) -> None:
        self.topology = topology
        self._seen = filled(topology.size)
        self._goals = filled(topology.size)
        self._previous = filled(topology.size)
        self._search = 0
        self._queue = Buffer(0)
        self._blocked = Buffer(0)
        self._head = 0  # where in the queue the last search stopped
        self._distances: DistanceBound | None = None

    def route(
        self, occupied: bytearray, qubits: list[int], axes: list[int], is_stuck: bool = False
    ) -> tuple[list[int], list[int]] | None:
        """A route for the merge, and the occupied locations on it. None if the graph has none.

        For two qubits those are the fewest possible. For more, the route is grown one qubit at a
        time, since the best one is a Steiner tree. A free route is found whenever there is one.
        `is_stuck` says that there is none, which spares a search of the whole chip for it.
        """
        if len(qubits) == 2 and self.topology.are_joined(qubits[0], axes[0], qubits[1], axes[1]):
            return [], []
        contacts = [self.topology.contacts(qubits[i], axes[i]) for i in range(len(qubits))]
        if len(qubits) == 2:
            candidates = [self._join_pair(occupied, qubits, contacts[0], contacts[1], is_stuck)]
        else:
            candidates = [self._grow(occupied, qubits, seed, contacts) for seed in contacts[0]]
        best = None
        for route in candidates:
            if route:
                blockers = [location for location in route if occupied[location]]
                if best is None or (len(blockers), len(route)) < (len(best[1]), len(best[0])):
                    best = route, blockers
        return best

    def region(self, occupied: bytearray, seeds: list[int]) -> list[int]:
        """The free locations that are connected to a free seed."""
        self._flood(occupied, seeds, self.topology.size)
        return [self._queue.items[index] for index in range(self._queue.length)]

    def _flood(self, occupied: bytearray, seeds: list[int], most: int) -> int:
        self._begin([], [])
        for seed in seeds:
            self._visit(seed, -1, occupied[seed])
        self._spread(occupied, most)
        return self._head

    def _join_pair(
        self,
        occupied: bytearray,
        qubits: list[int],
        first: list[int],
        second: list[int],
        is_stuck: bool,
    ) -> list[int]:
        # Starting from the qubit that is walled in ends the search sooner.
        rooms = self._flood(occupied, first, _ROOMY), self._flood(occupied, second, _ROOMY)
        if rooms[0] < rooms[1]:
            return self._path(occupied, qubits, first, second, False)[::-1]
        is_far = is_stuck and rooms[1] == _ROOMY and self.topology.size > _SMALL_CHIP
        path = self._past_one_blocker(occupied, qubits, second, first) if is_far else []
        return path or self._path(occupied, qubits, second, first, False)

    def _past_one_blocker(
        self, occupied: bytearray, walls: list[int], seeds: list[int], goals: list[int]
    ) -> list[int]:
        """Heads straight for a goal, and through the first qubits that it meets, or gives up."""
        self._begin(walls, goals)
        for seed in seeds:
            self._visit(seed, -1, occupied[seed])
        self._head = 0
        self._head_for(occupied, goals[0], 2 * _PATIENCE)
        self._pass_blockers()
        self._head = 0
        return self._trace_back(self._head_for(occupied, goals[0], 4 * _PATIENCE))

    def _grow(
        self, occupied: bytearray, qubits: list[int], seed: int, contacts: list[list[int]]
    ) -> list[int]:
        if seed in qubits:
            return []
        route = [seed]
        for goals in contacts[1:]:
            branch = self._path(occupied, qubits, route, goals, True)
            if not branch:
                return []
            route += branch[-2::-1]
        return route

    def _path(
        self,
        occupied: bytearray,
        walls: list[int],
        seeds: list[int],
        goals: list[int],
        are_seeds_paid: bool,
    ) -> list[int]:
        """From a goal back to a seed. Each round of the search passes one more qubit."""
        if not goals:
            return []
        self._begin(walls, goals)
        for seed in seeds:
            self._visit(seed, -1, occupied[seed] and not are_seeds_paid)
        location = self._spread(occupied, self.topology.size)
        while location < 0 and self._blocked.length:
            self._pass_blockers()
            location = self._spread(occupied, _PATIENCE)
            if location < 0 and self._head < self._queue.length:
                location = self._head_for(occupied, goals[0], self.topology.size)
        return self._trace_back(location)

    def _pass_blockers(self) -> None:
        self._queue.length = 0
        while self._blocked.length:
            self._queue.push(self._blocked.pop())

    def _trace_back(self, location: int) -> list[int]:
        path = []
        while location >= 0:
            path.append(location)
            location = self._previous[location]
        return path

    def _begin(self, walls: list[int], goals: list[int]) -> None:
        self._search += 1
        self._queue.length = self._blocked.length = 0
        for location in walls:
            self._seen[location] = self._search
        for location in goals:
            self._goals[location] = self._search

    def _visit(self, location: int, previous: int, is_blocked: int) -> None:
        if self._seen[location] != self._search and self.topology.routable[location]:
            self._seen[location] = self._search
            self._previous[location] = previous
            if is_blocked:
                self._blocked.push(location)
            else:
                self._queue.push(location)

    def _spread(self, occupied: bytearray, most: int) -> int:
        """Breadth first through at most `most` free locations, to the first goal or -1."""
        starts, targets = self.topology.starts, self.topology.targets
        seen, goals, search = self._seen, self._goals, self._search
        head = 0
        while head < self._queue.length and head < most:
            location = self._queue.items[head]
            head += 1
            if goals[location] == search:
                return location
            for edge in range(starts[location], starts[location + 1]):
                neighbour = targets[edge]
                if seen[neighbour] != search:
                    self._visit(neighbour, location, occupied[neighbour])
        self._head = head
        return -1

    def _head_for(self, occupied: bytearray, aim: int, most: int) -> int:
        """Takes over a search that was cut short, and goes on from whatever is nearest to `aim`.

        It gives the goal that it reaches within `most` locations, or -1.
        """
        if self._distances is None:
            self._distances = DistanceBound(self.topology)
        topology, queue = self.topology, self._queue
        nearest_first: list[int] = []
        for _ in range(most + 1):
            while queue.length > self._head:
                location = queue.pop()
                distance = self._distances.distance(location, aim)
                heappush(nearest_first, distance * topology.size + location)
            if not nearest_first:
                return -1
            location = heappop(nearest_first) % topology.size
            if self._goals[location] == self._search:
                return location
            for edge in range(topology.starts[location], topology.starts[location + 1]):
                self._visit(topology.targets[edge], location, occupied[topology.targets[edge]])
        return -1
