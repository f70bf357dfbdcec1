"""What unfolding a chunk found."""

from __future__ import annotations

from operator import itemgetter
from typing import NamedTuple

from qls.connectivity.solve.frames import Frame
from qls.ir.commands import Call, Merge
from qls.types.model import Site

_MOST_WAITING = 1 << 17


class Position(NamedTuple):
    frame: Frame
    index_in_frame: int

    @property
    def event(self) -> object:
        return self.frame.events[self.index_in_frame]


class Failure:
    """A merge that fails, the first time that it does under one call of the main expression."""

    __slots__ = ("merge", "outer_call", "outer_position", "position")

    def __init__(self, position: Position, outer_position: Position | None) -> None:
        merge, call = position.event, outer_position and outer_position.event
        assert isinstance(merge, Merge) and (call is None or isinstance(call, Call))
        self.merge: Merge = merge
        self.outer_call: Call | None = call
        self.position = position
        self.outer_position = outer_position

    @property
    def site(self) -> Site:
        command = self.outer_call or self.merge
        return Site(command.statement, command.node)

    def calls(self) -> list[Call]:
        """Those that lead to the merge, from the main expression down."""
        calls = []
        frame = self.position.frame
        while frame.parent is not None:
            if isinstance(event := frame.parent.events[frame.index], Call):
                calls.append(event)
            frame = frame.parent
        return [] if self.outer_call is None else [self.outer_call, *reversed(calls)]


class Findings(NamedTuple):
    failures: list[Failure]
    # Those that were unfolded, so that an edit to one outdates the findings.
    functions: set[str]


class Visit:
    """One unfolding of a call in the main expression. Repeats of the call share it."""

    __slots__ = ("failing", "functions")

    def __init__(self) -> None:
        self.failing: dict[Merge, Position] = {}
        self.functions: set[str] = set()


class Recorder:
    """The solver answers late and out of order. This puts each answer back where it belongs.

    A `time` is any number that grows along the program.
    """

    def __init__(self) -> None:
        self.chunk = 0
        self._visit = Visit()
        self._tickets: list[tuple[Frame, int, int, int, Visit]] = []
        self._failed: list[int] = []
        self._in_main: list[tuple[int, int, Frame, int, Visit]] = []
        self._findings: dict[int, Findings] = {}

    def visit(self, frame: Frame, index: int, time: int, visit: Visit) -> None:
        """Notes a call in the main expression."""
        self._visit = visit
        self._in_main.append((time, self.chunk, frame, index, visit))

    def is_first_visit_to(self, function: str) -> bool:
        is_first = function not in self._visit.functions
        self._visit.functions.add(function)
        return is_first

    def ticket(self, frame: Frame, index: int, time: int) -> int:
        """Notes a merge that may fail."""
        self._tickets.append((frame, index, time, self.chunk, self._visit))
        return len(self._tickets) - 1

    def fail(self, ticket: int) -> None:
        self._failed.append(ticket)

    def is_full(self) -> bool:
        return len(self._tickets) > _MOST_WAITING

    def is_due(self) -> bool:
        return len(self._in_main) > _MOST_WAITING

    def settle(self, failed: list[int]) -> None:
        """Ends all tickets. These fail too, and the rest pass."""
        for ticket in sorted(self._failed + failed):
            frame, index, time, chunk, visit = self._tickets[ticket]
            if frame.locations is None:
                visit = Visit()
                self._in_main.append((time, chunk, frame, index, visit))
            merge = frame.events[index]
            assert isinstance(merge, Merge)
            visit.failing.setdefault(merge, Position(frame, index))
        self._tickets, self._failed = [], []

    def collect(self) -> dict[int, Findings]:
        """By chunk. No call may be under way, nor any ticket open."""
        self._in_main.sort(key=itemgetter(0))
        for _, chunk, frame, index, visit in self._in_main:
            if chunk not in self._findings:
                self._findings[chunk] = Findings([], set())
            failures, functions = self._findings[chunk]
            functions |= visit.functions
            for position in visit.failing.values():
                is_call = position.frame is not frame
                failures.append(Failure(position, Position(frame, index) if is_call else None))
        self._in_main = []
        return self._findings
