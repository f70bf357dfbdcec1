"""Gives each patch the cell that the slicer would, one instruction after another.

It decides nothing about merges. It tells a `Listener` what happens, which writes commands or Q_LS.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence

from qls.formats.lli import syntax
from qls.formats.lli.cells import ANCILLA, DROP, MAGIC_CELL, TAKEN, Y_CELL, Cells, Layout
from qls.formats.lli.events import NO_ID, Listener, Patch, Trouble
from qls.formats.lli.parser import Instructions
from qls.formats.lli.syntax import Form
from qls.ir.sides import swapped

_FOR_GOOD = -1  # stands in for the cell of a doubt that no measurement ends


class Replay:
    """The state of the chip before `line`.

    A patch that found no cell has the cell -1. Instructions on it are passed over, so that one
    error causes no second.
    """

    def __init__(
        self, instructions: Instructions, qubits: Sequence[int], layout: Layout, listener: Listener
    ) -> None:
        self.line = 0
        self.cells = Cells(layout)
        self.patches: dict[int, Patch] = {}  # by id, the latest to have had it
        self.holders: dict[int, Patch] = {}  # by cell
        self.spare_y_states = 0
        self._instructions = instructions
        self._listener = listener
        self._magic_letter = DROP if layout.has_factories else MAGIC_CELL
        self._used_cells: set[int] = set()  # `M` and `Y` cells that were taken before
        self._has_rotated_magic = False
        # The slicer clears routes and measured patches only when a slice ends, which is certain
        # only at a rotation or an S gate. These are the lines of the last of each.
        self._last_busy = self._last_slice_end = -1
        # The cells of patches that other timing would have put elsewhere, and the lines at which
        # that set fills and empties.
        self._unsure_cells: set[int] = set()
        self._unsure_edges: list[int] = []
        slots = layout.cells_of(b"Q")
        for index, qubit in enumerate(qubits):
            self._create(-1, qubit, slots[index] if index < len(slots) else -1, "0")
        for cell in layout.cells_of(b"Y"):
            self.holders[cell] = patch = Patch(NO_ID, cell, -1)
            self.spare_y_states += 1
            listener.create(-1, patch, "Y")

    def advance_to(self, end: int) -> None:
        instructions, start = self._instructions, self.line
        end = max(start, min(end, len(instructions.forms)))
        forms, firsts = instructions.forms[start:end], instructions.firsts[start:end]
        rows = zip(range(start, end), forms, firsts, instructions.seconds[start:end], strict=True)
        for line, form, first, second in rows:
            _HANDLERS[form.operation](self, line, form, first, second)
        self.line = end

    def live(self, id: int) -> Patch | None:
        patch = self.patches.get(id)
        return patch if patch is not None and patch.end < 0 else None

    def depends_on_timing(self, line: int) -> bool:
        """Whether the chip could have looked different at a line that has been replayed.

        It could not once the unsure patches are measured, wherever they were.
        """
        return bisect_right(self._unsure_edges, line) % 2 == 1

    def _mark_unsure(self, line: int, cell: int) -> None:
        if not self._unsure_cells:
            self._unsure_edges.append(line)
        # A `Y` cell does not refill, so which one was taken matters ever after.
        is_lasting = cell < 0 or self.cells.layout.letters[cell] == Y_CELL
        self._unsure_cells.add(_FOR_GOOD if is_lasting else cell)

    def _report_timing(self, line: int, kind: Trouble, cell: int = _FOR_GOOD) -> None:
        self._listener.trouble(line, kind)
        self._mark_unsure(line, cell)

    def _placed(self, line: int, id: int) -> Patch | None:
        patch = self.patches.get(id)
        if patch is None or patch.end >= 0:
            self._listener.trouble(line, Trouble.ABSENT)
            return None
        return patch if patch.cell >= 0 else None

    def _skip(self, line: int, form: Form, first: int, second: int) -> None:
        pass

    def _gate(self, line: int, form: Form, id: int, _: int) -> None:
        if patch := self._placed(line, id):
            if form.operation == syntax.PHASE:
                self._last_slice_end = line
                self._listener.phase(line, patch, self.cells)
            else:
                if form.operation == syntax.HADAMARD:
                    patch.sides = swapped(patch.sides)
                self._listener.gate(line, patch, form)

    def _merge(self, line: int, form: Form, first: int, second: int) -> None:
        self._last_busy = line
        one = self._placed(line, first)
        other = self._placed(line, second) if one or self.live(first) else None
        if one and other:
            self._listener.merge(line, one, other, form)

    def _measure(self, line: int, form: Form, id: int, _: int) -> None:
        self._last_busy = line
        if patch := self._placed(line, id):
            del self.holders[patch.cell]
            self.cells.empty(patch.cell)
            self._listener.measure(line, patch, form.first_letter)
            if patch.cell in self._unsure_cells:
                self._unsure_cells.remove(patch.cell)
                if not self._unsure_cells:
                    self._unsure_edges.append(line)
        if patch := patch or self.live(id):
            patch.end = line

    def _rotate(self, line: int, form: Form, id: int, _: int) -> None:
        self._last_slice_end = line
        if patch := self._placed(line, id):
            patch.sides = swapped(patch.sides)
            self._has_rotated_magic |= self.cells.layout.letters[patch.cell] == MAGIC_CELL
            self._listener.rotate(line, patch, self.cells.last_free_neighbour(patch.cell))

    def _init(self, line: int, form: Form, id: int, near_id: int) -> None:
        if not self._is_new(line, id):
            return
        cell = -1
        if near_id < 0:
            cell = self.cells.first(ANCILLA)
            self._note_pick(line, cell, cell >= 0 and self.cells.has_another(ANCILLA, cell))
        elif near := self._placed(line, near_id):
            cell = self._pick_beside(line, near, form.second_letter, 0)
        self._create(line, id, cell, form.first_letter)

    def _request_magic(self, line: int, form: Form, id: int, near_id: int) -> None:
        if not self._is_new(line, id):
            return
        if self._has_rotated_magic:
            self._report_timing(line, Trouble.ROTATED_MAGIC)
        near = self._placed(line, near_id)
        cell = self._pick_nearest(line, self._magic_letter, near) if near else -1
        self._create(line, id, cell, "T")

    def _request_y(self, line: int, form: Form, id: int, near_id: int) -> None:
        if patch := self.live(id):
            self._release(line, patch)
            return
        near = self._placed(line, near_id)
        if near and not self.spare_y_states:
            self._create(line, id, self._pick_beside(line, near, "Z", -1), "Y")
            return
        cell = self._pick_nearest(line, Y_CELL, near) if near else -1
        spare = self.holders.get(cell)
        patch = self._place(line, id, cell, is_y_request=True)
        if spare is not None:
            self.spare_y_states -= 1
            patch.sides = spare.sides
            self._listener.rename(line, spare, patch)

    def _release(self, line: int, patch: Patch) -> None:
        """The state stays where it is, without an id. Only on a `Y` cell can it be taken again."""
        patch.end = line
        if patch.cell >= 0:
            spare = self.holders[patch.cell] = Patch(NO_ID, patch.cell, line)
            spare.sides = patch.sides
            self.spare_y_states += 1
            if self.cells.layout.letters[patch.cell] == Y_CELL:
                self.cells.letters[patch.cell] = Y_CELL
            self._listener.rename(line, patch, spare)

    def _is_new(self, line: int, id: int) -> bool:
        if self.live(id):
            self._listener.trouble(line, Trouble.REPEATED)
            return False
        return True

    def _pick_beside(self, line: int, near: Patch, basis: str, index: int) -> int:
        free = self.cells.free_on_side(near.cell, near.axis(basis))
        cell = free[index] if free else -1
        self._note_pick(line, cell, len(free) > 1)
        return cell

    def _pick_nearest(self, line: int, letter: int, near: Patch) -> int:
        cell = self.cells.nearest(letter, near.cell)
        if cell < 0:
            self._listener.trouble(line, Trouble.NO_CELL)
        elif self.cells.has_another(letter, cell):
            # `M` and `Y` cells start out ready, and one that was used takes time to be ready again.
            is_refilling = cell in self._used_cells and (letter == MAGIC_CELL or self._is_mid_slice)
            if letter == DROP or is_refilling:
                self._report_timing(line, Trouble.TIMING, cell)
        self._used_cells.add(cell)
        return cell

    def _note_pick(self, line: int, cell: int, has_choice: bool) -> None:
        if cell < 0:
            self._listener.trouble(line, Trouble.NO_CELL)
        elif has_choice and (self._is_mid_slice or self.cells.layout.letters[cell] == DROP):
            self._report_timing(line, Trouble.TIMING, cell)

    @property
    def _is_mid_slice(self) -> bool:
        return self._last_busy > self._last_slice_end

    def _create(self, line: int, id: int, cell: int, state: str) -> None:
        patch = self._place(line, id, cell, state == "Y")
        if cell >= 0:
            self._listener.create(line, patch, state)

    def _place(self, line: int, id: int, cell: int, is_y_request: bool) -> Patch:
        old = self.patches.get(id)
        self.patches[id] = patch = Patch(id, cell, line)
        if self._unsure_cells:
            self._mark_unsure(line, cell)
        if cell >= 0:
            self.holders[cell] = patch
            self.cells.letters[cell] = TAKEN
        # A measured patch keeps its id until the slice ends. The slicer then takes a Y request
        # for a release, and of two patches with one id it finds the later in the layout.
        if old and old.end > self._last_slice_end and (is_y_request or old.cell > cell >= 0):
            was_measured = self._instructions.forms[old.end].operation == syntax.MEASURE
            if was_measured:
                self._report_timing(line, Trouble.LINGERING_ID)
        return patch


_HANDLERS = {
    syntax.NOTHING: Replay._skip,
    syntax.INIT: Replay._init,
    syntax.MEASURE: Replay._measure,
    syntax.MERGE: Replay._merge,
    syntax.MAGIC: Replay._request_magic,
    syntax.PAULI: Replay._gate,
    syntax.HADAMARD: Replay._gate,
    syntax.PHASE: Replay._gate,
    syntax.ROTATE: Replay._rotate,
    syntax.Y_STATE: Replay._request_y,
    syntax.RESET: Replay._gate,
}
