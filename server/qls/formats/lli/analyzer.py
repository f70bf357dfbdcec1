"""Settles the chip for a file of liblsqecc's instructions, and checks them on it."""

from __future__ import annotations

from collections.abc import Sequence

from qls.analysis.document import Analyzer, Progress
from qls.arch.errors import ArchError
from qls.arch.graph import Lattice
from qls.arch.resolve import ArchResolver
from qls.base.limits import LimitError
from qls.base.lines import LineIndex
from qls.connectivity.checker import ConnectivityChecker
from qls.formats.interface import Options
from qls.formats.lli import obstacles, syntax
from qls.formats.lli.analysis import NO_LAYOUT, LliAnalysis, unwatched
from qls.formats.lli.cells import Layout
from qls.formats.lli.layout import choose_layout, fit_layout, slot_count
from qls.formats.lli.parser import Instructions
from qls.formats.lli.qubits import PatchIds
from qls.formats.lli.settings import Settings
from qls.formats.lli.spelling import spelling_warnings
from qls.reporting.words import counted

# The lines and qubits that may be replayed in all, to try more than two counts of qubits.
MAX_RECOUNT_STEPS = 200_000


class LliAnalyzer:
    """The option `qubits` is the user's word on a file that declares no qubits."""

    def __init__(self, options: Options | None = None) -> None:
        self._options = options or {}
        self._settings = Settings()
        self._checker = ConnectivityChecker()
        self._translation_analyzer = Analyzer()
        self._layout = NO_LAYOUT

    def analyze(
        self, text: str, resolver: ArchResolver, progress: Progress | None = None
    ) -> LliAnalysis:
        report = progress or unwatched
        instructions = Instructions(LineIndex(text), lambda fraction: report(0.4 * fraction))
        declared, given = instructions.declared, self._options.get("qubits")
        ids = PatchIds(instructions) if declared is None and given is None else None
        qubits = declared or range(ids.used_count if ids else given or 0)
        analysis = LliAnalysis(instructions, qubits, ids, self._translation_analyzer)
        if not 0 <= instructions.first_line < len(instructions.forms):
            return analysis
        if declared and given not in (None, len(declared)):
            analysis.obstacles.append(obstacles.contradicted_count(analysis, given or 0))
            return analysis
        try:
            found, settings = choose_layout(resolver, self._options)
        except (ArchError, LimitError) as error:
            analysis.obstacles.append(obstacles.bad_layout(analysis, error))
            return analysis
        # Without `--local` the slicer refuses Bell instructions.
        is_local = settings.local or not syntax.BELL.isdisjoint(instructions.operations)
        self._settings = settings._replace(local=is_local)
        if ids is None or found is None:
            self._check(analysis, found, report)
        else:
            counts = ids.counts_to_check(None if isinstance(found, str) else slot_count(found))
            analysis = self._check_each(analysis, counts, found, report)
            is_endless = found == "edpc" and settings.condensed and ids.first_new is None
            if is_endless and syntax.MERGE in instructions.operations and not analysis.obstacles:
                analysis.withdraw_verdict("each number puts them on other cells")
        if found is None and not analysis.obstacles:
            analysis.obstacles.append(obstacles.no_layout(analysis, resolver.program_path))
        if not instructions.faults:
            path = found.path if isinstance(found, Lattice) else None
            analysis.warnings += spelling_warnings(instructions, resolver, path)
        return analysis

    def _check_each(
        self, blank: LliAnalysis, counts: Sequence[int], found: Lattice | str, progress: Progress
    ) -> LliAnalysis:
        """With the first count of qubits, unless another has a different verdict."""
        first = self._check(blank.with_qubits(counts[0]), found, progress)
        if len(counts) == 1 or first.verdict not in ("safe", "unsafe"):
            return first
        steps = 0
        for tried, count in enumerate(counts[1:], 1):
            steps += len(first.instructions.forms) + count
            if tried > 1 and steps > MAX_RECOUNT_STEPS:
                first.withdraw_verdict("there are too many possibilities to check them all")
                return first
            other = self._check(blank.with_qubits(count), found, progress)
            if other.verdict != first.verdict:
                shown, rest = (first, other) if first.verdict == "unsafe" else (other, first)
                effect = "gets stuck here" if shown.verdict == "unsafe" else "is unchecked"
                shown.withdraw_verdict(
                    f"it {effect} with {counted(len(shown.qubits), 'qubit')} "
                    f"but is {rest.verdict} with {len(rest.qubits):,}"
                )
                return shown
        return first

    def _check(
        self, analysis: LliAnalysis, found: Lattice | str | None, progress: Progress
    ) -> LliAnalysis:
        try:
            lattice = fit_layout(found, len(analysis.qubits), self._settings)
        except (ArchError, LimitError) as error:
            analysis.obstacles.append(obstacles.too_many_qubits(analysis, error))
            return analysis
        if lattice is not None:
            if lattice is not self._layout.source or self._settings != self._layout.settings:
                self._layout = Layout(lattice, self._settings)
            analysis.layout, analysis.architecture = self._layout, self._layout.graph
        analysis.check(self._checker, lambda fraction: progress(0.4 + 0.6 * fraction))
        return analysis
