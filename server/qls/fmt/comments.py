"""A text's comments, and what the space around them says about where they belong."""

from __future__ import annotations

from typing import NamedTuple

from qls.syntax.scanner import COMMENT, tokens


class Comment(NamedTuple):
    start: int
    end: int
    text: str
    starts_line: bool
    ends_line: bool

    @property
    def runs_to_line_end(self) -> bool:
        return self.text[1] == "/"


def comments_in(text: str) -> list[Comment]:
    found: list[Comment] = []
    # Most generated programs have none, or only a heading.
    limit = len(text) if "/*" in text else text.rfind("//")
    for kind, start, end in tokens(text, 0, len(text), True):
        if start > limit:
            break
        if kind == COMMENT:
            after = end
            while text[after : after + 1] in (" ", "\t"):
                after += 1
            ends_line = text[after : after + 1] in ("", "\r", "\n")
            written = text[start:end].rstrip(" \t")
            found.append(Comment(start, end, written, breaks_before(text, start) > 0, ends_line))
    return found


def breaks_before(text: str, offset: int) -> int:
    """The line breaks in the blanks that end at `offset`."""
    start = offset
    while start > 0 and text[start - 1].isspace():
        start -= 1
    gap = text[start:offset]
    return gap.count("\n") + gap.count("\r") - gap.count("\r\n")
