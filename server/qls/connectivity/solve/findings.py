"""What unfolding a chunk found."""

from __future__ import annotations

from operator import attrgetter
from typing import NamedTuple

from qls.connectivity.sharing.demands import Sharing
from qls.connectivity.solve.frames import Frame
from qls.ir.commands import Call, Merge, Par
from qls.types.model import Site

_MOST_WAITING = 1 << 17


class Position(NamedTuple):
    frame: Frame
    index_in_frame: int

    @property
    def event(self) -> object:
        return self.frame.events[self.index_in_frame]

    def inner_calls(self) -> list[Call]:
        """Those that lead here from a call in the main expression, in that order."""
        calls = []
        frame = self.frame
        while frame.parent is not None:
            if isinstance(event := frame.parent.events[frame.index], Call):
                calls.append(event)
            frame = frame.parent
        return calls[::-1]


class Occurrence:
    """A merge or a block as the unfolder meets it. `time` grows along the program."""

    __slots__ = ("chunk", "frame", "index", "outer", "time", "visit")

    def __init__(
        self, frame: Frame, index: int, time: int, chunk: int, outer: Position | None, visit: Visit
    ) -> None:
        self.frame = frame
        self.index = index
        self.time = time
        self.chunk = chunk
        self.outer = outer  # The call in the main expression that it is under.
        self.visit = visit

    @property
    def position(self) -> Position:
        return Position(self.frame, self.index)


class _Finding:
    """Something wrong with one command, the first time under one call of the main expression."""

    __slots__ = ("outer_call", "outer_position", "position")

    def __init__(self, position: Position, outer_position: Position | None) -> None:
        call = outer_position and outer_position.event
        assert call is None or isinstance(call, Call)
        self.outer_call: Call | None = call
        self.position = position
        self.outer_position = outer_position

    @property
    def site(self) -> Site:
        command = self.outer_call or self.position.event
        assert isinstance(command, (Call, Merge, Par))
        return Site(command.statement, command.node)

    def calls(self) -> list[Call]:
        """Those that lead to the command, from the main expression down."""
        return [] if self.outer_call is None else [self.outer_call, *self.position.inner_calls()]


class Failure(_Finding):
    """A merge that fails."""

    __slots__ = ("merge",)

    def __init__(self, position: Position, outer_position: Position | None) -> None:
        super().__init__(position, outer_position)
        assert isinstance(position.event, Merge)
        self.merge: Merge = position.event


class Conflict(_Finding):
    """A block that is not known to pass: `sharing` has a clash, or else the search ran out."""

    __slots__ = ("par", "sharing")

    def __init__(
        self, position: Position, outer_position: Position | None, sharing: Sharing
    ) -> None:
        super().__init__(position, outer_position)
        assert isinstance(position.event, Par)
        self.par: Par = position.event
        self.sharing = sharing


class Findings(NamedTuple):
    failures: list[Failure]
    conflicts: list[Conflict]
    # Those that were unfolded, so that an edit to one outdates the findings.
    functions: set[str]


class Visit:
    """One unfolding of a call in the main expression. Repeats of the call share it."""

    __slots__ = ("conflicts", "failing", "functions")

    def __init__(self) -> None:
        self.failing: dict[object, Position] = {}
        self.conflicts: dict[object, tuple[Position, Sharing]] = {}
        self.functions: set[str] = set()


class Recorder:
    """The solver answers late and out of order. This puts each answer back where it belongs."""

    def __init__(self) -> None:
        self.chunk = 0
        self._outer: Position | None = None
        self._visit = Visit()
        self._tickets: list[Occurrence] = []
        self._failed: list[int] = []
        self._in_main: list[Occurrence] = []
        self._findings: dict[int, Findings] = {}

    def occurrence(self, frame: Frame, index: int, time: int) -> Occurrence:
        outer = None if frame.locations is None else self._outer
        return Occurrence(frame, index, time, self.chunk, outer, self._visit)

    def visit(self, frame: Frame, index: int, time: int, visit: Visit) -> None:
        """Notes a call in the main expression."""
        self._outer, self._visit = Position(frame, index), visit
        self._in_main.append(Occurrence(frame, index, time, self.chunk, self._outer, visit))

    def is_first_visit_to(self, function: str) -> bool:
        is_first = function not in self._visit.functions
        self._visit.functions.add(function)
        return is_first

    def ticket(self, merge: Occurrence) -> int:
        """Notes a merge that may fail."""
        self._tickets.append(merge)
        return len(self._tickets) - 1

    def fail(self, ticket: int) -> None:
        self._failed.append(ticket)

    def conflict(self, block: Occurrence, sharing: Sharing) -> None:
        conflicts, position = self._visit_of(block).conflicts, block.position
        earlier = conflicts.get(position.event)
        if earlier is None or (sharing.clash and not earlier[1].clash):
            conflicts[position.event] = position, sharing

    def is_full(self) -> bool:
        return len(self._tickets) > _MOST_WAITING

    def is_due(self) -> bool:
        return len(self._in_main) > _MOST_WAITING

    def settle(self, failed: list[int]) -> None:
        """Ends all tickets. These fail too, and the rest pass."""
        for ticket in sorted(self._failed + failed):
            merge = self._tickets[ticket]
            self._visit_of(merge).failing.setdefault(merge.position.event, merge.position)
        self._tickets, self._failed = [], []

    def collect(self) -> dict[int, Findings]:
        """By chunk. No call may be under way, nor any ticket open."""
        self._in_main.sort(key=attrgetter("time"))
        for one in self._in_main:
            if one.chunk not in self._findings:
                self._findings[one.chunk] = Findings([], [], set())
            failures, conflicts, functions = self._findings[one.chunk]
            functions |= one.visit.functions
            for position in one.visit.failing.values():
                failures.append(Failure(position, one.outer))
            for position, sharing in one.visit.conflicts.values():
                conflicts.append(Conflict(position, one.outer, sharing))
        self._in_main = []
        return self._findings

    def _visit_of(self, occurrence: Occurrence) -> Visit:
        """What stands in the main expression itself counts as a visit of its own."""
        if occurrence.outer is None:
            occurrence.visit = Visit()
            self._in_main.append(occurrence)
        return occurrence.visit
