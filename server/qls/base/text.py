"""A text held in pieces, so that an edit copies only the piece that it falls in.

    old = Text(a_long_string)
    new = old.replaced(10, 12, "ab")    # shares all but one piece with `old`
    new[8:14]                           # reads one piece
    old.difference(new)                 # compares the shared pieces by identity alone
    str(new)                            # joins them all, once

Every piece ends at the end of a line, so no line, and no CRLF, is ever split.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate, compress, count
from operator import ne

from qls.base.differences import common_prefix, common_suffix

PIECE_SIZE = 8192
LINE_BREAK = re.compile(r"\r\n?|\n")


class Text:
    """Its content never changes, so any thread may read it."""

    def __init__(self, whole: str) -> None:
        self._whole: str | None = whole
        self.pieces = list(_split(whole))
        self._lengths = list(map(len, self.pieces))
        self.break_counts = list(map(_count_breaks, self.pieces))
        # The patterns that each piece is known not to hold. Later versions share these sets.
        self._lacking: list[set[str]] = [set() for _ in self.pieces]
        # Where each piece starts, and then where the last one ends.
        self.starts = list(accumulate(self._lengths, initial=0))

    def __len__(self) -> int:
        return self.starts[-1]

    def __str__(self) -> str:
        if self._whole is None:
            self._whole = "".join(self.pieces)
        return self._whole

    def __getitem__(self, span: slice) -> str:
        if self._whole is not None:
            return self._whole[span]
        start, end, _ = span.indices(len(self))
        first = self.piece_index(start)
        joined = "".join(self.pieces[first : self.piece_index(end - 1) + 1])
        return joined[start - self.starts[first] : max(start, end) - self.starts[first]]

    def piece_index(self, offset: int) -> int:
        """The piece that holds `offset`, or the nearest if it lies outside the text."""
        return bisect_right(self.starts, offset, 1, len(self.pieces)) - 1

    def replaced(self, start: int, end: int, inserted: str) -> Text:
        # The piece before `start` is taken too, since an inserted LF may complete its CR.
        first, last = self.piece_index(start - 1), self.piece_index(end) + 1
        middle = Text(self[self.starts[first] : start] + inserted + self[end : self.starts[last]])
        new = Text("")
        new._whole = None
        new.pieces = self.pieces[:first] + middle.pieces + self.pieces[last:]
        new._lengths = self._lengths[:first] + middle._lengths + self._lengths[last:]
        counts = self.break_counts
        new.break_counts = counts[:first] + middle.break_counts + counts[last:]
        new._lacking = self._lacking[:first] + middle._lacking + self._lacking[last:]
        new.starts = list(accumulate(new._lengths, initial=0))
        return new

    def difference(self, new: Text) -> tuple[int, int] | None:
        """The one span of this text that `new` replaces, or None if they are equal."""
        most = min(len(self.pieces), len(new.pieces))
        head = _equal_count(self.pieces, new.pieces, most)
        tail = _equal_count(reversed(self.pieces), reversed(new.pieces), most - head)
        start, end = self.starts[head], self.starts[-1 - tail]
        before, after = self[start:end], new[start : new.starts[-1 - tail]]
        if before == after:
            return None
        prefix = common_prefix(before, after)
        return start + prefix, end - common_suffix(before, after, prefix)

    def search(self, pattern: re.Pattern[str], start: int, end: int) -> int | None:
        """Where the first match ends.

        Only its first character may be a line break, and the pattern must treat CR and LF alike.
        """
        source = pattern.pattern
        for index in range(self.piece_index(start), self.piece_index(end) + 1):
            if source in self._lacking[index]:
                continue
            before, after = self.starts[index] - 1, self.starts[index + 1]
            low = max(start, before)
            if match := pattern.search(self[low : min(end, after)]):
                return low + match.end()
            if start <= before and after <= end:
                self._lacking[index].add(source)
        return None


def as_text(text: str | Text) -> Text:
    return Text(text) if isinstance(text, str) else text


def _split(whole: str) -> Iterator[str]:
    start = 0
    while len(whole) - start > 2 * PIECE_SIZE:
        line_break = LINE_BREAK.search(whole, start + PIECE_SIZE)
        if line_break is None or line_break.end() == len(whole):
            break
        yield whole[start : line_break.end()]
        start = line_break.end()
    yield whole[start:]


def _count_breaks(piece: str) -> int:
    lone_returns = piece.count("\r") - piece.count("\r\n") if "\r" in piece else 0
    return piece.count("\n") + lone_returns


def _equal_count(one: Iterable[str], other: Iterable[str], most: int) -> int:
    """How many leading pieces are equal, up to `most`. No Python code runs for each piece."""
    return min(most, next(compress(count(), map(ne, one, other)), most))
