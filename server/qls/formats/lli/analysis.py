"""One file of liblsqecc's instructions: text in, diagnostics out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import merge
from itertools import islice

from qls.analysis.document import Analysis, Analyzer, Progress, Verdict
from qls.arch.errors import ArchError
from qls.arch.graph import Lattice
from qls.arch.resolve import ArchResolver
from qls.base.limits import LimitError
from qls.base.lines import LineIndex
from qls.formats.lli import caveats as lli_caveats
from qls.formats.lli.cells import Layout
from qls.formats.lli.digest import Digest
from qls.formats.lli.events import Listener, Trouble
from qls.formats.lli.layout import choose_layout
from qls.formats.lli.messages import Scene
from qls.formats.lli.parser import Inference, Instructions
from qls.formats.lli.replay import Replay
from qls.formats.lli.transcript import Transcript, Translation
from qls.reporting.codes import CODES
from qls.reporting.diagnostic import Diagnostic
from qls.reporting.typing_messages import span_of

# The slicer stops at the first, and a wrong layout can make one of every line.
MAX_LISTED_ERRORS = 1000
_LINES_PER_STEP = 4096
_WORST_FIRST: tuple[Verdict, ...] = ("error", "unsafe", "unchecked", "safe")
# With no layout no patch finds a cell, and only the ids are checked.
_NO_LAYOUT = Layout(Lattice(1, 1, b"r"))


def _unwatched(fraction: float) -> None:
    pass


class LliAnalyzer:
    """Each analysis takes over parts of the one before, which is then no longer valid."""

    def __init__(self) -> None:
        self._digest_analyzer = Analyzer()
        self._translation_analyzer = Analyzer()
        self._layout = _NO_LAYOUT

    def analyze(
        self, text: str, resolver: ArchResolver, progress: Progress | None = None
    ) -> LliAnalysis:
        """`progress` gets a fraction now and then. It may raise."""
        report = progress or _unwatched
        instructions = Instructions(LineIndex(text), lambda fraction: report(0.4 * fraction))
        analysis = LliAnalysis(instructions, self._translation_analyzer)
        starts_soundly = 0 <= instructions.first_line < len(instructions.forms)
        if starts_soundly and self._find_layout(analysis, resolver):
            analysis.check(self._digest_analyzer, lambda fraction: report(0.4 + 0.6 * fraction))
        return analysis

    def _find_layout(self, analysis: LliAnalysis, resolver: ArchResolver) -> bool:
        """Whether the check can go on, which it can with no layout but not with a faulty one."""
        try:
            found = choose_layout(resolver, len(analysis.qubits))
        except (ArchError, LimitError) as error:
            analysis.caveats.append(lli_caveats.bad_layout(analysis, error))
            return False
        if found is None:
            analysis.caveats.append(lli_caveats.no_layout(analysis, resolver.program_path))
            return True
        if found is not self._layout.source:
            self._layout = Layout(found)
        analysis.layout, analysis.architecture = self._layout, self._layout.graph
        return True


class LliAnalysis:
    """`caveats` say what was not checked, or was assumed."""

    def __init__(self, instructions: Instructions, translation_analyzer: Analyzer) -> None:
        self.instructions = instructions
        self.lines = instructions.lines
        self.text = self.lines.text
        self.inference: Inference | None = None
        self.qubits: Sequence[int] = instructions.declared or ()
        if instructions.declared is None:
            self.inference = instructions.infer_qubits()
            self.qubits = range(self.inference.qubit_count)
        self.layout = _NO_LAYOUT
        self.architecture: Lattice | None = None
        self.caveats: list[Diagnostic] = []
        self.checked_lines = 0
        self._translation_analyzer = translation_analyzer
        self._solver_verdict: Verdict = "unchecked"
        self._errors: dict[Trouble | None, Sequence[int]] = {}  # lines; None is for the solver's
        self._replay: Replay | None = None
        self._transcribed: Translation | None = None
        self._translation: Analysis | None = None

    def check(self, analyzer: Analyzer, progress: Progress) -> None:
        digest = Digest()
        self.checked_lines = len(self.instructions.forms)
        self._replay_all(digest, lambda part: progress(0.7 * part))
        self._errors = {kind: digest.troubles[kind] for kind in (Trouble.ABSENT, Trouble.REPEATED)}
        if self.architecture is None:
            return
        resolver = ArchResolver(None, self.architecture)
        solved = analyzer.analyze(digest.text(), resolver, lambda part: progress(0.7 + 0.3 * part))
        self._solver_verdict = solved.verdict
        starts = (span_of(solved.text, failure.site)[0] for failure in solved.failures)
        self._errors[None] = digest.lines_behind({solved.lines.position(at)[0] for at in starts})
        self._errors[Trouble.NO_CELL] = digest.troubles[Trouble.NO_CELL]
        self.caveats += lli_caveats.of_placement(self, digest.troubles)

    @property
    def verdict(self) -> Verdict:
        found = {CODES[one.code].verdict for one in (*self.instructions.faults, *self.caveats)}
        found.add(self._solver_verdict)
        for kind, lines in self._errors.items():
            if lines:
                found.add("unsafe" if kind in (None, Trouble.NO_CELL) else "error")
        return next(verdict for verdict in _WORST_FIRST if verdict in found)

    @property
    def diagnostic_count(self) -> int:
        errors = min(self._error_count, MAX_LISTED_ERRORS + 1)
        return len(self.caveats) + len(self.instructions.faults) + errors

    def diagnostics(self, limit: int | None = None, pictures: bool = False) -> list[Diagnostic]:
        """In the order of the text."""
        room = self.diagnostic_count if limit is None else limit
        found = [*self.caveats, *self.instructions.faults][:room]
        found += islice(self._described_errors(pictures), room - len(found))
        return sorted(found, key=lambda diagnostic: diagnostic.start)

    def scene(self, line: int) -> Scene:
        """The chip before a line, until the next is asked for. Going forwards is quickest."""
        if self._replay is None or self._replay.line > line:
            self._replay = self.new_replay(Listener())
        self._replay.advance_to(line)
        return Scene(self.instructions, self._replay)

    def new_replay(self, listener: Listener) -> Replay:
        return Replay(self.instructions, self.qubits, self.layout, listener)

    def transcribe(
        self, heading: str, is_on_grid: bool, progress: Progress = _unwatched
    ) -> Translation:
        transcript = Transcript(self.layout, is_on_grid)
        if self.architecture is not None:
            self._replay_all(transcript, progress)
        return transcript.finish(heading)

    def translation(self, progress: Progress = _unwatched) -> Analysis:
        """Of every instruction as Q_LS. It is made on first use, as the verdict needs less."""
        if self._translation is None:
            text, resolver = self._transcript(progress).text, ArchResolver(None, self.architecture)
            self._translation = self._translation_analyzer.analyze(text, resolver, progress)
        return self._translation

    def to_translation(self, offset: int) -> int:
        """The start of the first statement for the line at `offset`, or else of the next."""
        return self._transcript().offset_of(self.lines.position(offset)[0])

    def from_translation(self, offset: int) -> int:
        """The start of the line behind the statement at `offset`."""
        line = self._transcript().line_at(offset)
        return self.lines.line_start(max(line, self.instructions.first_line))

    def _transcript(self, progress: Progress = _unwatched) -> Translation:
        if self._transcribed is None:
            heading = "" if self.architecture is None else 'arch "layout" with boundaries;'
            self._transcribed = self.transcribe(heading, is_on_grid=False, progress=progress)
        return self._transcribed

    def _replay_all(self, listener: Listener, progress: Progress) -> None:
        replay, count = self.new_replay(listener), len(self.instructions.forms)
        while replay.line < count:
            replay.advance_to(replay.line + _LINES_PER_STEP)
            progress(replay.line / count)

    @property
    def _error_count(self) -> int:
        return sum(map(len, self._errors.values()))

    def _described_errors(self, pictures: bool) -> Iterator[Diagnostic]:
        streams = [_tagged(lines, kind) for kind, lines in self._errors.items()]
        for index, (line, kind) in enumerate(merge(*streams, key=lambda pair: pair[0])):
            if index == MAX_LISTED_ERRORS:
                yield lli_caveats.unlisted(self, line, self._error_count - index)
                return
            yield self.scene(line).describe(kind, pictures)


def _tagged(lines: Sequence[int], kind: Trouble | None) -> Iterator[tuple[int, Trouble | None]]:
    return ((line, kind) for line in lines)
