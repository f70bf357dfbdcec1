"""The shortest Q_LS program that gets stuck wherever the instructions do. It gives the verdict.

A compiler repeats a few gadgets on a few cells. Whether a merge succeeds depends only on its two
cells, the sides it needs and which cells are occupied, so each such situation is written once.
"""

from __future__ import annotations

from array import array
from collections.abc import Collection

from qls.formats.lli.cells import Cells
from qls.formats.lli.events import Listener, Patch, Trouble
from qls.formats.lli.statements import never_passes, require_loop
from qls.formats.lli.syntax import Form

_MOST_RECOGNISED_CHANGES = 16


class CommandWriter(Listener):
    """A qubit is named after its cell, and written only once a new situation needs it."""

    def __init__(self) -> None:
        self.statements = ['arch "layout" with boundaries;']
        self.troubles = {kind: array("i") for kind in Trouble}
        self._occupancy = _Occupancy()
        self._situations: dict[tuple[object, ...], int] = {}  # to the statement for each
        self._lines = array("i")
        self._statement_of_line = array("i")
        self._is_turned: dict[int, bool] = {}  # for each qubit that the statements leave
        self._unwritten: set[int] = set()  # cells that have filled or emptied since

    def text(self) -> str:
        """One line for each of `statements`."""
        return "\n".join([*self.statements, "()\n"])

    def lines_behind(self, statements: Collection[int]) -> list[int]:
        pairs = zip(self._lines, self._statement_of_line, strict=True)
        return [line for line, statement in pairs if statement in statements] if statements else []

    def create(self, line: int, patch: Patch, state: str) -> None:
        self._unwritten ^= {patch.cell}
        if line >= 0:
            self._occupancy.toggle(patch.cell)

    def measure(self, line: int, patch: Patch, basis: str) -> None:
        self._unwritten ^= {patch.cell}
        self._occupancy.toggle(patch.cell)

    def merge(self, line: int, one: Patch, other: Patch, form: Form) -> None:
        first, second = form.first_letter, form.second_letter
        sides = one.is_turned, first, other.is_turned, second
        if self._is_new(line, (self._occupancy.number, one.cell, other.cell, *sides), one, other):
            merge = f"measure[{first},{second}](q{one.cell}, q{other.cell})"
            self.statements.append(f"let m = {merge} in")

    def rotate(self, line: int, patch: Patch, borrowed: int) -> None:
        cell = patch.cell
        if not self._is_new(line, (self._occupancy.number, cell, borrowed)):
            return
        if borrowed < 0:
            self.statements.append(never_passes(f"q{cell}", cell))
        else:
            self.statements.append(f"rotate[l{borrowed}](q{cell});")
            self._is_turned[cell] ^= True

    def phase(self, line: int, patch: Patch, cells: Cells) -> None:
        if self._is_new(line, (self._occupancy.number, patch.cell)):
            self.statements.append(" ".join(require_loop(f"q{patch.cell}", patch.cell, cells)))

    def trouble(self, line: int, kind: Trouble) -> None:
        self.troubles[kind].append(line)

    def _is_new(self, line: int, situation: tuple[object, ...], *facing: Patch) -> bool:
        """If it is, the statements now lead up to it, and the caller writes the next one."""
        statement = self._situations.get(situation)
        is_new = statement is None
        if statement is None:
            self._catch_up(facing)
            statement = self._situations[situation] = len(self.statements)
        self._lines.append(line)
        self._statement_of_line.append(statement)
        return is_new

    def _catch_up(self, facing: tuple[Patch, ...]) -> None:
        for cell in sorted(self._unwritten):
            if self._is_turned.pop(cell, None) is None:
                self.statements.append(f"let q{cell} = init(l{cell}) in")
                self._is_turned[cell] = False
            else:
                self.statements.append(f"free q{cell};")
        self._unwritten.clear()
        for patch in facing:
            if self._is_turned[patch.cell] != patch.is_turned:
                self.statements.append(f"H(q{patch.cell});")
                self._is_turned[patch.cell] = patch.is_turned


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
