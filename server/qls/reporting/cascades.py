"""Drops the findings that may only be echoes of an earlier error.

This runs at every edit, and a file may have a problem on each line. So only those problems are
placed in the text that could be echoes, or could cause one.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import compress, filterfalse
from operator import attrgetter, not_
from typing import NamedTuple

from qls.connectivity.outcome import Connectivity
from qls.connectivity.sharing.demands import Proof
from qls.connectivity.solve.findings import Conflict, Failure
from qls.reporting.typing_messages import span_of
from qls.types import problems as p
from qls.types.model import Site
from qls.types.program import TypedProgram


class Findings(NamedTuple):
    problems: list[p.Problem]
    failures: list[Failure]
    conflicts: list[Conflict]


def independent(program: TypedProgram, connectivity: Connectivity | None) -> Findings:
    """Nothing is dropped unless an error remains, so this never changes a verdict to `safe`."""
    text, problems = program.syntax.source, p.without({p.UnknownEffect}, program.problems)
    failures = connectivity.failures if connectivity else []
    conflicts = connectivity.conflicts if connectivity else []
    if not program.syntax.faults and not p.without(p.WARNINGS, problems):
        return Findings(problems, failures, conflicts)
    conflicts = [one for one in conflicts if not _repeats_a_type_error(one)]
    if (failures or conflicts) and (unknown := p.only({p.UnknownEffect}, program.main_problems)):
        first = min(span_of(text, one.site)[0] for one in unknown)
        failures = [one for one in failures if span_of(text, one.site)[0] < first]
        conflicts = [one for one in conflicts if span_of(text, one.site)[1] < first]
    echoes = {*_syntax_echoes(program, problems), *_occupancy_echoes(program, problems)}
    if p.only({p.UnreadImport}, problems):  # It may be what would define them.
        echoes.update(p.only({p.UnknownFunction}, problems))
    return Findings(list(filterfalse(echoes.__contains__, problems)), failures, conflicts)


def _repeats_a_type_error(conflict: Conflict) -> bool:
    clash = conflict.sharing.clash
    return clash is not None and clash.proof is Proof.OWNERSHIP


def _syntax_echoes(program: TypedProgram, problems: list[p.Problem]) -> Iterator[p.Problem]:
    slips = {(fault.start, fault.end) for fault in program.syntax.faults}
    is_unparsed = map(not_, map(attrgetter("site.statement.is_final"), problems))
    for problem in compress(problems, is_unparsed):
        if span_of(program.syntax.source, problem.site) in slips:
            yield problem


def _occupancy_echoes(program: TypedProgram, problems: list[p.Problem]) -> Iterator[p.Problem]:
    """Complaints about a qubit that a mismatch already names, or that may have been freed."""
    complaints = p.only({p.LeakedQubit, p.LocationOccupied}, problems)
    mismatches = p.only({p.BranchMismatch, p.LoopMismatch}, problems)
    unknown = p.only({p.UnknownEffect}, program.problems)
    if not (complaints and (mismatches or unknown)):
        return
    text = program.syntax.source
    mismatched = {one.allocation for mismatch in mismatches for one in mismatch.differences}
    unknown_ends = sorted(span_of(text, one.site)[1] for one in unknown)

    def has_unknown_effect(start: int, end: int) -> bool:
        return bisect_left(unknown_ends, start) < bisect_right(unknown_ends, end)

    def may_be_freed(allocation: Site, later: Site, counts_later: bool) -> bool:
        first, last = allocation.statement.segment, later.statement.segment
        assert first is not None and last is not None
        # Segments are far quicker to place than sites, and rule out most.
        if not has_unknown_effect(first.offset(), last.offset() + last.length):
            return False
        start, end = span_of(text, later)
        return has_unknown_effect(span_of(text, allocation)[1], end if counts_later else start)

    for problem in complaints:
        if isinstance(problem, p.LocationOccupied):
            if may_be_freed(problem.allocation, problem.site, False):
                yield problem
        elif problem.site in mismatched or may_be_freed(
            problem.site, problem.scope or problem.shadowed_by, True
        ):
            yield problem
