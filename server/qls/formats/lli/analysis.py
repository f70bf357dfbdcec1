"""liblsqecc's instructions on one chip: their verdict, diagnostics and translation."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from heapq import merge
from itertools import islice

from qls.analysis.document import Analysis, Analyzer, Progress, Verdict
from qls.arch.graph import Lattice
from qls.arch.resolve import ArchResolver
from qls.connectivity.checker import ConnectivityChecker
from qls.formats.interface import ForeignAnalysis, Hover, Insertion
from qls.formats.lli import obstacles
from qls.formats.lli.cells import Layout
from qls.formats.lli.choices import Choices, Failure
from qls.formats.lli.events import Listener, Trouble
from qls.formats.lli.hover import hover
from qls.formats.lli.messages import Scene
from qls.formats.lli.parser import Instructions
from qls.formats.lli.qubits import PatchIds
from qls.formats.lli.replay import Replay
from qls.formats.lli.settings import Settings
from qls.formats.lli.syntax import declaration
from qls.formats.lli.translation import Translation, TranslationWriter
from qls.reporting.codes import CODES
from qls.reporting.diagnostic import Diagnostic
from qls.reporting.words import counted

# The slicer stops at the first, and a wrong layout can make one of every line.
MAX_LISTED_ERRORS = 1000
_MOST_FIXES = 8
_LINES_PER_STEP = 4096
_WORST_FIRST: tuple[Verdict, ...] = ("error", "unsafe", "unchecked", "safe")
# With no layout no patch finds a cell, and only the ids are checked.
NO_LAYOUT = Layout(Lattice(1, 1, b"r"), Settings())


def unwatched(fraction: float) -> None:
    pass


class LliAnalysis(ForeignAnalysis):
    """The instructions with one set of qubits. `ids` is None unless those had to be inferred, and
    `obstacles` are the reasons why not everything was checked."""

    def __init__(
        self,
        instructions: Instructions,
        qubits: Sequence[int],
        ids: PatchIds | None,
        translation_analyzer: Analyzer,
    ) -> None:
        self.instructions = instructions
        self.lines = instructions.lines
        self.text = self.lines.text
        self.qubits = qubits
        self.ids = ids
        self.layout = NO_LAYOUT
        self.architecture = None
        self.obstacles: list[Diagnostic] = []
        self.warnings: list[Diagnostic] = []
        self.failures: list[Failure] = []
        self.unsure_lines: set[int] = set()  # those whose new patch may go to several cells
        self._checked_lines = 0
        self._translation_analyzer = translation_analyzer
        self._misuses: dict[Trouble, Sequence[int]] = {}  # their lines
        self._replay: Replay | None = None
        self._written: Translation | None = None
        self._translation: Analysis | None = None

    def with_qubits(self, count: int) -> LliAnalysis:
        return LliAnalysis(self.instructions, range(count), self.ids, self._translation_analyzer)

    def check(self, checker: ConnectivityChecker, progress: Progress) -> None:
        choices = Choices(self.instructions, self.layout)
        self._checked_lines = len(self.instructions.forms)
        self._replay_all(choices, lambda part: progress(0.9 * part))
        self._misuses = dict(choices.misuses)
        if self.architecture is not None:
            self.failures = choices.failures(checker, lambda: progress(0.9))
            self.unsure_lines = choices.unsure_lines
            if choices.doubt:
                self.obstacles.append(obstacles.doubted(self, *choices.doubt))

    def withdraw_verdict(self, reason: str) -> None:
        """For one that holds with these qubits, but may not with others that the file allows."""
        certain = (one.line for one in self.failures if one.is_certain)
        line = next(certain, self.instructions.first_line)
        self.obstacles.append(obstacles.open_count(self, line, reason))
        self.failures = []

    @property
    def verdict(self) -> Verdict:
        found = {CODES[one.code].verdict for one in (*self.instructions.faults, *self.obstacles)}
        if any(self._misuses.values()):
            found.add("error")
        if any(one.is_certain for one in self.failures):
            found.add("unsafe")
        found.add("safe" if self._checked_lines and not self.failures else "unchecked")
        return next(verdict for verdict in _WORST_FIRST if verdict in found)

    @property
    def diagnostic_count(self) -> int:
        errors = min(self._error_count, MAX_LISTED_ERRORS + 1)
        return len(self.obstacles) + len(self.instructions.faults) + errors + len(self.warnings)

    def diagnostics(self, limit: int | None = None, pictures: bool = False) -> list[Diagnostic]:
        room = self.diagnostic_count if limit is None else limit
        found = [*self.obstacles, *self.instructions.faults][:room]
        found += islice(self._described_errors(pictures), room - len(found))
        found += self.warnings[: room - len(found)]
        return sorted(found, key=lambda diagnostic: diagnostic.start)

    def hover(self, offset: int) -> Hover | None:
        return hover(self, offset) if self.lines.position(offset)[0] < self._checked_lines else None

    def fixes(self, start: int, end: int) -> list[Insertion]:
        """Only the user knows how many qubits there are, so the lowest few counts are offered."""
        found = next((one for one in self.obstacles if one.code == "assumption"), None)
        if found is None or found.end < start or end < found.start:
            return []
        at = self.lines.line_start(self.instructions.first_line)
        return (
            [
                Insertion(f"Declare {counted(count, 'qubit')}", at, declaration(count), found.start)
                for count in self.ids.possible_counts(self.layout.slots)[:_MOST_FIXES]
                if count
            ]
            if self.ids
            else []
        )

    def scene(self, line: int) -> Scene:
        """The chip before a line, until the next is asked for. Going forwards is quickest."""
        if self._replay is None or self._replay.line > line:
            self._replay = self.new_replay(Listener())
        self._replay.advance_to(line)
        return Scene(self.instructions, self._replay)

    def new_replay(self, listener: Listener) -> Replay:
        return Replay(self.instructions, self.qubits, self.layout, listener)

    def write_translation(
        self, heading: str, is_on_grid: bool, progress: Progress | None = None
    ) -> Translation:
        writer = TranslationWriter(self.layout, is_on_grid)
        if self.architecture is not None:
            self._replay_all(writer, progress or unwatched)
        return writer.finish(heading)

    def translation(self, progress: Progress | None = None) -> Analysis:
        if self._translation is None:
            text, resolver = (
                self._translated_text(progress).text,
                ArchResolver(None, self.architecture),
            )
            self._translation = self._translation_analyzer.analyze(text, resolver, progress)
        return self._translation

    def instruction_at(self, offset: int) -> tuple[int, int]:
        line = self.lines.position(offset)[0]
        return self.lines.line_start(line), self.lines.line_end(line)

    def to_translation(self, offset: int) -> tuple[int, int]:
        line, written = self.lines.position(offset)[0], self._translated_text()
        is_last = line + 1 == self.lines.line_count
        end = len(written.text) if is_last else written.offset_of(line + 1)
        return written.offset_of(line), end

    def from_translation(self, offset: int) -> int:
        line = self._translated_text().line_at(offset)
        return self.lines.line_start(max(line, self.instructions.first_line))

    def _translated_text(self, progress: Progress | None = None) -> Translation:
        if self._written is None:
            heading = "" if self.architecture is None else 'arch "layout" with boundaries;'
            self._written = self.write_translation(heading, is_on_grid=False, progress=progress)
        return self._written

    def _replay_all(self, listener: Listener, progress: Progress) -> None:
        replay, count = self.new_replay(listener), len(self.instructions.forms)
        while replay.line < count:
            replay.advance_to(replay.line + _LINES_PER_STEP)
            progress(replay.line / count)

    @property
    def _error_count(self) -> int:
        return sum(map(len, self._misuses.values())) + len(self.failures)

    def _described_errors(self, pictures: bool) -> Iterator[Diagnostic]:
        misuses = [
            [Failure(line, kind, True, False, {}) for line in lines[: MAX_LISTED_ERRORS + 1]]
            for kind, lines in self._misuses.items()
        ]
        for index, failure in enumerate(merge(*misuses, self.failures, key=lambda one: one.line)):
            if index == MAX_LISTED_ERRORS:
                yield obstacles.unlisted(self, failure.line, self._error_count - index)
                return
            scene = self.scene(failure.line).moved(failure.cells)
            found = scene.describe(failure.kind, failure.is_crowded, pictures)
            yield found if failure.kind in self._misuses else self._qualified(found, failure)

    def _qualified(self, found: Diagnostic, failure: Failure) -> Diagnostic:
        """A stuck instruction's error, with what it rests on."""
        if not failure.is_certain:
            title = f"with some timings of the slicer, {found.title}"
            found = replace(found, code="timing", title=title)
        notes, ids = [found.help], self.ids
        if failure.is_certain and failure.cells:
            notes.append("timing may choose other cells, but no choice gets past this line")
        if ids and len(self.qubits) > ids.used_count:
            notes.append(
                f"new patches start at {ids.first_new}, so the qubits are 0 to "
                f"{len(self.qubits) - 1}, used or not; `--qubits N` gives another count"
            )
        if self.instructions.declared and self.layout.is_generated:
            notes.append(
                "the slicer adds rotations when it is run with `-L`, so for that, "
                "check what `--printlli before` prints"
            )
        return replace(found, help="; ".join(notes))
