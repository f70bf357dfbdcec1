"""How busy each cell is: the number of steps in which an operation holds it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple, assert_never

from qls.analysis.document import Analysis
from qls.base.effort import Checkpoint
from qls.connectivity.checker import sharing_of
from qls.connectivity.solve.frames import Frame
from qls.connectivity.solve.summary import End, Summary, axis_of, location_of
from qls.ir import commands as c
from qls.ir.cost import MERGE_STEPS, PHASE_STEPS, ROTATION_STEPS, joins_qubits
from qls.view.steps import Steps

# Calls can unfold without end, and each route needs a search. A unit is about one command.
_BUDGET = 1_000_000
_PRICE_OF_A_ROUTE = 50
_PRICE_OF_A_SHARED_ROUTE = 150
_NO_EVENTS = Summary([])


class Heat(NamedTuple):
    steps: Mapping[int, int]  # by location
    stopped_after: int | None  # the merges that were followed, if the budget ran out


class _Level(NamedTuple):
    remaining: Iterator[c.Command]
    frame: Frame
    is_in_block: bool
    function: str | None = None


def heat_of(analysis: Analysis, steps: Steps, checkpoint: Checkpoint) -> Heat:
    """Along the path that `steps` takes. Without `via`, a merge has the route on show."""
    return _Walker(analysis, steps, checkpoint).heat()


class _Walker:
    def __init__(self, analysis: Analysis, steps: Steps, checkpoint: Checkpoint) -> None:
        assert analysis.connectivity is not None
        self._program = analysis.program
        self._connectivity = analysis.connectivity
        self._steps = steps
        self._checkpoint = checkpoint
        self._budget = _BUDGET
        self._merges = 0
        self._busy = Counter[int]()
        self._occupied = bytearray(analysis.connectivity.architecture.size)
        self._held: set[int] = set()
        self._fingerprint = 0  # of the occupancy
        self._routes: dict[tuple[int, ...], list[int]] = {}
        self._shared: dict[tuple[End, ...], list[int]] = {}  # the routes of the present block

    def heat(self) -> Heat:
        levels = [
            _Level(iter(self._program.commands), Frame(_NO_EVENTS, None, 0, None, None), False)
        ]
        under_way: set[str | None] = set()
        while levels and self._budget > 0:
            self._budget -= 1
            level = levels[-1]
            command, frame = next(level.remaining, None), level.frame
            if command is None:
                under_way.discard(levels.pop().function)
            elif not isinstance(command, c.Call):
                if inner := self._follow(command, level):
                    is_in_block = level.is_in_block or isinstance(command, c.Par)
                    levels.append(_Level(iter(inner), frame, is_in_block))
            elif command.function in under_way:
                for index, is_occupied in command.effect:
                    self._put(frame.real(command.locations[index]), is_occupied)
            else:
                self._checkpoint()
                under_way.add(command.function)
                places, sides = frame.all_real(command.locations), frame.sides_given(command)
                body = iter(self._program.functions[command.function].commands)
                called = Frame(_NO_EVENTS, None, 0, places, sides)
                levels.append(_Level(body, called, level.is_in_block, command.function))
        return Heat(self._busy, self._merges if levels else None)

    def _follow(
        self,
        command: c.Alloc | c.Rename | c.Free | c.Merge | c.Turn | c.Phase | c.Compound | c.Run,
        level: _Level,
    ) -> list[c.Command]:
        """Gives the commands that it holds."""
        frame = level.frame
        match command:
            case c.Alloc() | c.Free():
                self._put(frame.real(command.location), isinstance(command, c.Alloc))
            case c.Merge():
                self._merge(command, level)
            case c.Phase():
                self._busy[frame.real(command.location)] += PHASE_STEPS
            case c.Branch():
                return self._steps.longer_arm(command)
            case c.Loop():
                return command.guard + command.body
            case c.Par():
                if not level.is_in_block:
                    self._share(command, frame)
                return command.arms
            case c.Run() | c.Arm():
                self._checkpoint()
                return command.commands
            case c.Rename() | c.Turn():
                pass
            case _:
                assert_never(command)
        return []

    def _merge(self, merge: c.Merge, level: _Level) -> None:
        steps = ROTATION_STEPS if isinstance(merge, c.Borrow) else MERGE_STEPS * joins_qubits(merge)
        ends = level.frame.ends(merge)
        self._merges += joins_qubits(merge)
        if merge.via is not None:
            route = level.frame.all_real(merge.via)
        else:
            route = self._shared.get(tuple(ends), []) if level.is_in_block else self._route(ends)
        for location in {*map(location_of, ends), *route} if steps else ():
            self._busy[location] += steps

    def _route(self, ends: list[End]) -> list[int]:
        key = self._fingerprint, *ends
        if key not in self._routes:
            qubits, axes = list(map(location_of, ends)), list(map(axis_of, ends))
            route, blockers = self._connectivity.router.route(self._occupied, qubits, axes) or (
                [],
                [],
            )
            self._routes[key] = [] if blockers else route
            self._budget -= _PRICE_OF_A_ROUTE + len(route) ** 2 // 4
        return self._routes[key]

    def _share(self, par: c.Par, frame: Frame) -> None:
        chip, functions = self._connectivity.architecture, self._program.functions
        sharing = sharing_of(
            par, self._held, chip, functions, frame.locations, frame.sides, self._checkpoint
        )
        self._shared = {tuple(demand.ends): route for demand, route in sharing.routes.items()}
        self._budget -= len(self._held) + _PRICE_OF_A_SHARED_ROUTE * len(self._shared)

    def _put(self, location: int, is_occupied: bool) -> None:
        if self._occupied[location] != is_occupied:
            self._occupied[location] = is_occupied
            self._held ^= {location}
            self._fingerprint ^= hash((location, location + 1))
