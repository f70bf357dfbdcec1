"""Offsets to lines and columns, and back."""

from __future__ import annotations

from bisect import bisect_left
from itertools import accumulate

_STRIDE = 8192


class LineIndex:
    """Lines and columns count from 0, in code points. Only CR, LF and CRLF end a line.

    It keeps one count for each stretch of text, so a new index for each edit is cheap.
    """

    def __init__(self, text: str) -> None:
        self.text = text
        # The same length as the text, with exactly one LF for each line break.
        self._plain = text.replace("\r\n", " \n").replace("\r", "\n") if "\r" in text else text
        counts = (self._plain.count("\n", at, at + _STRIDE) for at in range(0, len(text), _STRIDE))
        self._breaks_before = list(accumulate(counts, initial=0))
        self.line_count = self._breaks_before[-1] + 1

    def position(self, offset: int) -> tuple[int, int]:
        offset = max(0, min(offset, len(self.text)))
        stretch = offset // _STRIDE
        line = self._breaks_before[stretch] + self._plain.count("\n", stretch * _STRIDE, offset)
        return line, offset - self._plain.rfind("\n", 0, offset) - 1

    def line_start(self, line: int) -> int:
        if line <= 0:
            return 0
        if line >= self.line_count:
            return len(self.text)
        stretch = bisect_left(self._breaks_before, line) - 1
        start = stretch * _STRIDE
        piece = self._plain[start : start + _STRIDE]
        rest = piece.split("\n", line - self._breaks_before[stretch])[-1]
        return start + len(piece) - len(rest)

    def line_end(self, line: int) -> int:
        """The offset just before the line's break."""
        start = self.line_start(line)
        end = self._plain.find("\n", start)
        if end < 0:
            return len(self.text)
        return end - 1 if end > start and self.text[end - 1] == "\r" else end

    def line_text(self, line: int) -> str:
        return self.text[self.line_start(line) : self.line_end(line)]
