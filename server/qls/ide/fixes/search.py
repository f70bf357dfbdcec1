"""Quick fixes. The other modules only propose them; a recheck decides which are offered."""

from __future__ import annotations

from collections import deque
from typing import NamedTuple
from weakref import WeakKeyDictionary

from qls.analysis.document import Analysis
from qls.arch.resolve import ArchResolver
from qls.base.effort import Checkpoint, carry_on
from qls.connectivity.solve.findings import Conflict, Failure
from qls.ide.fixes.arch import arch_lines
from qls.ide.fixes.conflicts import conflict_remedies, run_after_block
from qls.ide.fixes.edits import Edit, Fix, Remedy
from qls.ide.fixes.frees import free_leaked, free_unbalanced
from qls.ide.fixes.imports import import_standard
from qls.ide.fixes.merges import merge_remedies
from qls.ide.fixes.parameters import add_location_parameters, complete_call
from qls.ide.fixes.proofs import Cause, Finding, Prover, extent_of, findings_of
from qls.ide.fixes.spelling import mend_syntax, respell_name
from qls.reporting.diagnostic import Diagnostic
from qls.syntax.positions import statements_between
from qls.syntax.recovery.faults import SyntaxFault
from qls.types import problems as p

MOST_ERRORS = 3
# Rechecks for one error. Twice as many are allowed while no fix has been found.
MOST_RECHECKS = 60
FEWEST_RECHECKS = 3
# What the rechecks for one error may cost, in lines of the program and locations of the graph.
_WORK = 60_000
# A selection, or a line, may be as long as the file.
_REACH = 20_000

_MEMOS: WeakKeyDictionary[Analysis, _Memo] = WeakKeyDictionary()


def quick_fixes(
    analysis: Analysis,
    start: int,
    end: int,
    resolver: ArchResolver,
    checkpoint: Checkpoint = carry_on,
) -> list[Offer]:
    """Finds fixes for the errors on the lines of `start..end`, the nearest error first."""
    memo = _MEMOS.setdefault(analysis, _Memo({}, {}))
    offers: dict[object, Offer] = {}
    for cause in _causes_near(analysis, start, end):
        findings = findings_of(analysis, cause)
        is_about_graph = isinstance(cause, Diagnostic)
        if findings not in memo.fixes:
            # Grids that are only tried must not push the real graphs out of the loader's cache.
            graphs = resolver.with_own_cache() if is_about_graph else resolver
            prover = Prover(analysis, cause, graphs, checkpoint)
            remedies = _remedies(analysis, cause, prover, checkpoint)
            verdicts = memo.verdicts.setdefault(findings, {})
            memo.fixes[findings] = _first_proved(remedies, prover, verdicts, _allowance(analysis))
        for rank, fix in enumerate(memo.fixes[findings]):
            # The chip is the user's to choose: one on which the program works is only a guess.
            offer = Offer(fix, findings[0].starts[0], rank == 0 and not is_about_graph)
            offers.setdefault(fix.edits, offer)
    return list(offers.values())


class Offer(NamedTuple):
    fix: Fix
    error_start: int
    is_preferred: bool


class _Memo(NamedTuple):
    """Editors ask at each move of the cursor, and a search that was interrupted starts again."""

    fixes: dict[tuple[Finding, ...], list[Fix]]
    verdicts: dict[tuple[Finding, ...], dict[tuple[Edit, ...], bool]]


def _causes_near(analysis: Analysis, start: int, end: int) -> list[Cause]:
    text, lines = analysis.text, analysis.lines
    first = max(lines.line_start(lines.position(start)[0]), start - _REACH)
    last = min(lines.line_end(lines.position(end)[0]), start + _REACH)
    selected = statements_between(text, analysis.syntax.root, first, last)
    statements = {placed.statement for placed in selected}
    causes: list[Cause] = [*analysis.obstacles, *analysis.syntax.faults]
    causes += [one for one in analysis.problems if one.site.statement in statements]
    causes += [one for one in analysis.failures if one.site.statement in statements]
    causes += [one for one in analysis.conflicts if one.site.statement in statements]
    ranked = []
    for cause in causes:
        cause_start, cause_end = extent_of(text, cause)
        if cause_start <= last and cause_end >= first:
            distance = max(cause_start - end, start - cause_end, 0)
            ranked.append(((distance, cause_end - cause_start), cause))
    return [cause for _, cause in sorted(ranked, key=lambda pair: pair[0])[:MOST_ERRORS]]


def _remedies(
    analysis: Analysis, cause: Cause, prover: Prover, checkpoint: Checkpoint
) -> list[Remedy]:
    match cause:
        case Failure():
            return merge_remedies(analysis, cause, checkpoint)
        case Conflict():
            return conflict_remedies(analysis, cause, prover, checkpoint)
        case p.ParConflict():
            return [run_after_block(analysis, cause.site)]
        case SyntaxFault():
            return [mend_syntax(analysis, cause)]
        case p.UnknownLocation(is_in_function=True):
            additions = add_location_parameters(analysis, cause, checkpoint)
            return [respell_name(analysis, cause), additions]
        case p.UnknownFunction():
            return [import_standard(analysis, cause, prover), respell_name(analysis, cause)]
        case p.UnknownName() | p.UnknownLocation():
            return [respell_name(analysis, cause)]
        case p.WrongCount(noun="location"):
            return [complete_call(analysis, cause)]
        case p.BranchMismatch() | p.LoopMismatch():
            return [free_unbalanced(analysis, cause)]
        case p.LeakedQubit():
            return [free_leaked(analysis, cause)]
        case Diagnostic(code="no-arch"):
            return [arch_lines(analysis)]
    return []


def _first_proved(
    remedies: list[Remedy], prover: Prover, verdicts: dict[tuple[Edit, ...], bool], allowed: int
) -> list[Fix]:
    """Remedies take turns, so that a hopeless one cannot use up the rechecks."""
    proved: dict[int, Fix] = {}
    waiting = deque(enumerate(remedies))
    rechecks = 0
    while waiting and rechecks < (allowed if proved else 2 * allowed):
        rank, remedy = waiting.popleft()
        if (fix := next(remedy, None)) is not None:
            rechecks += 1
            if fix.edits not in verdicts:
                verdicts[fix.edits] = prover.proves(fix)
            if verdicts[fix.edits]:
                proved[rank] = fix
            else:
                waiting.append((rank, remedy))
    return [proved[rank] for rank in sorted(proved)]


def _allowance(analysis: Analysis) -> int:
    # A generated program may be all on one line.
    size = max(analysis.lines.line_count, len(analysis.text) // 40)
    size += analysis.architecture.size if analysis.architecture else 0
    return max(FEWEST_RECHECKS, min(MOST_RECHECKS, _WORK // size))
