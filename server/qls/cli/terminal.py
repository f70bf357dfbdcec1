"""Diagnostics as text for people."""

from __future__ import annotations

import os
import textwrap
from typing import TextIO

from qls.api.checking import Report
from qls.base.files import printable, printable_path
from qls.base.lines import LineIndex
from qls.cli.console import obeys_escapes
from qls.reporting.diagnostic import Diagnostic, Label
from qls.reporting.picture import display_width
from qls.reporting.words import counted

_COLOURS = {"error": "1;31", "warning": "1;33", "note": "1;34", "bold": "1", "safe": "1;32"}
_VERDICT_COLOURS = {"safe": "safe", "unsafe": "error", "error": "error", "unchecked": "warning"}
_CONTEXT_BEFORE = 60
_LINE_LENGTH = 160


def render_report(name: str, report: Report, stream: TextIO) -> str:
    renderer = _Renderer(name, report, stream)
    return "".join(renderer.diagnostic(diagnostic) for diagnostic in report.diagnostics)


def render_verdict(name: str, report: Report, stream: TextIO) -> str:
    severities = [diagnostic.severity for diagnostic in report.diagnostics]
    counts = [counted(severities.count(one), one) for one in sorted(set(severities))]
    verdict = _paint(report.verdict, _VERDICT_COLOURS[report.verdict], _has_colour(stream))
    return f"{name}: {verdict}" + (f" ({', '.join(counts)})" if counts else "")


class _Renderer:
    def __init__(self, name: str, report: Report, stream: TextIO) -> None:
        self._name = name
        self._report = report
        self._has_colour = _has_colour(stream)

    def diagnostic(self, found: Diagnostic) -> str:
        heading = self._paint(f"{found.severity}[{found.code}]", found.severity)
        # The labels say the detail again, unless there are none.
        title = found.title if any(one.is_blocker for one in found.related) else ""
        lines = [heading + self._paint(f": {_visible(title or found.message)}", "bold")]
        line, column = self._report.lines.position(found.start)
        if self._report.text:
            lines.append(f" {self._paint('-->', 'note')} {self._name}:{line + 1}:{column + 1}")
            is_operation = found.operation and found.operation.text
            lines += self._operations(found) if is_operation else self._excerpts(found)
        if found.picture:
            lines.append(textwrap.indent(found.picture, "    "))
        if found.help:
            lines.append(f"{self._paint('help', 'bold')}: {_visible(found.help)}")
        return "\n".join(lines) + "\n\n"

    def _excerpts(self, found: Diagnostic) -> list[str]:
        primary = Label(found.start, found.end, "")
        own = [primary, *(one for one in found.related if one.library is None)]
        lines = self._excerpt(self._report.lines, own, primary, found.severity)
        for library in dict.fromkeys(one.library for one in found.related if one.library):
            labels = [one for one in found.related if one.library is library]
            line, column = library.lines.position(min(label.start for label in labels))
            place = f"{printable_path(library.path)}:{line + 1}:{column + 1}"
            lines.append(f" {self._paint(':::', 'note')} {place}")
            lines += self._excerpt(library.lines, labels, primary, found.severity)
        return lines

    def _excerpt(
        self, file: LineIndex, labels: list[Label], primary: Label, severity: str
    ) -> list[str]:
        labels = sorted(labels, key=lambda label: label.start)
        positions = [file.position(label.start) for label in labels]
        gutter = len(str(positions[-1][0] + 1))
        lines, shown = [], None
        for label, (line, column) in zip(labels, positions, strict=True):
            start = label.start - column
            first = start if column < _LINE_LENGTH - 20 else label.start - _CONTEXT_BEFORE
            window = file.source[first : first + _LINE_LENGTH + 1]
            source = window.split("\n")[0].split("\r")[0]
            lead = "…" * (first > start)
            if shown != first:
                tail = "…" * (len(source) > _LINE_LENGTH)
                number = self._paint(f"{line + 1:>{gutter}} |", "note")
                lines.append(f"{number} {lead}{_visible(source[:_LINE_LENGTH])}{tail}".rstrip())
                shown = first
            indent = display_width(lead + _visible(source[: label.start - first]))
            width = max(1, display_width(_visible(source[label.start - first : label.end - first])))
            mark = "^" * width if label is primary else f"{'-' * width} {_visible(label.message)}"
            bar = self._paint(" " * gutter + " |", "note")
            colour = severity if label is primary else "note"
            lines.append(f"{bar} {' ' * indent}{self._paint(mark, colour)}")
        return lines

    def _operations(self, found: Diagnostic) -> list[str]:
        """In a schedule, an operation's number says more than its line, and its JSON is long."""
        notes = [(found.operation, ""), *((one.operation, one.message) for one in found.related)]
        rows = [
            ("" if one.number is None else f"#{one.number}", one.text, note)
            for one, note in notes
            if one
        ]
        gutter = max(len(number) for number, _, _ in rows)
        lines = []
        for number, text, note in rows:
            shown = _visible(text[:_LINE_LENGTH]) + "…" * (len(text) > _LINE_LENGTH)
            lines.append(f"{self._paint(f'{number:>{gutter}} |', 'note')} {shown}")
            if note:
                lines.append(self._paint(f"{'':>{gutter}} | - {_visible(note)}", "note"))
        return lines

    def _paint(self, text: str, colour: str) -> str:
        return _paint(text, colour, self._has_colour)


def _visible(text: str) -> str:
    """With control characters spelt out, so that a file cannot drive the terminal."""
    if text.isprintable():
        return text
    blanks = {"\t": "    ", "\xa0": " ", "\u202f": " ", "\u3000": "  "}
    return "".join(blanks.get(char) or printable(char) for char in text)


def _has_colour(stream: TextIO) -> bool:
    return not os.environ.get("NO_COLOR") and obeys_escapes(stream)


def _paint(text: str, colour: str, has_colour: bool) -> str:
    return f"\x1b[{_COLOURS[colour]}m{text}\x1b[0m" if has_colour else text
