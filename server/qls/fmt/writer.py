"""Writes tokens and lines, and fits the source's comments in between them."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator
from operator import attrgetter

from qls.fmt.comments import Comment, breaks_before

_INDENT = "    "
_BLANKS = re.compile(r"[ \t]*")


class Writer:
    """Each method takes an offset in the source, and first writes the comments before it.

    A token that the source lacks has the offset 0, and so brings none.
    """

    def __init__(self, source: str, comments: list[Comment]) -> None:
        self._source = source
        self._comments = comments
        self._written_comments = 0
        self._pieces: list[str] = []
        self._indent = ""
        self._gap = ""  # what goes before the next piece
        self._is_after_line_comment = False
        self._is_after_opener = False

    def text(self) -> str:
        return "".join(self._pieces)

    def word(self, text: str, offset: int) -> None:
        """Writes a token, or several, that a line may be broken before."""
        for comment in self._comments_before(offset):
            self._comment_within_line(comment)
        if self._is_after_line_comment:
            self._gap = "\n" + self._indent + _INDENT
        self._write(text.replace("\n", "\n" + self._indent))

    def mark(self, text: str, offset: int) -> None:
        """Writes punctuation, which stays on its line, so that a `//` before it has to wait."""
        for comment in self._comments_before(offset, stops_at_line_comment=True):
            self._comment_within_line(comment)
            self._gap = ""
        self._write(text)

    def space(self) -> None:
        self._gap = self._gap or " "

    def line(self, offset: int, sets_apart: bool = False) -> None:
        """Starts the line for what is at `offset`. One blank line is kept, or made to set apart."""
        last = self._comments_between_lines(offset, sets_apart)
        if last is not None and not last.ends_line:
            self._gap = " "
        else:
            self._break((sets_apart and last is None) or breaks_before(self._source, offset) > 1)

    def next_line(self, offset: int) -> None:
        """Goes on with the same statement."""
        self._comments_between_lines(offset)
        self._break(is_blank=False)

    def indent(self) -> None:
        self._indent += _INDENT
        self._is_after_opener = True

    def dedent(self, offset: int) -> None:
        """Starts the line for a closing bracket."""
        self._comments_between_lines(offset)
        self._indent = self._indent[: -len(_INDENT)]
        self._break(is_blank=False)

    def space_or_line(self, offset: int) -> None:
        """Starts a line only if there are comments to make room for."""
        if self.has_comment(0, offset):
            self.next_line(offset)
        else:
            self.space()

    def finish(self) -> None:
        self._comments_between_lines(len(self._source))
        self._pieces += ["\n"] * bool(self._pieces)

    def has_comment(self, start: int, end: int) -> bool:
        """Only the comments that are still to be written count."""
        comment = self._first_comment_from(start)
        return comment is not None and comment.start < end

    def past_trailing_comment(self, offset: int) -> int:
        comment = self._first_comment_from(offset)
        is_trailing = comment and _BLANKS.fullmatch(self._source, offset, comment.start)
        return comment.end if comment and is_trailing else offset

    def _first_comment_from(self, offset: int) -> Comment | None:
        comments = self._comments
        index = bisect_left(comments, offset, self._written_comments, key=attrgetter("start"))
        return comments[index] if index < len(comments) else None

    def _comments_before(
        self, offset: int, stops_at_line_comment: bool = False
    ) -> Iterator[Comment]:
        while self._written_comments < len(self._comments):
            comment = self._comments[self._written_comments]
            if comment.start >= offset or (stops_at_line_comment and comment.runs_to_line_end):
                return
            self._written_comments += 1
            yield comment

    def _comments_between_lines(self, offset: int, sets_apart: bool = False) -> Comment | None:
        """Writes the comments and returns the last, unless they all trail the code before them."""
        last = None
        for comment in self._comments_before(offset):
            if comment.starts_line or self._is_after_line_comment or not self._pieces:
                is_first = sets_apart and last is None
                self._break(is_first or breaks_before(self._source, comment.start) > 1)
                last = comment
            else:
                self._gap = " "
                last = last and comment
            self._write_comment(comment)
        return last

    def _comment_within_line(self, comment: Comment) -> None:
        if self._is_after_line_comment or (comment.runs_to_line_end and comment.starts_line):
            self._gap = "\n" + self._indent + _INDENT
        elif comment.runs_to_line_end or not self._pieces[-1].endswith(("(", "[")):
            self.space()
        self._write_comment(comment)
        self._gap = " "

    def _break(self, is_blank: bool) -> None:
        breaks = "\n\n" if is_blank and not self._is_after_opener else "\n"
        self._gap = breaks + self._indent if self._pieces else ""
        self._is_after_line_comment = False

    def _write_comment(self, comment: Comment) -> None:
        self._write(comment.text)
        self._is_after_line_comment = comment.runs_to_line_end

    def _write(self, text: str) -> None:
        self._pieces.append(self._gap + text)
        self._gap = ""
        self._is_after_line_comment = self._is_after_opener = False
