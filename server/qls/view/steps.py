"""The time of a program, in the steps that its cost counts, for the slider under the chip.

Time 0 is the start, and time k is step k. Time passes through the longer arm of an `if`, through a
loop once, and into calls. A block is one moment for all of its steps. Finding a time is a binary
search in each list of commands on the way down, so nothing is unfolded.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple, assert_never

from qls.analysis.cost import ProgramCost
from qls.analysis.document import Analysis
from qls.base.effort import Checkpoint, carry_on
from qls.ir import commands as c
from qls.ir.cost import NOTHING, Tallies
from qls.syntax import nodes
from qls.view.faults import Fault, command_of
from qls.view.moments import Moment, moment_at_end
from qls.view.points import Body, extent, operation_point

# A slider has no room for more marks than this, so closer failures share one.
MOST_MARKS = 400

_Timed = c.Merge | c.Phase | c.Call | c.Branch | c.Loop | c.Par | c.Run


class _Row(NamedTuple):
    """Those of some commands that take time. The one at `i` lasts from `times[i]` to the next."""

    commands: list[_Timed]
    times: list[int]


class Steps:
    """It does not hold its analysis, so that it can be kept for as long as that lives."""

    def __init__(self, analysis: Analysis, checkpoint: Checkpoint = carry_on) -> None:
        self._program = analysis.program
        known = ProgramCost(self._program, checkpoint).functions
        # A function whose cost an error hides takes no time.
        self._functions = (
            dict.fromkeys([*self._program.signatures, *self._program.functions], NOTHING) | known
        )
        self._rows: dict[int, _Row] = {}
        self._spans: dict[_Timed, tuple[int, int]] = {}
        self._times: dict[Fault, int] = {}
        self.length = self._row(self._program.commands, checkpoint).times[-1]

    def moment_at(self, analysis: Analysis, time: int) -> Moment:
        if time <= 0 or not self.length:
            first = Body(analysis, None).from_(0)
            return Moment(first, None, ()) if first else moment_at_end(analysis)
        time, commands = min(time, self.length), self._program.commands
        calls: list[c.Call] = []
        while True:
            row = self._row(commands)
            index = bisect_left(row.times, time) - 1
            command, time = row.commands[index], time - row.times[index]
            if isinstance(command, c.Run):
                commands = command.commands
            elif isinstance(command, c.Branch):
                commands = self.longer_arm(command)
            elif isinstance(command, c.Loop):
                in_guard = self._length(command.guard)
                commands = command.guard if time <= in_guard else command.body
                time -= 0 if time <= in_guard else in_guard
            elif isinstance(command, c.Call):
                if any(one.function == command.function for one in calls):
                    break
                commands = self._program.functions[command.function].commands
                if time > self._length(commands):
                    break
                calls.append(command)
            elif isinstance(command, (c.Merge, c.Phase, c.Par)):
                break
            else:
                assert_never(command)
        *chain, point = (
            operation_point(analysis, one.statement, one.node) for one in [*calls, command]
        )
        return Moment(
            point, self._program.functions[calls[-1].function] if calls else None, tuple(chain)
        )

    def time_of(self, moment: Moment) -> int:
        """The first step of its operation, or the last step before one that takes no time."""
        if moment.point is None or (moment.function is not None and not moment.calls):
            return 0
        calls = ((one.statement, one.node) for one in moment.calls)
        called = (
            self._program.function_named(at.words[call.function], at)
            for at, call in calls
            if isinstance(call, nodes.Call)
        )
        names = [function.definition.name for function in called if function]
        offsets = [one.start for one in (*moment.calls, moment.point)]
        return self._time(names, offsets, moment.point.is_operation)

    def marks(self, faults: Sequence[Fault], checkpoint: Checkpoint) -> set[int]:
        """The times of faults, which are in the order of the program. Of a crowd, only some."""
        found: set[int] = set()
        pending = [(0, len(faults) - 1)] if faults else []
        while pending:
            checkpoint()
            low, high = pending.pop()
            first, last = self._time_of_fault(faults[low]), self._time_of_fault(faults[high])
            found.update((first, last))
            is_crowd = len(faults) > MOST_MARKS and 0 <= (last - first) * MOST_MARKS <= self.length
            if high - low > 1 and not is_crowd:
                middle = (low + high) // 2
                pending += [(low, middle), (middle, high)]
        return found

    def longer_arm(self, branch: c.Branch) -> list[c.Command]:
        return max(branch.then, branch.otherwise, key=self._length)

    def _time_of_fault(self, fault: Fault) -> int:
        if fault not in self._times:
            calls = fault.calls()
            offsets = [self._span(one)[0] for one in (*calls, command_of(fault))]
            self._times[fault] = self._time([one.function for one in calls], offsets, True)
        return self._times[fault]

    def _time(self, functions: list[str], offsets: list[int], is_operation: bool) -> int:
        """`offsets` has one in the main expression, and then one in each of the functions."""
        bodies = [self._program.functions[name].commands for name in functions]
        time, command = 0, None
        for commands, offset in zip([self._program.commands, *bodies], offsets, strict=True):
            before, command = self._find(commands, offset)
            time += before
            if not isinstance(command, c.Call):
                break
        return min(self.length, time + (is_operation and command is not None))

    def _find(self, commands: list[c.Command], offset: int) -> tuple[int, _Timed | None]:
        """The steps before an offset, and the command that is under way there."""
        time = 0
        while True:
            row = self._row(commands)
            index = bisect_right(row.commands, offset, key=lambda one: self._span(one)[0]) - 1
            if index < 0 or offset >= self._span(command := row.commands[index])[1]:
                return time + row.times[index + 1], None
            time += row.times[index]
            if isinstance(command, c.Run):
                commands = command.commands
            elif isinstance(command, c.Branch):
                otherwise = command.node.otherwise
                is_second = (
                    otherwise is not None
                    and offset >= extent(self._program, command.statement, otherwise)[0]
                )
                commands = command.otherwise if is_second else command.then
            elif isinstance(command, c.Loop):
                in_guard, _ = self._find(command.guard, offset)
                is_past = in_guard == self._length(command.guard)
                commands = command.body if is_past else command.guard
                time += in_guard * is_past
            else:
                return time, command

    def _span(self, command: _Timed) -> tuple[int, int]:
        if command not in self._spans:
            if isinstance(command, c.Run):
                timed = self._row(command.commands).commands
                self._spans[command] = self._span(timed[0])[0], self._span(timed[-1])[1]
            else:
                start, end = extent(self._program, command.statement, command.node)
                if isinstance(command, c.Branch):  # The commands of its condition come before it.
                    start = extent(self._program, command.statement, command.node.then)[0]
                self._spans[command] = start, end
        return self._spans[command]

    def _length(self, commands: list[c.Command]) -> int:
        return self._row(commands).times[-1]

    def _row(self, commands: list[c.Command], checkpoint: Checkpoint = carry_on) -> _Row:
        if id(commands) not in self._rows:
            tallies = Tallies(self._functions, checkpoint)
            pairs = ((one, tallies.of([one]).steps) for one in commands if isinstance(one, _Timed))
            timed = {command: steps for command, steps in pairs if steps}
            self._rows[id(commands)] = _Row(list(timed), [0, *accumulate(timed.values())])
        return self._rows[id(commands)]
