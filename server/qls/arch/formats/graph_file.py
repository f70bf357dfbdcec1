"""A graph file while it is read: its text, and the errors found so far."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple, NoReturn

from qls.arch.errors import ArchError, describe_file

# A spreadsheet saves an empty row as its separators alone.
_CONTENT_LINE = re.compile(r"[^\s,;][^\n]*")


class Span(NamedTuple):
    """Offsets into `GraphFile.text`."""

    start: int
    end: int


class GraphFile:
    """Readers `report` an error that they can read on from, and `fail` on any other.

    Every line of `text` ends in one line feed, which leaves lines and columns as they were.
    """

    def __init__(self, text: str, path: Path | None, max_errors: int = 1) -> None:
        text = text.lstrip("\ufeff")
        if "\r" in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        self.text = text if text.endswith("\n") else text + "\n"
        self.path = path
        self.description = describe_file(path)
        self.errors: list[ArchError] = []
        self._max_errors = max_errors

    def report(self, span: Span, problem: str, hint: str = "") -> None:
        self.errors.append(ArchError(problem, self.path, *self.position(span), hint))
        if len(self.errors) >= self._max_errors:
            raise self.errors[0]

    def fail(self, span: Span, problem: str, hint: str = "") -> NoReturn:
        self.report(span, problem, hint)
        raise self.errors[0]

    def stop_if_faulty(self) -> None:
        if self.errors:
            raise self.errors[0]

    def position(self, span: Span) -> tuple[int, int, int]:
        """The line, column and end column of `span`, cut off at the end of its first line."""
        start = min(span.start, len(self.text) - 1)
        line_start = self.text.rfind("\n", 0, start) + 1
        end = max(start + 1, min(span.end, self.text.index("\n", start)))
        return self.text.count("\n", 0, start) + 1, start - line_start + 1, end - line_start + 1

    def line_at(self, offset: int) -> Span:
        """The span runs from `offset` to the end of its line."""
        return Span(offset, self.text.index("\n", offset))

    def first_content(self) -> Span | None:
        """The first line that is neither blank nor a comment, without its indent."""
        lines = _CONTENT_LINE.finditer(self.text)
        return next((Span(*line.span()) for line in lines if self.text[line.start()] != "#"), None)

    def __getitem__(self, span: Span) -> str:
        return self.text[span.start : span.end]
