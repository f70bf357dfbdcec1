"""The routes that instructions need, as commands for the checker."""

from __future__ import annotations

from collections.abc import Iterable

from qls.arch.graph import Architecture
from qls.base.effort import Checkpoint
from qls.connectivity.checker import ConnectivityChecker
from qls.ir.commands import Alloc, Command, Free, Merge, Run

_MOST_RECOGNISED_CHANGES = 16
_COMMANDS_PER_RUN = 64


class CommandWriter:
    """A cell is filled or emptied only once a merge needs it. Those of `always` never empty."""

    def __init__(self, always: Iterable[int] = ()) -> None:
        self.commands: list[Command] = []
        self.changed: set[int] = set()  # cells that have filled or emptied since the last merge
        self._always = set(always)
        self._filled: set[int] = set()  # by the commands so far
        self._write_changes(self._always)

    def write(self, merges: list[Merge], extra: Iterable[int]) -> None:
        """With the `extra` cells occupied for these merges only."""
        passing = {cell for cell in extra if cell >= 0}
        self._write_changes((self.changed ^ passing) - self._always)
        self.changed = passing
        self.commands += merges

    def stuck(self, checker: ConnectivityChecker, chip: Architecture, poll: Checkpoint) -> set[int]:
        """The `statement` of each merge that has no route."""
        starts = range(0, len(self.commands), _COMMANDS_PER_RUN)
        runs: list[Command] = [Run(self.commands[at : at + _COMMANDS_PER_RUN]) for at in starts]
        return {one.merge.statement for one in checker.check(runs, chip, poll=poll).failures}

    def _write_changes(self, cells: set[int]) -> None:
        for cell in sorted(cells):
            is_filled = cell in self._filled
            change = Free(cell, 0, None) if is_filled else Alloc(cell, "", False, 0, None)
            self.commands.append(change)
        self._filled ^= cells


class Occupancy:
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
