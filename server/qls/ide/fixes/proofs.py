"""Proves a fix by checking the program with the fix made."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from contextlib import AbstractContextManager
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from qls.analysis.document import Analysis
from qls.arch.resolve import ArchResolver
from qls.base.effort import Checkpoint
from qls.connectivity.solve.findings import Conflict, Failure
from qls.ide.fixes.edits import Edit, Fix, applied
from qls.reporting.diagnostic import Diagnostic
from qls.reporting.places import span_in_its_file
from qls.reporting.typing_messages import span_of
from qls.syntax.recovery.faults import SyntaxFault
from qls.types import problems as p
from qls.types.model import Site

Cause = Diagnostic | SyntaxFault | p.Problem | Failure | Conflict

# All the text between two edits is parsed again, unless they are made one after the other.
_FAR_APART = 20_000
_MOST_STAGES = 16


class Prover:
    def __init__(
        self,
        analysis: Analysis,
        target: Cause | None,
        resolver: ArchResolver,
        checkpoint: Checkpoint,
    ) -> None:
        self._target = () if target is None else findings_of(analysis, target)
        self._analysis = analysis
        self._resolver = resolver
        self._checkpoint = checkpoint

    def proves(self, fix: Fix) -> bool:
        """Whether the target goes, and each error that is left was there before."""
        if any(one.end > other.start for one, other in pairwise(fix.edits)):
            return False
        self._checkpoint()
        shift = _Shift(fix.edits)
        # An old error excuses only one that looks like it.
        tolerated = Counter(map(shift.finding, self._errors))
        unwanted = set(map(shift.finding, self._target))
        with self.trial(fix.edits) as fixed:
            for finding, is_error in self._findings(fixed):
                is_uncovered = fix.uncovers and finding.kind[0] not in (SyntaxFault, p.ImportClash)
                tolerated[finding] -= is_error and not is_uncovered
                if finding in unwanted or tolerated[finding] < 0:
                    return False
        return True

    def trial(self, edits: tuple[Edit, ...]) -> AbstractContextManager[Analysis]:
        texts = _stages(self._analysis.text, edits)
        return self._analysis.trial(texts, self._resolver, lambda _: self._checkpoint())

    @cached_property
    def _errors(self) -> list[Finding]:
        return [finding for finding, is_error in self._findings(self._analysis) if is_error]

    def _findings(self, analysis: Analysis) -> Iterator[tuple[Finding, bool]]:
        causes: list[Cause] = [*analysis.obstacles, *analysis.syntax.faults]
        for cause in (*causes, *analysis.problems, *analysis.failures, *analysis.conflicts):
            self._checkpoint()
            for finding in findings_of(analysis, cause):
                yield finding, not isinstance(cause, p.WARNINGS)


class Finding(NamedTuple):
    """One thing that is wrong, in a form that can be followed through an edit."""

    # Tells it from the others at its place. It holds no location, since a fix may move a qubit.
    kind: tuple[object, ...]
    # Its own start, and then that of its merge: a call can lead to several that fail.
    starts: tuple[int, ...]


def findings_of(analysis: Analysis, cause: Cause) -> tuple[Finding, ...]:
    """A mismatch has one for each qubit, so that a fix cannot add to it unseen."""
    starts = [extent_of(analysis.text, cause)[0]]
    details: list[object] = [None]
    inner: Site | None = None
    match cause:
        case Failure(merge=merge):
            # Without its `via`, a merge that still fails at another call has another error.
            details = [merge.via is None]
            inner = Site(merge.statement, merge.node)
        case Conflict(par=par):
            details = [cause.sharing.clash is None]
            inner = Site(par.statement, par.node)
        case p.LoopMismatch():
            details = [(cause.part, one.kind, one.name) for one in cause.differences]
        case p.BranchMismatch():
            details = [(one.kind, one.name) for one in cause.differences]
        case (
            Diagnostic(code=detail)
            | p.LocationOccupied(holder=detail)
            | p.WrongCount(noun=detail)
            | p.WrongType(found=detail)
        ):
            details = [detail]
    if inner is not None:
        start = span_in_its_file(analysis.program, inner)[0]
        if library := analysis.program.imports.library_of(inner.statement):
            details = [(details[0], library.identity, start)]  # No edit moves it.
        else:
            starts.append(start)
    return tuple(Finding((type(cause), detail), tuple(starts)) for detail in details)


def extent_of(text: str, cause: Cause) -> tuple[int, int]:
    if isinstance(cause, (p.Problem, Failure, Conflict)):
        return span_of(text, cause.site)
    return cause.start, cause.end


class _Shift:
    """Where an offset is after the edits. One in replaced text goes to the replacement's start."""

    def __init__(self, edits: tuple[Edit, ...]) -> None:
        self._edits = edits
        self._ends = [edit.end for edit in edits]
        growths = (len(edit.text) - (edit.end - edit.start) for edit in edits)
        self._growths = list(accumulate(growths, initial=0))

    def finding(self, old: Finding) -> Finding:
        return Finding(old.kind, tuple(map(self._offset, old.starts)))

    def _offset(self, offset: int) -> int:
        passed = bisect_right(self._ends, offset)
        if passed < len(self._edits):
            offset = min(offset, self._edits[passed].start)
        return offset + self._growths[passed]


def _stages(text: str, edits: tuple[Edit, ...]) -> list[str]:
    counts = [n for n in range(1, len(edits)) if edits[n].start - edits[n - 1].end > _FAR_APART]
    if len(counts) >= _MOST_STAGES:
        counts = []
    return [applied(text, edits[:count]) for count in (*counts, len(edits))]
