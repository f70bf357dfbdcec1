"""Which locations are occupied, with a number that tells one occupancy from another."""

from __future__ import annotations

from array import array

from qls.arch.adjacency import filled
from qls.connectivity.solve.summary import Origin

_BLOCK = 64
Numbering = dict[bytes, int]


class Occupancy:
    """Two occupancies with one `numbering` are equal exactly if their numbers are.

    Each block of 64 locations is numbered by its content, then each block of 64 such numbers, and
    so on up to one. A change renumbers only the blocks above it, whatever the size of the chip.
    """

    def __init__(self, occupied: bytearray, numbering: Numbering) -> None:
        self.occupied = occupied
        self.numbering = numbering
        numbering.setdefault(b"", 0)
        self._levels = [filled(_blocks(len(occupied)))]
        while len(self._levels[-1]) > 1:
            self._levels.append(filled(_blocks(len(self._levels[-1]))))
        self._changed: set[int] = set()
        self._is_numbered = 1 not in occupied

    def put(self, location: int, is_occupied: bool) -> None:
        self.occupied[location] = is_occupied
        self._changed.add(location // _BLOCK)

    def apply(self, effect: dict[int, Origin | None]) -> None:
        for location, origin in effect.items():
            self.put(location, origin is not None)

    def number(self) -> int:
        if not self._is_numbered:
            self._changed.update(range(len(self._levels[0])))
            self._is_numbered = True
        below: bytearray | array[int] = self.occupied
        for level in self._levels:
            if not self._changed:
                break
            blocks, self._changed = self._changed, set()
            for block in blocks:
                content = bytes(below[block * _BLOCK : (block + 1) * _BLOCK]).rstrip(b"\0")
                number = self.numbering.setdefault(content, len(self.numbering))
                if level[block] != number:
                    level[block] = number
                    self._changed.add(block // _BLOCK)
            below = level
        self._changed.clear()
        return self._levels[-1][0]


def _blocks(length: int) -> int:
    return length // _BLOCK + 1
