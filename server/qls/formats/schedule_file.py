"""What the readers of JSON schedules share: the check, the refusals and the import."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from json import JSONDecodeError
from typing import TYPE_CHECKING

from qls.analysis.document import Analysis, Analyzer, Progress, Verdict
from qls.arch.formats.graph_file import Span
from qls.arch.formats.json_faults import explain_fault
from qls.arch.formats.json_values import KeyPath, Malformed, Places, Unsupported, ValueProblem, load
from qls.arch.resolve import ArchResolver
from qls.base.effort import Checkpoint, carry_on
from qls.base.files import printable_path
from qls.base.limits import LimitError
from qls.base.lines import LineIndex
from qls.formats.interface import ForeignAnalysis, Imported, ImportRefused, ImportRequest
from qls.reporting.codes import CODES
from qls.reporting.diagnostic import Diagnostic, Operation
from qls.schedule.checking import Rule, check_schedule
from qls.schedule.messages import describe
from qls.schedule.model import Schedule
from qls.schedule.writer import Inexpressible, write_program

if TYPE_CHECKING:
    from qls.ir.cost import Cost

_MOST_SHOWN = 100
_VERDICTS: tuple[Verdict, ...] = ("error", "unsafe", "unchecked", "safe")

_HEADING = """\
// A compiler's schedule. It keeps the cells, the sides, the routes and the order, but it does not
// compute the same: a CNOT or a move is one merge, conditions are dropped, a factory is a magic
// state that is renewed after each use, and some `H` only turn a patch.
"""


class ScheduleReader:
    """This one knows no tool, and says what is wrong with any other JSON."""

    def __init__(self, text: str, poll: Checkpoint) -> None:
        self.text = text
        self.poll = poll
        self.places = Places(text)
        self.rules: list[Rule] = []  # the tool's own
        self.notes: list[Diagnostic] = []  # about the file, and not about one operation

    def read(self) -> Schedule:
        """Raises `JSONDecodeError`, `ValueProblem` or `LimitError`."""
        load(self.text)
        raise Unsupported((), "this JSON is not a schedule of Quration (SC_LS_FIXED_V0) or of wisq")

    def span(self, path: KeyPath) -> Span:
        return self.places.span(path)

    def operation_at(self, path: KeyPath) -> Operation | None:
        return None


class ScheduleAnalyzer:
    def __init__(self, reader: Callable[[str, Checkpoint], ScheduleReader]) -> None:
        self._reader = reader

    def analyze(
        self, text: str, resolver: ArchResolver, progress: Progress | None = None
    ) -> ScheduleAnalysis:
        # How much work is left is not known, but `progress` is also how the work is abandoned.
        poll = (lambda: progress(0.5)) if progress else carry_on
        reader = self._reader(str(text), poll)
        if resolver.override is not None:
            note = "a schedule is checked on its own chip, and not on the graph that was given"
            reader.notes.append(Diagnostic("left-open", note, 0, 1))
        return ScheduleAnalysis(reader)


class ScheduleAnalysis(ForeignAnalysis):
    def __init__(self, reader: ScheduleReader) -> None:
        self.text = reader.text
        self.architecture = None
        try:
            schedule = reader.read()
        except (JSONDecodeError, ValueProblem, LimitError) as error:
            self.notes = [_refusal(reader, error)]
        else:
            self.timeline = check_schedule(schedule, reader.rules, reader.poll)
            self.architecture, self.notes = schedule.chip.architecture, reader.notes
        self._faults = self.timeline.faults if self.timeline else []

    @cached_property
    def lines(self) -> LineIndex:  # type: ignore[override]
        return LineIndex(self.text)

    @property
    def verdict(self) -> Verdict:
        verdicts = [CODES[note.code].verdict for note in self.notes]
        if self.timeline:
            verdicts.append(self.timeline.verdict)
        return min(verdicts, key=_VERDICTS.index)

    @property
    def diagnostic_count(self) -> int:
        return len(self._faults) + len(self.notes)

    def diagnostics(self, limit: int | None = None, pictures: bool = False) -> list[Diagnostic]:
        """In the order of time, since an early fault may be the cause of a later one."""
        room = _MOST_SHOWN if limit is None else limit
        if self.timeline is None:
            return self.notes[:room]
        # Errors get the room before warnings do.
        faults = sorted(self._faults, key=lambda fault: CODES[fault.code].severity == "warning")
        found = [describe(self.timeline, fault, pictures) for fault in faults[:room]]
        if limit is None and len(faults) > room:
            detail = f"{len(faults) - room:,} later faults are not listed"
            found[-1] = replace(found[-1], detail=detail)
        return (found + self.notes)[:limit]

    def cost(self) -> Cost | None:
        return self.timeline.cost if self.timeline else None

    # A schedule is drawn from its timeline, so no program stands for it.

    def translation(self, progress: Progress | None = None) -> Analysis:
        return Analyzer().analyze("", ArchResolver(override=self.architecture))

    def instruction_at(self, offset: int) -> tuple[int, int]:
        return offset, offset

    def to_translation(self, offset: int) -> tuple[int, int]:
        return 0, 0

    def from_translation(self, offset: int) -> int:
        return 0


def import_schedule(request: ImportRequest) -> Imported:
    file, name = request.file, printable_path(request.file.path)
    assert file.format.new_analyzer is not None
    analysis = file.format.new_analyzer({}).analyze(file.text, request.resolver)
    assert isinstance(analysis, ScheduleAnalysis)
    for note in analysis.notes:
        if note.severity == "error":
            line, column = analysis.lines.position(note.start)
            raise ImportRefused(f"{name}:{line + 1}:{column + 1}: {note.message}")
    assert analysis.timeline is not None
    try:
        return Imported(write_program(analysis.timeline, _HEADING), [])
    except Inexpressible as error:
        raise ImportRefused(f"{name}: {error}") from None


def _refusal(
    reader: ScheduleReader, error: JSONDecodeError | ValueProblem | LimitError
) -> Diagnostic:
    if isinstance(error, LimitError):
        return Diagnostic("limit", error.message, 0, 1)
    if isinstance(error, JSONDecodeError):
        span, cause, hint = explain_fault(error)
        if error.msg.startswith("Unterminated") or error.pos >= len(error.doc.rstrip()):
            cause, hint = "it ends before all its brackets are closed", "the file may be cut short"
        return Diagnostic("bad-schedule", f"this is not valid JSON: {cause}", *span, help=hint)
    code = "bad-schedule" if isinstance(error, Malformed) else "unknown-schedule"
    operation = reader.operation_at(error.path)
    return Diagnostic(code, error.message, *reader.span(error.path), operation=operation)
