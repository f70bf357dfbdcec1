"""The components of the free locations, as a union-find that can be rolled back."""

from __future__ import annotations

from qls.arch.adjacency import filled
from qls.connectivity.solve.buffer import Buffer
from qls.connectivity.topology import Topology

# The parent of a location that is in no set: it is occupied, or no route may use it.
_ABSENT = -1


class RollbackUnionFind:
    """Union by size and no path compression, so that each change is one write to undo."""

    def __init__(self, topology: Topology) -> None:
        self.topology = topology
        self.parents = filled(topology.size, _ABSENT)
        self.sizes = filled(topology.size, 1)
        # A root that was put under another, or `~location` for one that was added.
        self.history = Buffer(0)

    def has(self, location: int) -> bool:
        return self.parents[location] != _ABSENT

    def find(self, location: int) -> int:
        while self.parents[location] != location:
            location = self.parents[location]
        return location

    def add(self, location: int) -> None:
        """Makes the location free, which restores its edges to its free neighbours."""
        topology = self.topology
        if not topology.routable[location]:
            return
        self.parents[location] = location
        self.history.push(~location)
        root = location
        for edge in range(topology.starts[location], topology.starts[location + 1]):
            neighbour = topology.targets[edge]
            if self.has(neighbour):
                root = self._unite(root, self.find(neighbour))

    def roll_back(self, history_length: int) -> None:
        while self.history.length > history_length:
            entry = self.history.pop()
            if entry < 0:
                self.parents[~entry] = _ABSENT
            else:
                self.sizes[self.parents[entry]] -= self.sizes[entry]
                self.parents[entry] = entry

    def add_all_but(self, excluded: set[int]) -> None:
        """The sets that this makes are permanent, and flat."""
        is_excluded = bytearray(self.topology.size)
        for location in excluded:
            is_excluded[location] = True
        for location in range(self.topology.size):
            if not is_excluded[location]:
                self.add(location)
                self.history.length = 0
        for location in range(self.topology.size):
            if self.has(location):
                self.parents[location] = self.find(location)

    def _unite(self, one: int, other: int) -> int:
        if one == other:
            return one
        if self.sizes[one] < self.sizes[other]:
            one, other = other, one
        self.parents[other] = one
        self.sizes[one] += self.sizes[other]
        self.history.push(other)
        return one
