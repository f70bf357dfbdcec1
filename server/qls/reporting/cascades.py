"""Drops the findings that may only be echoes of an earlier error."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from itertools import compress
from operator import attrgetter, not_

from qls.connectivity.solve.findings import Failure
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
    problems = p.without({p.UnknownEffect}, program.problems)
    if not faults and not p.without(p.WARNINGS, problems):
        return problems, failures
    text = program.syntax.source
    unknown = [one.site for one in p.only({p.UnknownEffect}, program.problems)]
    unknown_ends = sorted(span_of(text, site)[1] for site in unknown)
    slips = {(fault.start, fault.end) for fault in faults}
    mismatched = {
        difference.allocation
        for problem in p.only({p.BranchMismatch, p.LoopMismatch}, problems)
        if isinstance(problem, (p.BranchMismatch, p.LoopMismatch))
        for difference in problem.differences
    }

    def has_unknown_effect(start: int, end: int) -> bool:
        return bisect_left(unknown_ends, start) < bisect_right(unknown_ends, end)

    def may_be_freed(allocation: Site, until: Site, is_inclusive: bool) -> bool:
        first, last = allocation.statement.segment, until.statement.segment
        assert first is not None and last is not None
        # Segments are far quicker to place than sites, and rule out most.
        return has_unknown_effect(first.offset(), last.offset() + last.length) and (
            has_unknown_effect(span_of(text, allocation)[1], span_of(text, until)[is_inclusive])
        )

    def is_echo(problem: p.Problem) -> bool:
        if isinstance(problem, p.LeakedQubit):
            end = problem.scope or problem.shadowed_by
            return problem.site in mismatched or bool(end and may_be_freed(problem.site, end, True))
        assert isinstance(problem, p.LocationOccupied)
        return may_be_freed(problem.allocation, problem.site, False)

    is_unparsed = map(not_, map(attrgetter("site.statement.is_final"), problems))
    echoes = {
        id(one) for one in compress(problems, is_unparsed) if span_of(text, one.site) in slips
    }
    if unknown or mismatched:
        echoes.update(
            map(id, filter(is_echo, p.only({p.LeakedQubit, p.LocationOccupied}, problems)))
        )
    in_main = (site for site in unknown if enclosing_function(program, site.statement) is None)
    first_unknown = min((span_of(text, site)[0] for site in in_main), default=None)
    if first_unknown is not None:
        failures = [one for one in failures if span_of(text, one.site)[0] < first_unknown]
    is_kept = map(not_, map(echoes.__contains__, map(id, problems)))
    return list(compress(problems, is_kept)), failures
