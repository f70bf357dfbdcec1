"""Commands packed into integers, the form that the compiled loops read.

ALLOC location                                    also renames an occupied location's qubit
FREE  location
MERGE n k  location*n  axis*n  via*k              k is -1 where there is no `via`
CALL  n function  location*n  sides*n
THEN  0  ...  ELSE  0                             ELSE undoes all since its THEN
"""

from __future__ import annotations

from bisect import bisect_right

from qls.connectivity.solve.buffer import Buffer
from qls.ir.commands import Alloc, Branch, Call, Command, Free, Loop, Merge, Rename, Run
from qls.ir.sides import ANY_SIDES

ALLOC = 0
FREE = 1
MERGE = 2
CALL = 3
THEN = 4
ELSE = 5


class Code:
    """A command sequence. This is the paper's `ser`, without the undoing at the very end.

    `function_numbers` numbers the callees, and gains those that it lacks.
    """

    def __init__(self, commands: list[Command], function_numbers: dict[str, int]) -> None:
        self.words = Buffer(4 * len(commands))
        self.command_count = 0
        self.has_calls = False
        self._function_numbers = function_numbers
        self._starts = Buffer(len(commands))
        self._sources: list[Command | Code] = []
        self._add_all(commands)

    def command_at(self, position: int) -> Command:
        index = bisect_right(self._starts.storage, position, 0, self._starts.length) - 1
        source = self._sources[index]
        if isinstance(source, Code):
            return source.command_at(position - self._starts.storage[index])
        return source

    def _add_all(self, commands: list[Command]) -> None:
        for command in commands:
            if isinstance(command, (Alloc, Rename)):
                self._begin(command, ALLOC, command.location)
            elif isinstance(command, Free):
                self._begin(command, FREE, command.location)
            elif isinstance(command, Merge):
                self._add_merge(command)
            elif isinstance(command, Call):
                self._add_call(command)
            elif isinstance(command, Run):
                self._add_run(command)
            elif isinstance(command, Branch):
                self._begin(command, THEN, 0)
                self._add_all(command.then)
                self._begin(command, ELSE, 0)
                self._add_all(command.otherwise)
            elif isinstance(command, Loop):
                # Typing showed that each part restores the occupancy, so one pass sees it all.
                self._add_all(command.guard)
                self._add_all(command.body)

    def _begin(self, command: Command, operation: int, operand: int) -> None:
        self._starts.push(self.words.length)
        self._sources.append(command)
        self.words.push(operation)
        self.words.push(operand)
        self.command_count += 1

    def _add_merge(self, merge: Merge) -> None:
        self._begin(merge, MERGE, len(merge.locations))
        self.words.push(-1 if merge.via is None else len(merge.via))
        self._add_locations(merge.locations, merge.axes)
        if merge.via is not None:
            self._add_numbers(merge.via)

    def _add_call(self, call: Call) -> None:
        numbers = self._function_numbers
        self._begin(call, CALL, len(call.locations))
        self.words.push(numbers.setdefault(call.function, len(numbers)))
        self._add_locations(call.locations, call.sides)
        self.has_calls = True

    def _add_locations(self, locations: list[int], sides: list[int] | None) -> None:
        self._add_numbers(locations)
        for index in range(len(locations)):
            self.words.push(ANY_SIDES if sides is None else sides[index])

    def _add_numbers(self, numbers: list[int]) -> None:
        for number in numbers:
            self.words.push(number)

    def _add_run(self, run: Run) -> None:
        if run.summary is None:
            run.summary = Code(run.commands, self._function_numbers)
        inner: Code = run.summary
        self._starts.push(self.words.length)
        self._sources.append(inner)
        self.words.extend(inner.words)
        self.command_count += inner.command_count
        self.has_calls = self.has_calls or inner.has_calls
