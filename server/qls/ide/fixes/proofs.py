"""Proves a fix by checking the program with the fix made."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from qls.analysis.document import Analysis
from qls.arch.resolve import ArchResolver
from qls.base.effort import Checkpoint
from qls.connectivity.failures import Failure
from qls.ide.fixes.edits import Edit, Fix, applied
from qls.reporting.diagnostic import Diagnostic
from qls.reporting.typing_messages import span_of
from qls.syntax.recovery.faults import SyntaxFault
from qls.types.model import Site
from qls.types.problems import WARNINGS, Problem

Cause = Diagnostic | SyntaxFault | Problem | Failure

# All the text between two edits is parsed again, unless they are made one after the other.
_FAR_APART = 20_000
_MOST_STAGES = 16


class Prover:
    def __init__(
        self, analysis: Analysis, target: Finding, resolver: ArchResolver, checkpoint: Checkpoint
    ) -> None:
        self._target = target
        self._analysis = analysis
        self._resolver = resolver
        self._checkpoint = checkpoint

    def proves(self, fix: Fix) -> bool:
        """Whether the target goes and no new error comes."""
        if any(one.end > other.start for one, other in pairwise(fix.edits)):
            return False
        self._checkpoint()
        shift = _Shift(fix.edits)
        tolerated = set(map(shift.finding, self._errors))
        unwanted = shift.finding(self._target)
        texts = _stages(self._analysis.text, fix.edits)
        with self._analysis.trial(texts, self._resolver, lambda _: self._checkpoint()) as fixed:
            for cause, finding in self._findings(fixed):
                if finding == unwanted or not (finding in tolerated or isinstance(cause, WARNINGS)):
                    return False
        return True

    @cached_property
    def _errors(self) -> list[Finding]:
        findings = self._findings(self._analysis)
        return [finding for cause, finding in findings if not isinstance(cause, WARNINGS)]

    def _findings(self, analysis: Analysis) -> Iterator[tuple[Cause, Finding]]:
        causes: list[Cause] = [*analysis.obstacles, *analysis.syntax.faults]
        for cause in (*causes, *analysis.problems, *analysis.failures):
            self._checkpoint()
            yield cause, finding_of(analysis.text, cause)


class Finding(NamedTuple):
    """What tells an error from the others, in a form that can be followed through an edit."""

    kind: str
    start: int
    # A call can lead to several failing merges.
    merge_start: int = -1


def finding_of(text: str, cause: Cause) -> Finding:
    start = extent_of(text, cause)[0]
    if isinstance(cause, Failure) and cause.outer_call is not None:
        merge = Site(cause.merge.statement, cause.merge.node)
        return Finding("call", start, span_of(text, merge)[0])
    return Finding(cause.code if isinstance(cause, Diagnostic) else type(cause).__name__, start)


def extent_of(text: str, cause: Cause) -> tuple[int, int]:
    if isinstance(cause, (Problem, Failure)):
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
        return Finding(old.kind, self._offset(old.start), self._offset(old.merge_start))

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
