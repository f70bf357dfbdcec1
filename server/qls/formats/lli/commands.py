"""The commands for the checker. They get stuck wherever the instructions do.

A compiler repeats a few gadgets on a few cells. Whether a merge succeeds depends only on its two
cells, the sides it needs and which cells are occupied, so each such situation is written once. A
command's place is the first line that meets its situation, and `stuck_lines` finds the others.
"""

from __future__ import annotations

from array import array

from qls.arch.graph import Architecture
from qls.base.effort import Checkpoint
from qls.connectivity.checker import ConnectivityChecker
from qls.formats.lli.cells import Cells
from qls.formats.lli.events import Listener, Patch, Trouble
from qls.formats.lli.syntax import Form
from qls.ir.commands import Alloc, Borrow, Command, Free, Merge, Run
from qls.ir.sides import TURNED, UPRIGHT

_MOST_RECOGNISED_CHANGES = 16
_COMMANDS_PER_RUN = 64


class CommandWriter(Listener):
    """A cell is filled or emptied only once a new situation needs it."""

    def __init__(self) -> None:
        self.commands: list[Command] = []
        self.troubles = {kind: array("i") for kind in Trouble}
        self._occupancy = _Occupancy()
        self._situations: dict[tuple[object, ...], int] = {}  # to the first line of each
        self._lines = array("i")
        self._first_lines = array("i")  # for each of `_lines`
        self._filled: set[int] = set()  # by the commands so far
        self._unwritten: set[int] = set()  # cells that have filled or emptied since

    def stuck_lines(
        self, checker: ConnectivityChecker, chip: Architecture, poll: Checkpoint
    ) -> list[int]:
        starts = range(0, len(self.commands), _COMMANDS_PER_RUN)
        runs: list[Command] = [Run(self.commands[at : at + _COMMANDS_PER_RUN]) for at in starts]
        stuck = {one.merge.statement for one in checker.check(runs, chip, poll=poll).failures}
        pairs = zip(self._lines, self._first_lines, strict=True)
        return [line for line, first in pairs if first in stuck] if stuck else []

    def create(self, line: int, patch: Patch, state: str) -> None:
        self._unwritten ^= {patch.cell}
        if line >= 0:
            self._occupancy.toggle(patch.cell)

    def measure(self, line: int, patch: Patch, basis: str) -> None:
        self._unwritten ^= {patch.cell}
        self._occupancy.toggle(patch.cell)

    def merge(self, line: int, one: Patch, other: Patch, form: Form) -> None:
        axes = one.axis(form.first_letter), other.axis(form.second_letter)
        if self._is_new(line, (self._occupancy.number, one.cell, other.cell, axes)):
            self.commands.append(Merge([one.cell, other.cell], list(axes), None, line, None))

    def rotate(self, line: int, patch: Patch, borrowed: int) -> None:
        if borrowed < 0:
            self.trouble(line, Trouble.NO_CELL)
        elif self._is_new(line, (self._occupancy.number, patch.cell, borrowed)):
            self.commands.append(Borrow([patch.cell], None, [borrowed], line, None))

    def phase(self, line: int, patch: Patch, cells: Cells) -> None:
        """No command merges a qubit with itself. So the router proposes a route, and the checker
        sees that it is free and connected, and touches both kinds of side."""
        if self._is_new(line, (self._occupancy.number, patch.cell)):
            # If the layout has none, the patch's own cell stands in, which is never free.
            route, _ = cells.loop(patch.cell) or ([patch.cell], [])
            for axis in (UPRIGHT, TURNED):
                self.commands.append(Merge([patch.cell], [axis], route, line, None))

    def trouble(self, line: int, kind: Trouble) -> None:
        self.troubles[kind].append(line)

    def _is_new(self, line: int, situation: tuple[object, ...]) -> bool:
        """If it is, the commands now lead up to it, and the caller writes the next one."""
        first = self._situations.setdefault(situation, line)
        self._lines.append(line)
        self._first_lines.append(first)
        if first != line:
            return False
        for cell in sorted(self._unwritten):
            is_filled = cell in self._filled
            change = Free(cell, line, None) if is_filled else Alloc(cell, "", False, line, None)
            self.commands.append(change)
        self._filled ^= self._unwritten
        self._unwritten.clear()
        return True


class _Occupancy:
    """Equal numbers mean equal occupancies. The converse may fail, which only costs time."""

    def __init__(self) -> None:
        self.number = 0
        self._steps: dict[tuple[int, int], int] = {}
        # By number: the cells that differ from the start, as long as they are few.
        self._changes: list[frozenset[int] | None] = [frozenset()]
        self._numbers: dict[frozenset[int], int] = {frozenset(): 0}

    def toggle(self, cell: int) -> None:
        number = self._steps.get((self.number, cell))
        if number is None:
            number = self._steps[self.number, cell] = self._number_after(cell)
            self._steps[number, cell] = self.number
        self.number = number

    def _number_after(self, cell: int) -> int:
        before, fresh = self._changes[self.number], len(self._changes)
        changes = None
        if before is not None and len(before) < _MOST_RECOGNISED_CHANGES:
            changes = before ^ {cell}
            if (number := self._numbers.setdefault(changes, fresh)) != fresh:
                return number
        self._changes.append(changes)
        return fresh
