"""A growing list of integers that compiled code indexes directly."""

from __future__ import annotations

from qls.arch.adjacency import filled


class Buffer:
    def __init__(self, capacity: int) -> None:
        self.storage = filled(max(capacity, 16))
        self.items = self.storage
        self.length = 0

    def push(self, value: int) -> None:
        if self.length == len(self.items):
            self._grow(self.length)
        self.items[self.length] = value
        self.length += 1

    def pop(self) -> int:
        self.length -= 1
        return self.items[self.length]

    def _grow(self, extra: int) -> None:
        self.storage = self.storage + filled(extra)
        self.items = self.storage
