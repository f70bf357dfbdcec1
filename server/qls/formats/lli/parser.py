"""Reads liblsqecc's instructions (LLI), by name or by number, into flat arrays."""

from __future__ import annotations

import re
from array import array
from collections.abc import Callable, Iterator
from functools import cached_property

from qls.base.limits import MAX_SYNTAX_ERRORS
from qls.base.lines import LineIndex
from qls.formats.lli.faults import explain_line
from qls.formats.lli.syntax import (
    BELL_CNOT,
    BLANK,
    DECLARATION,
    DECLARE,
    MERGE,
    PATTERNS,
    Form,
    declared_ids,
    id_spans,
    plain_line,
)
from qls.reporting.diagnostic import Diagnostic
from qls.syntax.positions import Span

_CHUNK_CHARACTERS = 2**16
_LINE_BREAK = re.compile(r"\r\n?|\n")


class Instructions:
    """For each line before the first faulty one: its form, and its patch ids or -1.

    `progress` may raise to abandon the work.
    """

    def __init__(self, lines: LineIndex, progress: Callable[[float], None] | None = None) -> None:
        self.forms: list[Form] = []
        self.firsts = array("i")
        self.seconds = array("i")
        self.faults: list[Diagnostic] = []
        self.declared: list[int] | None = None
        self.first_line = -1  # the first that is not blank
        self.lines = lines
        self._sound_count = lines.line_count
        for end, chunk in _chunks(lines.text):
            if not self._read(chunk):
                break
            if progress is not None:
                progress(end / (len(lines.text) + 1))
        for column in (self.forms, self.firsts, self.seconds):
            del column[self._sound_count :]
        if self.first_line < 0:
            self.faults.append(Diagnostic("syntax", "the file has no instructions", 0, 0))

    def span(self, line: int) -> Span:
        start, text = self.lines.line_start(line), plain_line(self.lines.line_text(line))
        return start + len(text) - len(text.lstrip()), start + len(text.rstrip())

    def id_spans(self, line: int) -> list[Span]:
        start, spans = self.lines.line_start(line), id_spans(self.lines.line_text(line))
        return [(start + first, start + last) for first, last in spans]

    def pair(self, line: int) -> tuple[int, int]:
        """The new ids of a Bell instruction."""
        words = plain_line(self.lines.line_text(line)).split()
        first, second = words[3:5] if self.forms[line].operation == BELL_CNOT else words[1:3]
        return int(first), int(second)

    @cached_property
    def operations(self) -> set[int]:
        return {form.operation for form in set(self.forms)}

    def origin(self, id: int, line: int) -> Span | None:
        """Where a patch that exists from `line` on is created or declared, if that is written."""
        return self.span(line) if line >= 0 else self._declarations.get(id)

    @cached_property
    def _declarations(self) -> dict[int, Span]:
        spans = self.id_spans(self.first_line) if self.declared else []
        return {int(self.lines.text[start:end]): (start, end) for start, end in spans}

    def _read(self, chunk: list[str]) -> bool:
        """Whether there is any point in reading on."""
        add_form, add_first, add_second = self.forms.append, self.firsts.append, self.seconds.append
        for line in chunk:
            words = line.split(None, 1)
            if len(words) == 2 and (pattern := PATTERNS.get(words[0])) and self.first_line >= 0:
                instruction = pattern.read(words[1])
            else:
                instruction = None
            instruction = instruction or self._read_unusual(line)
            if instruction is None or (
                instruction[1] == instruction[2] and instruction[0].operation == MERGE
            ):
                if not self._report(line):
                    return False
                instruction = BLANK, -1, -1
            add_form(instruction[0])
            add_first(instruction[1])
            add_second(instruction[2])
        return True

    def _read_unusual(self, line: str) -> tuple[Form, int, int] | None:
        """The first instruction, a blank line, or one with invisible characters."""
        name, *rest = plain_line(line).split(None, 1) or [""]
        if not name:
            return BLANK, -1, -1
        is_first = self.first_line < 0
        if is_first:
            self.first_line = len(self.forms)
        if name == DECLARE and is_first and rest:
            self.declared = declared_ids(rest[0])
            return None if self.declared is None else (DECLARATION, -1, -1)
        return PATTERNS[name].read(rest[0]) if name in PATTERNS and rest else None

    def _report(self, line: str) -> bool:
        number = len(self.forms)
        self._sound_count = min(self._sound_count, number)
        start = self.lines.line_start(number)
        if len(self.faults) == MAX_SYNTAX_ERRORS:
            title = f"reading stopped here, at the limit of {MAX_SYNTAX_ERRORS:,} syntax errors"
            self.faults.append(Diagnostic("limit", title, start, start + 1))
            return False
        fault, is_refusal = explain_line(line, start, number == self.first_line)
        self.faults.append(fault)
        if is_refusal:
            self._sound_count = 0
        return not is_refusal


def _chunks(text: str) -> Iterator[tuple[int, list[str]]]:
    """The lines, some thousands at a time, with the offset at which they end."""
    start = 0
    while found := _LINE_BREAK.search(text, start + _CHUNK_CHARACTERS):
        end = found.start()
        if text[end - 1 : end + 1] == "\r\n":
            end -= 1
        yield end, _split(text[start:end])
        start = found.end()
    yield len(text), _split(text[start:])


def _split(text: str) -> list[str]:
    return _LINE_BREAK.split(text) if "\r" in text else text.split("\n")
