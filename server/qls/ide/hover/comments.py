"""The comment that describes a function."""

from __future__ import annotations

import re

from qls.syntax.parser import Syntax
from qls.syntax.positions import Placed, statements_between
from qls.syntax.recovery.indentation import starts_line
from qls.syntax.scanner import COMMENT, tokens
from qls.syntax.tree import Statement

_LINE_BREAK = re.compile(r"\r\n?|\n")


def comment_above(syntax: Syntax, function: Statement) -> str:
    """The comments on their own lines that reach down to the function, without their markers."""
    text, placed = syntax.text, Placed(syntax.text, function)
    # Comments may belong to either neighbour, so the scan starts with the statement before.
    before = max(0, placed.offset - 1)
    start = next(statements_between(text, syntax.root, before, before), placed).offset
    end = placed.token_spans[0][0]
    lines: list[str] = []
    for kind, first, last in reversed(list(tokens(text, start, end, True))):
        is_adjacent = len(_LINE_BREAK.findall(text, last, end)) <= 1
        if kind != COMMENT or not is_adjacent or not starts_line(text, first):
            break
        lines += reversed(_without_markers(text[first:last]))
        end = first
    return "\n".join(reversed(lines)).strip()


def _without_markers(comment: str) -> list[str]:
    if comment.startswith("//"):
        return [comment.lstrip("/").removeprefix(" ").rstrip()]
    lines = _LINE_BREAK.split(comment[2:].removesuffix("*/"))
    return [re.sub(r"^\s*(\*+(\s|$))?", "", line).rstrip() for line in lines]
