"""Checks a file or a text once, from start to finish."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from qls.analysis.document import Analyzer, Progress, Verdict
from qls.api import results
from qls.arch.resolve import ArchResolver
from qls.base.files import UnreadableError, read_source
from qls.base.limits import LimitError
from qls.base.lines import LineIndex
from qls.reporting.diagnostic import Diagnostic, Label

if TYPE_CHECKING:
    from qls.formats.lli.analysis import LliAnalyzer


class Report:
    def __init__(self, text: str, verdict: Verdict, diagnostics: list[Diagnostic]) -> None:
        self.text = text
        self.verdict = verdict
        self.diagnostics = diagnostics

    @cached_property
    def lines(self) -> LineIndex:
        return LineIndex(self.text)

    def result(self) -> results.Result:
        return results.Result(self.verdict, tuple(map(self._public, self.diagnostics)))

    def _public(self, found: Diagnostic) -> results.Diagnostic:
        related = tuple(results.Related(*self._range(one), one.message) for one in found.related)
        return results.Diagnostic(
            found.code, found.severity, found.message, *self._range(found), related, found.help
        )

    def _range(self, part: Diagnostic | Label) -> tuple[int, int, int, int]:
        start, end = self.lines.position(part.start), self.lines.position(part.end)
        return start[0] + 1, start[1] + 1, end[0] + 1, end[1] + 1


def refusal(code: str, message: str, help: str = "") -> Report:
    return Report("", "unchecked", [Diagnostic(code, message, 0, 0, help=help)])


def read_program(path: Path) -> str | Report:
    """The file's text, or the report that says why there is none."""
    try:
        return read_source(path).text
    except UnreadableError as error:
        return refusal("unreadable", error.message)
    except LimitError as error:
        return refusal("limit", error.message)


def check_path(
    path: Path, resolver: ArchResolver, pictures: bool = False, progress: Progress | None = None
) -> Report:
    text = read_program(path)
    if isinstance(text, Report):
        return text
    return check_text(text, resolver, pictures, progress, holds_lli(path, text))


def holds_lli(path: Path, text: str) -> bool:
    """liblsqecc's users also keep instructions in .txt and .lsi files."""
    return path.suffix.lower() == ".lli" or text.startswith("DeclareLogicalQubitPatches ")


def check_text(
    text: str,
    resolver: ArchResolver,
    pictures: bool = False,
    progress: Progress | None = None,
    is_lli: bool = False,
) -> Report:
    try:
        with collector_paused():
            analysis = (_lli_analyzer() if is_lli else Analyzer()).analyze(text, resolver, progress)
            return Report(text, analysis.verdict, analysis.diagnostics(pictures=pictures))
    except MemoryError:
        pass  # Leaving the handler lets go of the frames that hold the memory.
    gc.collect()
    return refusal("limit", "there is not enough memory to check this program")


def _lli_analyzer() -> LliAnalyzer:
    # Imported late, to keep the start quick for Q_LS.
    from qls.formats.lli.analysis import LliAnalyzer

    return LliAnalyzer()


@contextmanager
def collector_paused() -> Iterator[None]:
    """A check makes millions of objects and little garbage, so collecting only slows it."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
