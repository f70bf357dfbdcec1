"""A priority queue of locations, for priorities that are small whole numbers."""

from __future__ import annotations

from qls.arch.adjacency import filled
from qls.connectivity.solve.buffer import Buffer

_NONE = -1


class BucketQueue:
    """Each priority has a linked list. A location is pushed at most once between two clearings."""

    def __init__(self, size: int) -> None:
        self._heads = Buffer(0)
        self._next = filled(size)
        self._lowest = 0

    def clear(self) -> None:
        self._heads.length = self._lowest = 0

    def push(self, location: int, priority: int) -> None:
        heads = self._heads
        while heads.length <= priority:
            heads.push(_NONE)
        self._next[location] = heads.items[priority]
        heads.items[priority] = location
        if priority < self._lowest:
            self._lowest = priority

    def pop(self) -> int:
        """The latest of those with the lowest priority, or -1."""
        heads = self._heads
        while self._lowest < heads.length:
            location = heads.items[self._lowest]
            if location != _NONE:
                heads.items[self._lowest] = self._next[location]
                return location
            self._lowest += 1
        return _NONE
