"""G | V(G) ⊢ C: checks a program's commands against the graph, reusing the last check."""

from __future__ import annotations

from collections.abc import Callable

from qls.arch.graph import Architecture
from qls.base import limits
from qls.base.differences import common_prefix, common_suffix
from qls.connectivity.explain.cursor import Cursor
from qls.connectivity.failures import Connectivity
from qls.connectivity.solve.code import Code
from qls.connectivity.solve.solver import OfflineSolver
from qls.connectivity.solve.timeline import Callee, Timeline
from qls.connectivity.topology import Topology
from qls.types.program import TypedProgram
from qls.types.rules.functions import TypedFunction
from qls.types.signature import Signature

_WORD_BYTES = 4


class ConnectivityChecker:
    """One for each document."""

    def __init__(self) -> None:
        self.solved_merges = 0  # in the last check
        self._function_numbers: dict[str, int] = {}
        self._lowered: dict[str, tuple[TypedFunction, Code]] = {}
        self._last: Connectivity | None = None

    def check(
        self,
        program: TypedProgram,
        architecture: Architecture,
        poll: Callable[[float], None] | None = None,
    ) -> Connectivity:
        main = Code(program.commands, self._function_numbers)
        callees = self._callees(program)
        written = main.command_count + sum(code.command_count for _, code in self._lowered.values())
        budget = limits.CALL_BUDGET + limits.CALL_BUDGET_PER_COMMAND * written
        timeline = Timeline(main, callees, architecture.size, budget)
        timeline.unfold(poll)
        result = Connectivity(architecture, timeline, self._solve(architecture, timeline))
        if self._last is not None:
            result.inherit_router(self._last)
        self._last = result
        return result

    def fork(self) -> ConnectivityChecker:
        """A checker that reuses this one's last check and leaves it as it is."""
        other = ConnectivityChecker()
        # The numbers are shared, since cached code holds them. They are only ever added to.
        other._function_numbers = self._function_numbers
        other._lowered, other._last = self._lowered, self._last
        return other

    def _callees(self, program: TypedProgram) -> list[Callee | None]:
        old, self._lowered = self._lowered, {}
        for name, function in program.functions.items():
            is_unchanged = name in old and old[name][0] is function
            code = old[name][1] if is_unchanged else Code(function.commands, self._function_numbers)
            self._lowered[name] = function, code
        callees: list[Callee | None] = []
        for name in self._function_numbers:
            signature = program.signatures.get(name)
            if isinstance(signature, Signature):
                leaves_occupied = [leftover is not None for leftover in signature.leftovers]
                callees.append(Callee(self._lowered[name][1], leaves_occupied))
            else:
                callees.append(None)
        return callees

    def _solve(self, architecture: Architecture, timeline: Timeline) -> list[int]:
        """Only the merges whose occupancy may have changed are solved again."""
        steps, last = timeline.steps, self._last
        start = Cursor(steps, architecture.size)
        if last is None or last.architecture is not architecture:
            return self._solve_range(architecture, start, steps.length)
        old_steps = last.timeline.steps
        old_bytes, new_bytes = old_steps.to_bytes(), steps.to_bytes()
        start.advance_within(common_prefix(old_bytes, new_bytes) // _WORD_BYTES)
        shared_end = common_suffix(old_bytes, new_bytes, start.position * _WORD_BYTES)
        growth = steps.length - old_steps.length
        old_end, end = Cursor(old_steps, architecture.size), Cursor(steps, architecture.size)
        end.advance_to(steps.length - shared_end // _WORD_BYTES)
        old_end.advance_to(end.position - growth)
        while end.position != old_end.position + growth:
            end.advance_to(old_end.position + growth)
            old_end.advance_to(end.position - growth)
        kept = [position for position in last.positions if position < start.position]
        if end.occupied != old_end.occupied:
            return kept + self._solve_range(architecture, start, steps.length)
        later = [position + growth for position in last.positions if position >= old_end.position]
        return kept + self._solve_range(architecture, start, end.position) + later

    def _solve_range(self, architecture: Architecture, start: Cursor, end: int) -> list[int]:
        if not start.has_merge_before(end):
            self.solved_merges = 0
            return []
        solver = OfflineSolver(Topology(architecture.adjacency), start, end)
        self.solved_merges = solver.merge_count
        return solver.failures
