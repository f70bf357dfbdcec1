"""Goes from one failure to the next, keeping track of who holds each location.

It enters only the runs and calls that hold the failure, and takes the stated effect of the others.
"""

from __future__ import annotations

from typing import assert_never

from qls.connectivity.solve.findings import Failure, Position
from qls.connectivity.solve.frames import Frame
from qls.connectivity.solve.occupancy import Occupancy
from qls.connectivity.solve.summary import Origin, summary_of
from qls.connectivity.solve.timeline import Timeline
from qls.ir.commands import Alloc, Branch, Call, Free, Merge, Rename, Run
from qls.ir.walk import Mark, changes_nothing


class _Level:
    """A frame that the cursor is in. The lengths are those of its lists when it was entered."""

    def __init__(self, frame: Frame, undo_length: int, call_count: int) -> None:
        self.frame = frame
        self.index = 0
        self.undo_length = undo_length
        self.call_count = call_count
        self.first_arms: list[int] = []


class Cursor:
    def __init__(self, timeline: Timeline, empty_chip: Occupancy) -> None:
        self.chunk = 0
        self.occupancy = empty_chip
        self.calls: list[Call] = []  # Those that it is in, from the main expression down.
        self._summaries = timeline.summaries
        # For each location, the command behind its qubit, and the frame that command was in.
        self._holders: dict[int, tuple[Origin, Frame | None] | None] = {}
        self._passed: dict[int, Origin | None] = {}
        self._undo: list[tuple[int, tuple[Origin, Frame | None] | None]] = []
        self._levels: list[_Level] = []
        self._entered: dict[Frame, _Level] = {}
        self._outer: Position | None = None

    def holder(self, location: int) -> tuple[Origin, Frame | None] | None:
        if location in self._holders:
            return self._holders[location]
        origin = self._passed.get(location)
        return None if origin is None else (origin, None)

    def move_to(self, chunk: int, failure: Failure) -> None:
        if chunk > self.chunk:
            self._pass_chunks(chunk)
        if failure.outer_position != self._outer:
            # Repeats of a call share their frames, so the same frame may be another visit.
            while self.calls:
                self._leave()
            self._outer = failure.outer_position
        path: list[Position] = []
        position: Position | None = failure.position
        while position is not None:
            path.append(position)
            frame, level = position.frame, self._entered.get(position.frame)
            if level is not None and level.index <= position.index_in_frame:
                break
            if frame.parent is not None:
                position = Position(frame.parent, frame.index)
            else:
                position = None if frame.locations is None else failure.outer_position
        while self._levels and (position is None or self._levels[-1].frame is not position.frame):
            self._leave()
        for frame, index in reversed(path):
            self._advance(self._entered.get(frame) or self._enter(frame), index)

    def _pass_chunks(self, chunk: int) -> None:
        while self._levels:
            self._leave()
        self._holders = {}
        effect: dict[int, Origin | None] = {}
        for summary in self._summaries[self.chunk : chunk]:
            effect |= summary.effect
        for location, origin in effect.items():
            self.occupancy.put(location, origin is not None)
        self._passed |= effect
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
            elif not (isinstance(event, Merge) or changes_nothing(event)):
                assert_never(event)
        level.index = end

    def _hold(self, frame: Frame, location: int, origin: Origin | None) -> None:
        location = frame.real(location)
        self._undo.append((location, self.holder(location)))
        self._holders[location] = None if origin is None else (origin, frame)
        self.occupancy.put(location, origin is not None)

    def _undo_to(self, length: int) -> None:
        while len(self._undo) > length:
            location, holder = self._undo.pop()
            self._holders[location] = holder
            self.occupancy.put(location, holder is not None)
