"""Where the patches may be, and what an instruction needs in each case.

A patch is *unsure* if timing decides its cell. A *placement* gives a cell to each unsure patch,
and placements fall together again as those are measured. The first is always that of the replay.

A compiler repeats a few gadgets on a few cells, so what an instruction does to a set of placements
is worked out once, as a `Step`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from qls.base.effort import Checkpoint
from qls.connectivity.checker import ConnectivityChecker
from qls.formats.lli.cells import DROP, MAGIC_CELL, ROUTE_END, TAKEN, Cells, Layout
from qls.formats.lli.commands import CommandWriter, Occupancy
from qls.formats.lli.events import Trouble
from qls.formats.lli.timing import Timing
from qls.ir.commands import Merge
from qls.ir.sides import TURNED, UPRIGHT, Axis

MAX_PLACEMENTS = 4096  # at one line
MAX_WORK = 500_000  # placements made or followed in new steps, beyond the first of each

Placement = tuple[int, ...]
# None passes, a `Trouble` fails, and a number is a question for the solver.
Test = Trouble | int | None


class Outcome(NamedTuple):
    """Of an instruction in one placement."""

    best: Test = None  # with the kindest timing
    worst: Test = None
    crowded: Test = None  # with a magic state waiting on every cell where one can
    cells: tuple[int, ...] = ()  # where a new patch may go


class Step:
    __slots__ = ("after", "before", "cells", "outcomes", "successors")

    def __init__(self, before: list[Placement], outcomes: list[Outcome], after: int) -> None:
        self.before = before
        self.outcomes = outcomes
        self.after = after  # the number of the set of placements that follows
        self.successors: list[list[int]] = []  # indexes into that, unless nothing changes
        self.cells: list[int] = []  # those of a patch that comes or goes, in order


class Placements:
    """The methods that give a `Step` are for `advance`. They name a sure patch by its cell, and
    the unsure ones by -2, -3 and so on."""

    def __init__(self, layout: Layout, timing: Timing) -> None:
        self.steps: dict[tuple[object, ...], Step] = {}
        self.plain, self._crowded = CommandWriter(), CommandWriter(layout.cells_of(bytes([DROP])))
        self._layout = layout
        self._timing = timing
        self._cells = Cells(layout)  # These two leave out the unsure patches.
        self._occupancy = Occupancy()
        self._sets: list[list[Placement]] = [[()]]
        self._set_numbers: dict[tuple[Placement, ...], int] = {((),): 0}
        self._current = self._questions = self._work = 0

    def toggle(self, line: int, cell: int, is_filled: bool) -> None:
        """A sure patch comes or goes."""
        if cell < 0:
            return
        if is_filled:
            self._cells.letters[cell] = TAKEN
        else:
            self._cells.empty(cell)
        self.plain.changed ^= {cell}
        self._crowded.changed ^= {cell}
        if line >= 0:
            self._occupancy.toggle(cell)

    def advance(self, make: Callable[..., Step], facts: tuple[object, ...]) -> Step:
        """`make` may go by nothing but the occupied cells, the placements and `facts`."""
        key = self._occupancy.number, self._current, make, facts
        step = self.steps.get(key)
        if step is None:
            step = self.steps[key] = make(*facts)
        self._current = step.after
        return step

    def failing_tests(self, checker: ConnectivityChecker, poll: Checkpoint) -> set[Test]:
        failing: set[Test] = {*Trouble, *self.plain.stuck(checker, self._layout.graph, poll)}
        if self._layout.has_factories:
            failing |= self._crowded.stuck(ConnectivityChecker(), self._layout.graph, poll)
        return failing

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > MAX_WORK:
            raise TooManyChoices

    def _each(self) -> Iterator[Placement]:
        """Each is on the cells while it is the latest."""
        placements, letters = self._sets[self._current], self._cells.letters
        self._spend(len(placements) - 1)
        for placement in placements:
            before = [(cell, letters[cell]) for cell in placement if cell >= 0]
            for cell, _ in before:
                letters[cell] = TAKEN
            yield placement
            for cell, letter in before:
                letters[cell] = letter

    def _test_each(self, test: Callable[..., Outcome], *wheres: int) -> Step:
        outcomes = []
        for placement in self._each():
            cells = [_cell(placement, where) for where in wheres]
            outcomes.append(test(placement, cells) if min(cells) >= 0 else Outcome())
        return Step(self._sets[self._current], outcomes, self._current)

    def _follow(self, step: Step, successors: Iterator[list[Placement]]) -> Step:
        after: dict[Placement, int] = {}
        for placements in successors:
            step.successors.append([after.setdefault(one, len(after)) for one in placements])
            if len(after) > MAX_PLACEMENTS:
                raise TooManyChoices
        step.after = self._set_numbers.setdefault(tuple(after), len(self._sets))
        if step.after == len(self._sets):
            self._sets.append(list(after))
        return step

    def place(self, rule: int, near: int, axis: Axis, is_crowded: bool, *_: object) -> Step:
        def test(placement: Placement, nears: list[int]) -> Outcome:
            cells = self._timing.options(self._cells, rule, nears[0], axis)
            if not cells:
                return Outcome(Trouble.NO_CELL, Trouble.NO_CELL)
            self._spend(len(cells) - 1)
            # The end of a Bell pair may move a slice later, onto the one cell that it chose.
            drops = map(self._layout.is_drop, cells)
            is_covered = any(drops) if rule == ROUTE_END else is_crowded and all(drops)
            return Outcome(crowded=Trouble.NO_CELL if is_covered else None, cells=cells)

        step = self._test_each(test, near)
        options = [outcome.cells or (-1,) for outcome in step.outcomes]
        step.cells = sorted({cell for cells in options for cell in cells})
        if rule == MAGIC_CELL:
            self._timing.used_magic.update(step.cells)
        if len(step.cells) == 1:
            return step
        pairs = zip(step.before, options, strict=True)
        return self._follow(step, ([(*old, cell) for cell in cells] for old, cells in pairs))

    def forget(self, where: int) -> Step:
        step, index = self._test_each(lambda *_: Outcome(), where), -2 - where
        step.cells = sorted({one[index] for one in step.before})
        return self._follow(step, ([one[:index] + one[index + 1 :]] for one in step.before))

    def rotation(self, where: int, is_crowded: bool) -> Step:
        def test(placement: Placement, cells: list[int]) -> Outcome:
            if not (free := self._cells.free_neighbours(cells[0])):
                return Outcome(Trouble.NO_CELL, Trouble.NO_CELL)
            is_covered = is_crowded and all(map(self._layout.is_drop, free))
            return Outcome(crowded=Trouble.NO_CELL if is_covered else None)

        step = self._test_each(test, where)
        step.cells = sorted({_cell(one, where) for one in step.before} - {-1})
        return step

    def route(self, one: int, other: int, axes: tuple[Axis, Axis], is_crowded: bool) -> Step:
        return self._test_each(
            lambda placement, cells: self._merge(placement, cells, axes, is_crowded), one, other
        )

    def touch(self, one: int, other: int, axes: tuple[Axis, Axis], _: bool) -> Step:
        def test(placement: Placement, cells: list[int]) -> Outcome:
            is_facing = self._layout.are_facing(cells, axes)
            return Outcome() if is_facing else Outcome(Trouble.APART, Trouble.APART)

        return self._test_each(test, one, other)

    def bell_route(
        self, one: int, other: int, axes: tuple[Axis, Axis], is_crowded: bool, is_mid_slice: bool
    ) -> Step:
        def test(placement: Placement, cells: list[int]) -> Outcome:
            short = self._cells.short_route(cells, axes)
            if short is None:
                return self._merge(placement, cells, axes, is_crowded)
            best: Test = Trouble.SHORT_ROUTE
            if short and (is_mid_slice or (is_crowded and self._layout.is_drop(short[0]))):
                # While that cell is in use, the slicer takes a longer route if there is one.
                best = self._merge((*placement, *short), cells, axes, False).best
            return Outcome(best, Trouble.SHORT_ROUTE)

        return self._test_each(test, one, other)

    def loop(self, where: int, is_crowded: bool) -> Step:
        """No command merges a qubit with itself. So the router proposes a route, and the checker
        sees that it is free and connected, and touches both kinds of side."""

        def ask(placement: Placement, cells: list[int], is_crowded: bool) -> int:
            # If the layout has none, the patch's own cell stands in, which is never free.
            route, _ = self._cells.loop(cells[0], is_crowded) or (cells, [])
            return self._ask(placement, cells, [[UPRIGHT], [TURNED]], route, is_crowded)

        def test(placement: Placement, cells: list[int]) -> Outcome:
            plain = ask(placement, cells, False)
            return Outcome(plain, plain, ask(placement, cells, True) if is_crowded else None)

        return self._test_each(test, where)

    def _merge(
        self, placement: Placement, cells: list[int], axes: tuple[Axis, Axis], is_crowded: bool
    ) -> Outcome:
        plain = self._ask(placement, cells, [list(axes)], None, False)
        crowded = self._ask(placement, cells, [list(axes)], None, True) if is_crowded else None
        return Outcome(plain, plain, crowded)

    def _ask(
        self,
        placement: Placement,
        cells: list[int],
        axes: list[list[Axis]],
        route: list[int] | None,
        is_crowded: bool,
    ) -> int:
        self._questions += 1
        merges = [Merge(cells, one, route, self._questions, None) for one in axes]
        (self._crowded if is_crowded else self.plain).write(merges, placement)
        return self._questions


class TooManyChoices(Exception):
    """A limit above was reached."""


def _cell(placement: Placement, where: int) -> int:
    return where if where >= -1 else placement[-2 - where]
