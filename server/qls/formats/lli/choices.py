"""Follows every choice that the slicer's timing allows, and finds the lines that can get stuck.

The solver answers all questions on routes at the end. Only then are the runs that got stuck
dropped, in `failures`.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable
from typing import NamedTuple

from qls.base.effort import Checkpoint
from qls.connectivity.checker import ConnectivityChecker
from qls.formats.lli import syntax
from qls.formats.lli.cells import MAGIC_CELL, NOWHERE, Cells, Layout
from qls.formats.lli.events import Listener, Patch, Search, Trouble
from qls.formats.lli.parser import Instructions
from qls.formats.lli.placements import Placements, Step, Test, TooManyChoices
from qls.formats.lli.syntax import Form
from qls.formats.lli.timing import Doubt, Timing


class Failure(NamedTuple):
    line: int
    kind: Trouble
    is_certain: bool  # No run gets past the line.
    is_crowded: bool  # It is a waiting magic state that stops it.
    cells: dict[int, int]  # of the unsure patches in a run that gets stuck, by id


class Choices(Listener):
    """After a `doubt`, it follows nothing but the ids."""

    def __init__(self, instructions: Instructions, layout: Layout) -> None:
        self.misuses = {kind: array("i") for kind in (Trouble.ABSENT, Trouble.REPEATED)}
        self.doubt: tuple[int, Doubt] | None = None
        self.unsure_lines: set[int] = set()  # those that create an unsure patch
        self._instructions = instructions
        self._layout = layout
        self._timing = Timing(layout)
        self.placements = Placements(layout, self._timing)
        self._unsure: tuple[int, ...] = ()  # the ids of the unsure patches
        self._lines = array("i")
        self._steps: list[Step] = []  # for each of `_lines`, as is the next
        self._unsure_before: list[tuple[int, ...]] = []

    def failures(self, checker: ConnectivityChecker, poll: Checkpoint) -> list[Failure]:
        """One a line. Where no run is left, all that got that far go on, to find later errors."""
        failing = self.placements.failing_tests(checker, poll)
        outcomes = (one for step in self.placements.steps.values() for one in step.outcomes)
        if not any(one.worst in failing or one.crowded in failing for one in outcomes):
            return []
        found: dict[int, Failure] = {}
        known: dict[tuple[Step, frozenset[int]], tuple[frozenset[int], int, bool]] = {}
        running = frozenset({0})
        for line, step, ids in zip(self._lines, self._steps, self._unsure_before, strict=True):
            if (step, running) not in known:
                poll()
                known[step, running] = _survivors(step, running, failing)
            running, stuck, is_certain = known[step, running]
            if stuck >= 0 and not (line in found and found[line].is_certain):
                best, worst, crowded, _ = step.outcomes[stuck]
                test = best if is_certain else worst if worst in failing else crowded
                kind = test if isinstance(test, Trouble) else Trouble.NO_ROUTE
                cells = dict(zip(ids, step.before[stuck], strict=True))
                found[line] = Failure(line, kind, is_certain, worst not in failing, cells)
        return [one for one in found.values() if not self.doubt or one.line < self.doubt[0]]

    def misuse(self, line: int, kind: Trouble) -> None:
        self.misuses[kind].append(line)

    def create(self, line: int, patch: Patch, state: str, search: Search | None) -> None:
        if search is None:
            self.placements.toggle(line, patch.cell, is_filled=True)
            return
        (rule, near, axis), timing = search, self._timing
        if state == "T":
            self._give_up(line, timing.request_magic())
        if rule == NOWHERE and near and near.id in self._unsure:
            self._give_up(line, Doubt.Y_STATE)
        facts = rule, self._where(near) if near else 0, axis, *timing.before_pick(state == "T")
        if not (step := self._step(line, self.placements.place, facts)):
            return
        self._give_up(line, timing.created(patch.id, step.cells, state == "Y"))
        if len(step.cells) == 1:
            self.placements.toggle(line, patch.cell, is_filled=True)
        else:
            self._unsure += (patch.id,)
            self.unsure_lines.add(line)

    def rename(self, line: int, old: Patch, new: Patch, near: Patch | None) -> None:
        if (near or old).id in self._unsure:
            self._give_up(line, Doubt.Y_STATE)
        elif near:
            self._give_up(line, self._timing.took_y(new))

    def gate(self, line: int, patch: Patch, form: Form) -> None:
        self._timing.gate(patch, form.operation == syntax.HADAMARD)

    def phase(self, line: int, patch: Patch, cells: Cells) -> None:
        self._step(line, self.placements.loop, (self._where(patch), self._timing.may_wait()))
        self._timing.end_slice()

    def rotate(self, line: int, patch: Patch, cells: Cells) -> None:
        where = self._where(patch)
        if step := self._step(line, self.placements.rotation, (where, self._timing.may_wait())):
            letters = self._layout.letters
            self._timing.rotated(patch, any(letters[one] == MAGIC_CELL for one in step.cells))

    def merge(self, line: int, one: Patch, other: Patch, form: Form, cells: Cells) -> None:
        timing, is_bell = self._timing, form.operation != syntax.MERGE
        axes = one.axis(form.first_letter), other.axis(form.second_letter)
        facts = self._where(one), self._where(other), axes, timing.may_wait()
        if is_bell:
            self._step(line, self.placements.bell_route, (*facts, timing.is_mid_slice))
            ids = self._instructions.pair(line) if form.operation == syntax.BELL_CNOT else ()
            timing.bell_pair(ids)
        else:
            is_local = self._layout.settings.local
            self._step(line, self.placements.touch if is_local else self.placements.route, facts)
        timing.merged(one, other)

    def measure(self, line: int, patch: Patch, basis: str) -> None:
        if patch.id not in self._unsure:
            self.placements.toggle(line, patch.cell, is_filled=False)
            self._timing.measured(patch.id, patch.cell)
        elif step := self._step(line, self.placements.forget, (self._where(patch),)):
            self._unsure = tuple(id for id in self._unsure if id != patch.id)
            self._timing.measured(patch.id, step.cells[-1])

    def _where(self, patch: Patch) -> int:
        """As `Placements` names it."""
        return -2 - self._unsure.index(patch.id) if patch.id in self._unsure else patch.cell

    def _give_up(self, line: int, doubt: Doubt | None) -> None:
        if doubt and not self.doubt:
            self.doubt, self._unsure = (line, doubt), ()

    def _step(self, line: int, make: Callable[..., Step], facts: tuple[object, ...]) -> Step | None:
        if self.doubt:
            return None
        try:
            step = self.placements.advance(make, facts)
        except TooManyChoices:
            self._give_up(line, Doubt.TOO_MANY)
            return None
        self._lines.append(line)
        self._steps.append(step)
        self._unsure_before.append(self._unsure)
        return step


def _survivors(
    step: Step, running: frozenset[int], failing: set[Test]
) -> tuple[frozenset[int], int, bool]:
    """The placements that go on, the first that can get stuck or -1, and whether all must."""
    outcomes = {index: step.outcomes[index] for index in running}
    passing = [index for index, one in outcomes.items() if one.best not in failing]
    stuck = (at for at, one in outcomes.items() if one.worst in failing or one.crowded in failing)
    going_on = frozenset(passing or running)
    if step.successors:
        going_on = frozenset(after for index in going_on for after in step.successors[index])
    return going_on, min(stuck, default=-1), not passing
