"""Offsets to lines and columns, and back."""

from __future__ import annotations

from bisect import bisect_right
from itertools import accumulate, repeat
from operator import add

from qls.base.text import Text, as_text


class LineIndex:
    """Lines and columns count from 0, in code points. Only CR, LF and CRLF end a line.

    It looks into a piece of the text only when asked about it, so a new index is cheap.
    """

    def __init__(self, text: str | Text) -> None:
        self.source = as_text(text)
        self._first_lines = list(accumulate(self.source.break_counts, initial=0))
        self.line_count = self._first_lines.pop() + 1
        self._line_starts: dict[int, list[int]] = {}

    @property
    def text(self) -> str:
        return str(self.source)

    def position(self, offset: int) -> tuple[int, int]:
        offset = max(0, min(offset, len(self.source)))
        piece = self.source.piece_index(offset)
        starts = self._starts_in(piece)
        line = bisect_right(starts, offset) - 1
        return self._first_lines[piece] + line, offset - starts[line]

    def line_start(self, line: int) -> int:
        if line <= 0:
            return 0
        if line >= self.line_count:
            return len(self.source)
        piece = bisect_right(self._first_lines, line) - 1
        return self._starts_in(piece)[line - self._first_lines[piece]]

    def line_end(self, line: int) -> int:
        """The offset just before the line's break."""
        return self.line_start(line) + len(self.line_text(line))

    def line_text(self, line: int) -> str:
        return self.source[self.line_start(line) : self.line_start(max(line, 0) + 1)].rstrip("\r\n")

    def _starts_in(self, piece: int) -> list[int]:
        if piece not in self._line_starts:
            # Of the same length as the piece, with exactly one LF for each line break.
            plain = self.source.pieces[piece].replace("\r\n", " \n").replace("\r", "\n")
            lengths = map(add, map(len, plain.split("\n")[:-1]), repeat(len("\n")))
            self._line_starts[piece] = list(accumulate(lengths, initial=self.source.starts[piece]))
        return self._line_starts[piece]
