"""Checks a file or a text once, from start to finish."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

from qls.analysis.document import Progress, Verdict
from qls.api import results
from qls.api.reading import Refused, new_analyzer, read_input
from qls.arch.resolve import ArchResolver
from qls.base.lines import LineIndex
from qls.formats.interface import CHECKED_ONCE, InputFile, Options
from qls.ir.cost import Cost
from qls.reporting.diagnostic import Diagnostic, Label


class Report:
    def __init__(self, text: str, verdict: Verdict, diagnostics: list[Diagnostic]) -> None:
        self.text = text
        self.verdict = verdict
        self.diagnostics = diagnostics
        self.cost: Cost | None = None  # It is counted only on request.
        self.illustrate: results.Illustrate | None = None

    @cached_property
    def lines(self) -> LineIndex:
        return LineIndex(self.text)

    def result(self) -> results.Result:
        result = results.Result(self.verdict, tuple(map(self._public, self.diagnostics)))
        return results.illustrated(result, self.illustrate)

    def _public(self, found: Diagnostic) -> results.Diagnostic:
        related = tuple(
            results.Related(
                *self._range(one),
                one.message,
                *_operation(one),
                str(one.library.path) if one.library else None,
            )
            for one in found.related
        )
        heading = found.code, found.severity, found.message
        return results.Diagnostic(
            *heading, *self._range(found), related, found.help, *_operation(found)
        )

    def _range(self, part: Diagnostic | Label) -> tuple[int, int, int, int]:
        lines = part.library.lines if isinstance(part, Label) and part.library else self.lines
        start, end = lines.position(part.start), lines.position(part.end)
        return start[0] + 1, start[1] + 1, end[0] + 1, end[1] + 1


def _operation(part: Diagnostic | Label) -> tuple[int | None, int | None]:
    return part.operation[:2] if part.operation else (None, None)


def refusal(code: str, message: str, help: str = "") -> Report:
    return Report("", "unchecked", [Diagnostic(code, message, 0, 0, help=help)])


def check_input(
    file: Path | InputFile,
    resolver: ArchResolver,
    options: Options,
    pictures: bool = False,
    progress: Progress | None = None,
    counts_cost: bool = False,
) -> Report:
    try:
        file = read_input(file) if isinstance(file, Path) else file
        with collector_paused():
            analyzer = new_analyzer(file, {**options, CHECKED_ONCE: True})
            analysis = analyzer.analyze(file.text, resolver, progress)
            report = Report(file.text, analysis.verdict, analysis.diagnostics(pictures=pictures))
            report.cost = analysis.cost() if counts_cost else None
            return report
    except Refused as error:
        return refusal(error.code, error.message, error.help)
    except MemoryError:
        pass  # Leaving the handler lets go of the frames that hold the memory.
    gc.collect()
    return refusal("limit", "there is not enough memory to check this program")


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
