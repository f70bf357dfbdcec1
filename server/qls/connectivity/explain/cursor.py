"""Goes from one failure to the next, keeping track of who holds each location.

It enters only the runs and calls that hold the failure, and takes the stated effect of the others.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple, assert_never

from qls.connectivity.solve.findings import Position
from qls.connectivity.solve.frames import Frame
from qls.connectivity.solve.occupancy import Occupancy
from qls.connectivity.solve.summary import Origin, summary_of
from qls.connectivity.solve.timeline import Timeline
from qls.ir.commands import Alloc, Arm, Branch, Call, Free, Merge, Par, Rename, Run
from qls.ir.walk import Mark, arms_of, changes_nothing, walk

# The command behind a location's qubit, or the arm that only borrows it, and the frame it was in.
Held = tuple[Origin | Arm, Frame | None]


class _Block(NamedTuple):
    frame: Frame
    arms: list[Arm]
    holders: dict[int, Held | None]  # Of the locations that its arms own, as it begins.


class _Level:
    """A frame that the cursor is in. The lengths are those of its lists when it was entered."""

    def __init__(self, frame: Frame, undo_length: int, call_count: int) -> None:
        self.frame = frame
        self.index = 0
        self.undo_length = undo_length
        self.call_count = call_count
        self.first_arms: list[int] = []
        self.enclosing: list[_Block | Arm] = []


class Cursor:
    def __init__(self, timeline: Timeline, empty_chip: Occupancy) -> None:
        self.chunk = 0
        self.occupancy = empty_chip
        self.calls: list[Call] = []  # Those that it is in, from the main expression down.
        self._summaries = timeline.summaries
        self.claimed: set[int] = set()  # What the other arms of its blocks own.
        self._before_claims: int | None = None
        self._levels_in_blocks: dict[_Level, None] = {}
        self._holders: dict[int, Held | None] = {}
        self._passed: dict[int, Origin | None] = {}
        self._undo: list[tuple[int, Held | None]] = []
        self._levels: list[_Level] = []
        self._entered: dict[Frame, _Level] = {}
        self._outer: Position | None = None

    def holder(self, location: int) -> Held | None:
        if location in self._holders:
            return self._holders[location]
        origin = self._passed.get(location)
        return None if origin is None else (origin, None)

    def move_to(self, chunk: int, target: Position, outer: Position | None) -> None:
        if self._before_claims is not None:
            self._undo_to(self._before_claims)
        if chunk > self.chunk:
            self._pass_chunks(chunk)
        if outer != self._outer:
            # Repeats of a call share their frames, so the same frame may be another visit.
            while self.calls:
                self._leave()
            self._outer = outer
        path: list[Position] = []
        position: Position | None = target
        while position is not None:
            path.append(position)
            frame, level = position.frame, self._entered.get(position.frame)
            if level is not None and level.index <= position.index_in_frame:
                break
            if frame.parent is not None:
                position = Position(frame.parent, frame.index)
            else:
                position = None if frame.locations is None else outer
        while self._levels and (position is None or self._levels[-1].frame is not position.frame):
            self._leave()
        for frame, index in reversed(path):
            self._advance(self._entered.get(frame) or self._enter(frame), index)
        self._before_claims = len(self._undo)
        self._claim_for_other_arms()

    def _claim_for_other_arms(self) -> None:
        self.claimed = set()
        enclosing = [one for level in self._levels_in_blocks for one in level.enclosing]
        for block, own in pairwise(enclosing):
            if not (isinstance(block, _Block) and isinstance(own, Arm)):
                continue
            for arm in block.arms:
                for location in () if arm is own else set(arm.owned).difference(own.owned):
                    place = block.frame.real(location)
                    self.claimed.add(place)
                    if self.holder(place) is None:
                        held = block.holders[place] or (_first_use(arm, location), block.frame)
                        self._put(place, held)

    def _pass_chunks(self, chunk: int) -> None:
        while self._levels:
            self._leave()
        self._holders = {}
        for summary in self._summaries[self.chunk : chunk]:
            self.occupancy.apply(summary.effect)
            self._passed |= summary.effect
        self.chunk = chunk

    def _enter(self, frame: Frame) -> _Level:
        level = self._entered[frame] = _Level(frame, len(self._undo), len(self.calls))
        if self._levels:
            outer = self._levels[-1]
            if isinstance(event := outer.frame.events[outer.index], Call):
                self.calls.append(event)
        self._levels.append(level)
        return level

    def _leave(self) -> None:
        level = self._levels.pop()
        del self._entered[level.frame], self.calls[level.call_count :]
        self._levels_in_blocks.pop(level, None)
        self._undo_to(level.undo_length)

    def _advance(self, level: _Level, end: int) -> None:
        frame = level.frame
        for event in frame.events[level.index : end]:
            if isinstance(event, (Alloc, Rename)):
                self._hold(frame, event.location, event)
            elif isinstance(event, Free):
                self._hold(frame, event.location, None)
            elif isinstance(event, Call):
                for index, is_occupied in event.effect:
                    self._hold(frame, event.locations[index], event if is_occupied else None)
            elif isinstance(event, Run):
                for location, origin in summary_of(event).effect.items():
                    self._hold(frame, location, origin)
            elif isinstance(event, Branch):
                level.first_arms.append(len(self._undo))
            elif event is Mark.ELSE:
                self._undo_to(level.first_arms.pop())
            elif isinstance(event, Par):
                arms = arms_of(event)
                owned = (place for arm in arms for place in frame.all_real(arm.owned))
                level.enclosing.append(_Block(frame, arms, {at: self.holder(at) for at in owned}))
            elif isinstance(event, Arm):
                level.enclosing.append(event)
            elif event is Mark.END_ARM or event is Mark.END_PAR:
                level.enclosing.pop()
            elif not (isinstance(event, Merge) or changes_nothing(event)):
                assert_never(event)
        level.index = end
        if level.enclosing:
            self._levels_in_blocks[level] = None

    def _hold(self, frame: Frame, location: int, origin: Origin | None) -> None:
        self._put(frame.real(location), None if origin is None else (origin, frame))

    def _put(self, location: int, held: Held | None) -> None:
        self._undo.append((location, self.holder(location)))
        self._holders[location] = held
        self.occupancy.put(location, held is not None)

    def _undo_to(self, length: int) -> None:
        while len(self._undo) > length:
            location, holder = self._undo.pop()
            self._holders[location] = holder
            self.occupancy.put(location, holder is not None)


def _first_use(arm: Arm, location: int) -> Origin | Arm:
    for event in walk(arm.commands):
        if isinstance(event, Alloc) and event.location == location:
            return event
        if isinstance(event, Call) and location in event.locations:
            return event
    return arm
