"""Follows chunks command by command, into calls, and puts their merges to the solver.

This is the paper's `ser`: a first arm is undone before the second, and a loop is followed once. It
passes over whatever cannot fail, and over a call that it has seen with the same locations, sides
and occupancy. A call states its own effect, so repeats are skipped and recursion ends.
"""

from __future__ import annotations

from typing import assert_never

from qls.base import limits
from qls.base.effort import Checkpoint
from qls.connectivity.sharing.decide import Sharer
from qls.connectivity.solve.blocks import Blocks
from qls.connectivity.solve.findings import Findings, Recorder, Visit
from qls.connectivity.solve.frames import Frame
from qls.connectivity.solve.functions import Functions
from qls.connectivity.solve.routes import are_neighbours
from qls.connectivity.solve.solver import OfflineSolver
from qls.connectivity.solve.state import ChipState
from qls.connectivity.solve.summary import End, Origin, Summary, ends_on_all_sides, summary_of
from qls.ir.commands import Alloc, Arm, Branch, Call, Free, Merge, Par, Rename, Run
from qls.ir.sides import Sides
from qls.ir.walk import ELSE, END_ARM, END_PAR, changes_nothing

# Unfolding a body this small, if it has no calls, is cheaper than recognising the call.
_SMALL_BODY = 128
_PRICE_OF_REMEMBERING = 16
_MOST_REMEMBERED = 100_000
_STEPS_BETWEEN_POLLS = 2048

CallKey = tuple[str | int, ...]


class OutOfBudget(Exception):
    """One call in the main expression unfolds to more than the limit."""

    def __init__(self, call: Call) -> None:
        self.call = call


