"""Guesses how far apart two locations are, to steer a long search."""

from __future__ import annotations

from qls.arch.adjacency import filled
from qls.connectivity.solve.buffer import Buffer
from qls.connectivity.topology import Topology

_LANDMARKS = 4


class DistanceBound:
    """With no rows and columns, it compares the distances to a few landmarks that lie far apart."""

    def __init__(self, topology: Topology) -> None:
        self._topology = topology
        # For each location in turn, its distance from each landmark; -1 where there is no path.
        self._distances = filled(0 if topology.width else _LANDMARKS * topology.size, -1)
        landmark = 0
        for index in range(0 if topology.width else _LANDMARKS):
            self._measure_from(landmark, index)
            landmark = self._remotest(index + 1)

    def distance(self, one: int, other: int) -> int:
        width = self._topology.width
        if width:
            return abs(one // width - other // width) + abs(one % width - other % width)
        longest = 0
        for index in range(_LANDMARKS):
            here = self._distances[_LANDMARKS * one + index]
            longest = max(longest, abs(here - self._distances[_LANDMARKS * other + index]))
        return longest

    def _measure_from(self, landmark: int, index: int) -> None:
        topology, distances = self._topology, self._distances
        queue = Buffer(topology.size)
        queue.push(landmark)
        distances[_LANDMARKS * landmark + index] = head = 0
        while head < queue.length:
            location = queue.items[head]
            head += 1
            further = distances[_LANDMARKS * location + index] + 1
            for edge in range(topology.starts[location], topology.starts[location + 1]):
                neighbour = topology.targets[edge]
                if distances[_LANDMARKS * neighbour + index] < 0:
                    distances[_LANDMARKS * neighbour + index] = further
                    queue.push(neighbour)

    def _remotest(self, landmark_count: int) -> int:
        remotest = farthest = 0
        for location in range(self._topology.size):
            nearest = self._topology.size
            for index in range(landmark_count):
                nearest = min(nearest, self._distances[_LANDMARKS * location + index])
            if nearest > farthest:
                remotest, farthest = location, nearest
        return remotest
