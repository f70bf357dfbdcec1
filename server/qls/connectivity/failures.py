"""Failing merges, traced back to the commands and calls that lead to them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from qls.arch.graph import Architecture
from qls.connectivity.explain.cursor import Cursor, merge_length
from qls.connectivity.explain.reasons import Reason, diagnose
from qls.connectivity.explain.router import Router
from qls.connectivity.solve.timeline import Frame, Timeline
from qls.connectivity.topology import Topology
from qls.ir.commands import Alloc, Call, Merge, Rename
from qls.types.model import Site


@dataclass(frozen=True)
class Failure:
    merge: Merge
    # The call in the main expression that leads to the merge, if it is in a function.
    outer_call: Call | None
    position: int  # in the timeline's steps

    @property
    def site(self) -> Site:
        command = self.outer_call or self.merge
        return Site(command.statement, command.node)


@dataclass(frozen=True)
class Holder:
    name: str
    allocation: Site


class Scene:
    """The chip at a failing merge. It is valid until the next scene is asked for."""

    def __init__(self, connectivity: Connectivity, cursor: Cursor, failure: Failure) -> None:
        self._connectivity = connectivity
        self._cursor = cursor
        self.occupied = cursor.occupied
        steps, position = cursor.steps, failure.position
        record = list(steps.storage[position : position + merge_length(steps, position)])
        count = record[1]
        self.qubits = record[3 : 3 + count]
        self.axes = record[3 + count : 3 + 2 * count]
        self.via = None if record[2] < 0 else record[3 + 2 * count :]
        # Outermost first.
        self.calls = connectivity.calls_to(position)
        if failure.outer_call is not None:
            self.calls[0] = failure.outer_call
        reason = diagnose(connectivity.router, self.occupied, self.qubits, self.axes, self.via)
        assert reason is not None, "the solver and the router disagree"
        self.reason: Reason = reason

    def holder(self, location: int) -> Holder | None:
        if not self.occupied[location]:
            return None
        command = self._connectivity.command_behind(self._cursor.allocation(location))
        if isinstance(command, (Alloc, Rename)):
            return Holder(command.name, Site(command.statement, command.node))
        assert isinstance(command, Call)
        return Holder(f"{command.function}(..)", Site(command.statement, command.node))


class Connectivity:
    """The outcome of a check. A failure is explained only when it is shown."""

    def __init__(
        self, architecture: Architecture, timeline: Timeline, positions: list[int]
    ) -> None:
        self.architecture = architecture
        self.timeline = timeline
        self.positions = positions
        self._cursor: Cursor | None = None

    @cached_property
    def failures(self) -> list[Failure]:
        """One for each measurement and each call in the main expression that leads to it."""
        found: dict[tuple[Merge, Call | None], Failure] = {}
        outer_frames: dict[Frame, Frame] = {}
        for position in self.positions:
            merge = self.command_behind(position)
            assert isinstance(merge, Merge)
            outer = _outermost(self._frame(position), outer_frames)
            if outer.parent is None:
                found[merge, None] = Failure(merge, None, position)
            elif (merge, self._call(0, outer.call_position)) not in found:
                for at in (outer.call_position, *self.timeline.repeats.get(outer.number, ())):
                    call = self._call(0, at)
                    found[merge, call] = Failure(merge, call, position)
        return list(found.values())

    @property
    def unfinished_call(self) -> Call | None:
        """The call at which the budget ran out. Nothing after it was checked."""
        position = self.timeline.stopped_at
        return None if position < 0 else self._call(0, position)

    @cached_property
    def router(self) -> Router:
        return Router(Topology(self.architecture.adjacency))

    def inherit_router(self, earlier: Connectivity) -> None:
        """What a router has learnt about a graph stays true."""
        if earlier.architecture is self.architecture and "router" in vars(earlier):
            self.router = earlier.router

    def scene(self, failure: Failure) -> Scene:
        """Asking in the order of `failures` costs one pass over the timeline in all."""
        if self._cursor is None or self._cursor.position > failure.position:
            self._cursor = Cursor(self.timeline.steps, self.architecture.size)
        self._cursor.advance_to(failure.position)
        return Scene(self, self._cursor, failure)

    def command_behind(self, position: int) -> object:
        code = self._frame(position).callee.code
        return code.command_at(self.timeline.origins.storage[position + 1])

    def calls_to(self, position: int) -> list[Call]:
        calls = []
        frame = self._frame(position)
        while frame.parent is not None:
            calls.append(self._call(frame.parent.number, frame.call_position))
            frame = frame.parent
        return calls[::-1]

    def _frame(self, position: int) -> Frame:
        return self.timeline.frames[self.timeline.origins.storage[position]]

    def _call(self, frame_number: int, position: int) -> Call:
        call = self.timeline.frames[frame_number].callee.code.command_at(position)
        assert isinstance(call, Call)
        return call


def _outermost(frame: Frame, known: dict[Frame, Frame]) -> Frame:
    """The frame that the main expression called, or the main frame itself."""
    path = []
    while frame not in known and frame.parent is not None and frame.parent.parent is not None:
        path.append(frame)
        frame = frame.parent
    outer = known.get(frame, frame)
    known.update(dict.fromkeys(path, outer))
    return outer