class Unfolder:
    """`secure_ends` can merge with each other at any time in the chunks that it will be given."""

    def __init__(
        self,
        solver: OfflineSolver,
        sharer: Sharer,
        functions: Functions,
        occupied: bytearray,
        secure_ends: set[End],
        poll: Checkpoint,
        keeps_sharing: bool,
    ) -> None:
        self.steps = 0  # The commands that were followed one by one.
        self._solver = solver
        self._bodies = functions.summaries
        self._needing_unfolding = functions.needing_unfolding
        self._state = ChipState(occupied, solver)
        self._route_test = sharer.test
        self._secure_ends = secure_ends
        self._poll = poll
        self._recorder = Recorder()
        self.blocks = Blocks(self._state, self._recorder, sharer, poll, keeps_sharing)
        self._outer_visits: dict[CallKey, Visit] = {}
        self._inner_calls: set[CallKey] = set()
        self._budget = 0

    def follow(self, chunk: int, summary: Summary) -> None:
        if self._is_secure(summary):
            self._apply(summary.effect)
            return
        self._recorder.chunk = chunk
        frame, index = Frame(summary, None, 0, None, None), 0
        outer = frame, index
        while True:
            index = self._go_on(frame, index)
            if index < len(frame.events):
                if frame.locations is None:
                    outer = frame, index
                inner = self._enter(frame, index)
                frame, index = (frame, index + 1) if inner is None else (inner, 0)
            elif frame.parent is None and frame.locations is None:
                break
            else:
                frame, index = outer if frame.parent is None else (frame.parent, frame.index)
                self._leave(frame, index)
                index += 1
        if self._recorder.is_due():
            self.findings()

    def findings(self) -> dict[int, Findings]:
        """Of each chunk that was not passed over."""
        self._recorder.settle(self._solver.answer())
        return self._recorder.collect()

    def _go_on(self, frame: Frame, start: int) -> int:
        """Follows the frame's events up to the next run or call, and gives its index."""
        events = frame.events
        for index in range(start, len(events)):
            event = events[index]
            self.steps += 1
            if self.steps % _STEPS_BETWEEN_POLLS == 0:
                self._poll()
            if isinstance(event, Merge):
                self._merge(frame, index, event)
            elif isinstance(event, Alloc):
                self._state.put(frame.real(event.location), True)
            elif isinstance(event, Free):
                self._state.put(frame.real(event.location), False)
            elif isinstance(event, (Call, Run)):
                return index
            elif isinstance(event, Rename):
                self._state.put(frame.real(event.location), True)
            elif isinstance(event, Branch):
                self._state.save()
            elif event is ELSE:
                self._state.restore()
            elif isinstance(event, Arm):
                self.blocks.begin_arm(frame, event)
            elif event is END_ARM:
                self.blocks.end_arm()
            elif isinstance(event, Par):
                self.blocks.begin(self._recorder.occurrence(frame, index, self.steps), event)
            elif event is END_PAR:
                self.blocks.end()
            elif not changes_nothing(event):
                assert_never(event)
        return len(events)

    def _merge(self, frame: Frame, index: int, merge: Merge) -> None:
        recorder = self._recorder
        if self.blocks.arm:
            memory = self.blocks.demand(recorder.occurrence(frame, index, self.steps), merge)
            self._budget -= _PRICE_OF_REMEMBERING + memory
            return
        ends = frame.ends(merge)
        if merge.via is not None:
            if self._route_test.passes(self._state.occupied, [], ends, frame.all_real(merge.via)):
                return
            recorder.fail(recorder.ticket(recorder.occurrence(frame, index, self.steps)))
        elif self._secure_ends.issuperset(ends) or are_neighbours(self._solver.topology, ends):
            return
        else:
            self._solver.ask(recorder.ticket(recorder.occurrence(frame, index, self.steps)), ends)
        if self._solver.is_full() or self._recorder.is_full():
            self._recorder.settle(self._solver.answer())

    def _enter(self, frame: Frame, index: int) -> Frame | None:
        """The frame for the run or call at `index`. If none is needed, it has taken effect."""
        event = frame.events[index]
        if isinstance(event, Run):
            summary = summary_of(event)
            if frame.locations is not None or not self._is_secure(summary):
                return Frame(summary, frame, index, frame.locations, frame.sides)
            self._apply(summary.effect)
            return None
        assert isinstance(event, Call)
        call: Call = event
        locations, sides = frame.all_real(call.locations), frame.sides_given(call)
        is_outer = frame.locations is None
        if self._is_secure_call(call, locations) or (
            self._repeats_outer_call(frame, index, call, sides)
            if is_outer
            else self._repeats_inner_call(call, locations, sides)
        ):
            self._take_effect(frame, call)
            return None
        body: Summary = self._bodies[call.function]
        self._pay(call, body)
        self._state.save()
        return Frame(body, None if is_outer else frame, index, locations, sides)

    def _leave(self, frame: Frame, index: int) -> None:
        """After a type error a body may not do what its calls state, and the statement counts."""
        event = frame.events[index]
        if isinstance(event, Call):
            self._state.restore()
            self._take_effect(frame, event)

    def _is_secure(self, summary: Summary) -> bool:
        return (
            not (summary.needs_unfolding or self.blocks.arm)
            and self._secure_ends.issuperset(summary.ends)
            and self._needing_unfolding.isdisjoint(summary.callees)
        )

    def _is_secure_call(self, call: Call, locations: list[int]) -> bool:
        """A function can merge only qubits at the locations that it is given."""
        if self.blocks.arm or call.function in self._needing_unfolding:
            return False
        ends = locations if call.sides is None else ends_on_all_sides(locations)
        return self._secure_ends.issuperset(ends)

    def _repeats_outer_call(
        self, frame: Frame, index: int, call: Call, sides: list[Sides] | None
    ) -> bool:
        if len(self._outer_visits) + len(self._state.occupancy.numbering) > _MOST_REMEMBERED:
            self._outer_visits = {}
            self._state.forget_numbers()
        key = self._key(call, call.locations, sides)
        visit = self._outer_visits.get(key)
        is_repeat = visit is not None
        if visit is None:
            visit = self._outer_visits[key] = Visit()
            self._inner_calls = set()
            self._budget = limits.CALL_BUDGET
            self._outer_call = call
        self._recorder.visit(frame, index, self.steps, visit)
        return is_repeat

    def _repeats_inner_call(
        self, call: Call, locations: list[int], sides: list[Sides] | None
    ) -> bool:
        body: Summary = self._bodies[call.function]
        if not body.callees and body.size <= _SMALL_BODY:
            return False
        key = self._key(call, locations, sides)
        if key in self._inner_calls:
            return True
        self._inner_calls.add(key)
        self._budget -= _PRICE_OF_REMEMBERING
        return False

    def _key(self, call: Call, locations: list[int], sides: list[Sides] | None) -> CallKey:
        number = self._state.occupancy.number()
        return (call.function, number, *locations, *(sides or ()), *self.blocks.arm)

    def _pay(self, call: Call, body: Summary) -> None:
        """The budget grows with the text that a call reaches, so only repetition can exhaust it."""
        if self._recorder.is_first_visit_to(call.function):
            self._budget += limits.CALL_BUDGET_PER_COMMAND * body.size
        self._budget -= body.size
        if self._budget < 0:
            raise OutOfBudget(self._outer_call)

    def _take_effect(self, frame: Frame, call: Call) -> None:
        for index, is_occupied in call.effect:
            self._state.put(frame.real(call.locations[index]), is_occupied)

    def _apply(self, effect: dict[int, Origin | None]) -> None:
        for location, origin in effect.items():
            self._state.put(location, origin is not None)
