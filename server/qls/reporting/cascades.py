"""Drops the findings that may only be echoes of an earlier error."""

from __future__ import annotations

from bisect import bisect_left, bisect_right

from qls.connectivity.failures import Failure
from qls.reporting.typing_messages import span_of
from qls.types import problems as p
from qls.types.incremental.inspection import enclosing_function
from qls.types.model import Site
from qls.types.program import TypedProgram


def independent(
    program: TypedProgram, failures: list[Failure]
) -> tuple[list[p.Problem], list[Failure]]:
    """Nothing is dropped unless an error remains, so this never changes a verdict to `safe`."""
    faults = program.syntax.faults
    problems = [problem for problem in program.problems if not isinstance(problem, p.Doubt)]
    if not faults and all(isinstance(problem, p.WARNINGS) for problem in problems):
        return problems, failures
    text = program.syntax.text
    doubts = [problem.site for problem in program.problems if isinstance(problem, p.Doubt)]
    doubt_offsets = sorted(span_of(text, site)[1] for site in doubts)
    slips = {(fault.start, fault.end) for fault in faults}
    mismatched = {
        difference.allocation
        for problem in problems
        if isinstance(problem, (p.BranchMismatch, p.LoopMismatch))
        for difference in problem.differences
    }

    def has_doubt_between(earlier: Site, end: int) -> bool:
        first = bisect_left(doubt_offsets, span_of(text, earlier)[1])
        return first < bisect_right(doubt_offsets, end)

    def is_echo(problem: p.Problem) -> bool:
        if not problem.site.statement.is_final and span_of(text, problem.site) in slips:
            return True
        if isinstance(problem, p.LeakedQubit):
            end = problem.scope or problem.shadowed_by
            return problem.site in mismatched or bool(
                doubts and end and has_doubt_between(problem.site, span_of(text, end)[1])
            )
        if isinstance(problem, p.LocationOccupied) and doubts:
            return has_doubt_between(problem.allocation, span_of(text, problem.site)[0])
        return False

    in_main = (site for site in doubts if enclosing_function(program, site.statement) is None)
    first_doubt = min((span_of(text, site)[0] for site in in_main), default=None)
    if first_doubt is not None:
        failures = [one for one in failures if span_of(text, one.site)[0] < first_doubt]
    return [problem for problem in problems if not is_echo(problem)], failures
