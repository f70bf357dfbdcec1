"""Gives each patch the slicer's first choice of cell, one instruction after another.

It decides nothing about merges. It tells a `Listener` what happens, which explores the other
choices or writes Q_LS.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import copy

from qls.formats.lli import syntax
from qls.formats.lli.cells import (
    ANCILLA,
    FIRST_BESIDE,
    LAST_BESIDE,
    NOWHERE,
    ROUTE_END,
    TAKEN,
    Y_CELL,
    Cells,
    Layout,
)
from qls.formats.lli.events import NO_ID, Listener, Patch, Search, Trouble
from qls.formats.lli.parser import Instructions
from qls.formats.lli.syntax import Form
from qls.ir.sides import UPRIGHT, swapped


class Replay:
    """The state of the chip before `line`.

    A patch that found no cell has the cell -1. Listeners pass over instructions on it, so that one
    error causes no second.
    """

    def __init__(
        self, instructions: Instructions, qubits: Sequence[int], layout: Layout, listener: Listener
    ) -> None:
        self.line = 0
        self.cells = Cells(layout)
        self.patches: dict[int, Patch] = {}  # by id, the latest to have had it
        self.holders: dict[int, Patch] = {}  # by cell
        self._spare_y_states = 0
        self._instructions = instructions
        self._layout = layout
        self._listener = listener
        slots = layout.cells_of(b"Q")
        for index, qubit in enumerate(qubits):
            patch = self._place(-1, qubit, slots[index] if index < len(slots) else -1)
            listener.create(-1, patch, "0", None)
        for cell in layout.cells_of(b"Y"):
            self.holders[cell] = patch = Patch(NO_ID, cell, -1)
            self._spare_y_states += 1
            listener.create(-1, patch, "Y", None)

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

    @property
    def takes_spare_y(self) -> bool:
        settings = self._layout.settings
        return self._spare_y_states > 0 and (settings.notwists or not settings.local)

    def moved(self, cells: Mapping[int, int]) -> Replay:
        """A copy to look at, with the patches of these ids on other cells."""
        other = copy(self)
        other.patches, other.holders = dict(self.patches), dict(self.holders)
        other.cells = copy(self.cells)
        other.cells.letters = copy(self.cells.letters)
        for id in cells:
            other._lift(self.patches[id])
        for id, cell in cells.items():
            other._place(self.patches[id].start, id, cell).sides = self.patches[id].sides
        return other

    def _named(self, line: int, id: int) -> Patch | None:
        patch = self.patches.get(id)
        if patch is None or patch.end >= 0:
            self._listener.misuse(line, Trouble.ABSENT)
            return None
        return patch

    def _is_new(self, line: int, id: int) -> bool:
        if self.live(id):
            self._listener.misuse(line, Trouble.REPEATED)
            return False
        return True

    def _skip(self, line: int, form: Form, first: int, second: int) -> None:
        pass

    def _gate(self, line: int, form: Form, id: int, _: int) -> None:
        if patch := self._named(line, id):
            if form.operation == syntax.HADAMARD:
                patch.sides = swapped(patch.sides)
            self._listener.gate(line, patch, form)

    def _phase(self, line: int, form: Form, id: int, _: int) -> None:
        if patch := self._named(line, id):
            self._listener.phase(line, patch, self.cells)

    def _rotate(self, line: int, form: Form, id: int, _: int) -> None:
        if patch := self._named(line, id):
            patch.sides = swapped(patch.sides)
            self._listener.rotate(line, patch, self.cells)

    def _merge(self, line: int, form: Form, first: int, second: int) -> None:
        if (one := self._named(line, first)) and (other := self._named(line, second)):
            self._listener.merge(line, one, other, form, self.cells)

    def _bell(self, line: int, form: Form, first: int, second: int) -> None:
        """A CNOT measures its pair, and `BellPairInit` leaves it on the ends of the route."""
        ids = self._instructions.pair(line)
        if not all(self._is_new(line, id) for id in ids):
            return
        self._merge(line, form, first, second)
        if form.operation == syntax.BELL_PAIR:
            ends = self.live(first), self.live(second)
            for id, near, basis in zip(ids, ends, form.bases, strict=True):
                search = (ROUTE_END, near, near.axis(basis)) if near else None
                self._create(line, id, "0", search)

    def _measure(self, line: int, form: Form, id: int, _: int) -> None:
        if patch := self._named(line, id):
            patch.end = line
            self._lift(patch)
            self._listener.measure(line, patch, form.first_letter)

    def _init(self, line: int, form: Form, id: int, near_id: int) -> None:
        if self._is_new(line, id):
            search: Search | None = ANCILLA, None, UPRIGHT
            if near_id >= 0:
                near = self._named(line, near_id)
                search = (FIRST_BESIDE, near, near.axis(form.second_letter)) if near else None
            self._create(line, id, form.first_letter, search)

    def _request_magic(self, line: int, form: Form, id: int, near_id: int) -> None:
        if self._is_new(line, id):
            near = self._named(line, near_id)
            self._create(line, id, "T", (self._layout.magic, near, UPRIGHT) if near else None)

    def _request_y(self, line: int, form: Form, id: int, near_id: int) -> None:
        if patch := self.live(id):
            self._release(line, patch)
        elif not (near := self._named(line, near_id)):
            self._create(line, id, "Y", None)
        elif not (self.takes_spare_y or self._layout.settings.notwists):
            self._create(line, id, "Y", (LAST_BESIDE, near, near.axis("Z")))
        elif spare := self.holders.get(self.cells.pick(Y_CELL, near.cell, UPRIGHT)):
            patch = self._place(line, id, spare.cell)
            patch.sides = spare.sides
            self._spare_y_states -= 1
            self._listener.rename(line, spare, patch, near)
        else:
            self._create(line, id, "Y", (NOWHERE, near, UPRIGHT))

    def _release(self, line: int, patch: Patch) -> None:
        """The state stays where it is, without an id. Only on a `Y` cell can it be taken again."""
        patch.end = line
        spare = Patch(NO_ID, patch.cell, line)
        spare.sides = patch.sides
        if patch.cell >= 0:
            self.holders[patch.cell] = spare
            self._spare_y_states += 1
            if self._layout.letters[patch.cell] == Y_CELL:
                self.cells.letters[patch.cell] = Y_CELL
        self._listener.rename(line, patch, spare, None)

    def _create(self, line: int, id: int, state: str, search: Search | None) -> None:
        cell = -1
        if search is not None:
            rule, near, axis = search
            cell = self.cells.pick(rule, near.cell if near else 0, axis)
        self._listener.create(line, self._place(line, id, cell), state, search)

    def _place(self, line: int, id: int, cell: int) -> Patch:
        self.patches[id] = patch = Patch(id, cell, line)
        if cell >= 0:
            self.holders[cell] = patch
            self.cells.letters[cell] = TAKEN
        return patch

    def _lift(self, patch: Patch) -> None:
        if patch.cell >= 0:
            del self.holders[patch.cell]
            self.cells.empty(patch.cell)


_HANDLERS = {
    syntax.NOTHING: Replay._skip,
    syntax.INIT: Replay._init,
    syntax.MEASURE: Replay._measure,
    syntax.MERGE: Replay._merge,
    syntax.MAGIC: Replay._request_magic,
    syntax.PAULI: Replay._gate,
    syntax.HADAMARD: Replay._gate,
    syntax.PHASE: Replay._phase,
    syntax.ROTATE: Replay._rotate,
    syntax.Y_STATE: Replay._request_y,
    syntax.RESET: Replay._gate,
    syntax.BELL_PAIR: Replay._bell,
    syntax.BELL_CNOT: Replay._bell,
}
