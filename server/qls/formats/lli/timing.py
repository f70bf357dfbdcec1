"""What may be true of the slicer's clock at an instruction, however fast its factories are.

The slicer packs instructions into a slice until one must wait. Only then does it clear routes and
measured patches, and may a factory drop a magic state. A rotation and an S gate always end a slice.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import Enum, auto

from qls.formats.lli.cells import DROP, MAGIC_CELL, ROUTE_END, Cells, Layout
from qls.formats.lli.events import Patch
from qls.ir.sides import Axis

_SLICES_PER_ROTATION = 3


class Doubt(Enum):
    """Why the choices are followed no further."""

    LINGERING_ID = auto()  # a measured patch may still have the id of the new one
    ROTATED_MAGIC = auto()  # the slicer has lost track of an `M` cell, and may hand it out early
    Y_STATE = auto()  # which ready Y state is taken, or where one stays, matters ever after
    TOO_MANY = auto()


class Timing:
    def __init__(self, layout: Layout) -> None:
        self.is_mid_slice = False  # If so, any free cell may still be in use.
        self.used_magic: set[int] = set()  # `M` cells that may be refilling
        self._layout = layout
        self._has_several_y_cells = len(layout.cells_of(b"Y")) > 1
        self._is_busy = False  # If so, the next instruction may wait for a slice to end.
        # At most this many magic states wait. With several factories it only tells if any can.
        self._waiting = 0
        self._drops_per_slice = layout.has_factories + layout.has_several_factories
        self._has_rotated_magic = False
        self._lingering: dict[int, int] = {}  # by id, the last cell where a measured patch may be
        self._active: dict[int, bool] = {}  # by cell, whether a merge is what keeps a patch busy

    def may_wait(self) -> bool:
        """Notes that the next instruction may, and tells if magic states can be in its way."""
        if self._is_busy:
            self._waiting += self._drops_per_slice
        return self._waiting > 0

    def end_slice(self, count: int = 1) -> None:
        self._waiting += count * self._drops_per_slice
        self.is_mid_slice = self._is_busy = False
        self._lingering.clear()
        self._active.clear()

    def request_magic(self) -> Doubt | None:
        if self._drops_per_slice:
            if not self._waiting:
                self.end_slice()
            self._waiting = max(self._waiting, self._drops_per_slice) - 1
        return Doubt.ROTATED_MAGIC if self._has_rotated_magic else None

    def before_pick(self, is_magic: bool) -> tuple[bool, bool, int]:
        """Whether magic states can be in the way, and whatever else `options` goes by."""
        return not is_magic and self.may_wait(), self.is_mid_slice, len(self.used_magic)

    def options(self, cells: Cells, rule: int, near: int, axis: Axis) -> tuple[int, ...]:
        """The cells that a new patch may get: in the slicer's order, up to one that is ready."""
        first = cells.pick(rule, near, axis)
        if first < 0 or self._is_ready(rule, first):
            return () if first < 0 else (first,)
        found = []
        for cell in cells.ranked(rule, near, axis):
            found.append(cell)
            if self._is_ready(rule, cell):
                break
        return tuple(found)

    def created(self, id: int, cells: Sequence[int], is_y_request: bool) -> Doubt | None:
        """The slicer takes a Y request for the release of a measured patch that lingers. And of
        two patches with one id, it finds the later in the layout."""
        self._is_busy |= is_y_request
        old = self._lingering.get(id)
        if old is not None and (is_y_request or any(0 <= cell < old for cell in cells)):
            return Doubt.LINGERING_ID
        return None

    def took_y(self, patch: Patch) -> Doubt | None:
        """The slicer passes over a released state that is still busy."""
        self.may_wait()
        is_passed_over = patch.cell in self._active
        return Doubt.Y_STATE if is_passed_over else self.created(patch.id, (), is_y_request=True)

    def gate(self, patch: Patch, is_hadamard: bool) -> None:
        self.may_wait()
        if is_hadamard:
            self._is_busy = True
            if self._has_several_y_cells:
                self._active[patch.cell] = False

    def merged(self, one: Patch, other: Patch) -> None:
        self.is_mid_slice = self._is_busy = True
        if self._has_several_y_cells:
            self._active[one.cell] = self._active[other.cell] = True

    def bell_pair(self, measured_ids: Iterable[int]) -> None:
        self._waiting += self._drops_per_slice
        self._lingering.update(dict.fromkeys(measured_ids, self._layout.source.size))

    def measured(self, id: int, cell: int) -> None:
        self.is_mid_slice = self._is_busy = True
        if cell >= 0:
            self._lingering[id] = max(cell, self._lingering.get(id, cell))

    def rotated(self, patch: Patch, is_on_magic_cell: bool) -> None:
        """A patch that was just merged comes out of its rotation still busy."""
        is_merged = self._active.get(patch.cell)
        self._has_rotated_magic |= is_on_magic_cell
        was_mid_slice = self.is_mid_slice
        self.end_slice(_SLICES_PER_ROTATION)
        self._is_busy = was_mid_slice
        if is_merged:
            self._active[patch.cell] = True

    def _is_ready(self, rule: int, cell: int) -> bool:
        if rule == MAGIC_CELL:
            # All `M` cells get their first state at the same time.
            return cell not in self.used_magic
        is_in_use = self.is_mid_slice or (self._waiting > 0 and self._layout.is_drop(cell))
        return not is_in_use and rule not in (DROP, ROUTE_END)
