"""Walks along a timeline's steps, keeping track of who holds each location."""

from __future__ import annotations

from qls.arch.adjacency import filled
from qls.connectivity.solve.buffer import Buffer
from qls.connectivity.solve.code import ALLOC, MERGE


class Cursor:
    def __init__(self, steps: Buffer, size: int) -> None:
        self.steps = steps
        self.position = 0
        self.occupied = bytearray(size)
        # For each occupied location, the position of the step that last allocated it.
        self.allocations = filled(size)

    def advance_to(self, target: int) -> None:
        """Stops at the first step that starts at or after `target`."""
        words, occupied, allocations = self.steps.items, self.occupied, self.allocations
        position = self.position
        target = min(target, self.steps.length)
        while position < target:
            if words[position] == MERGE:
                position += merge_length(self.steps, position)
            else:
                occupied[words[position + 1]] = 1 if words[position] == ALLOC else 0
                allocations[words[position + 1]] = position
                position += 2
        self.position = position

    def advance_within(self, limit: int) -> None:
        """Stops at the last step that starts at or before `limit`."""
        steps = self.steps
        position = self.position
        while position < steps.length:
            length = merge_length(steps, position) if steps.items[position] == MERGE else 2
            if position + length > limit:
                break
            position += length
        self.advance_to(position)

    def allocation(self, location: int) -> int:
        return self.allocations[location]

    def has_merge_before(self, end: int) -> bool:
        position = self.position
        while position < end and self.steps.items[position] != MERGE:
            position += 2
        return position < end


def merge_length(steps: Buffer, position: int) -> int:
    return 3 + 2 * steps.items[position + 1] + max(steps.items[position + 2], 0)
