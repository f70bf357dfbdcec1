"""Formats a program, and checks that it is still the same program."""

from __future__ import annotations

import re

from qls.base.effort import Checkpoint, carry_on
from qls.base.limits import LimitError
from qls.fmt.comments import comments_in
from qls.fmt.layout import lay_out
from qls.fmt.outline import outline
from qls.syntax.parser import Syntax, parse

_LINE_BREAK = re.compile(r"\r\n?|\n")
_BYTE_ORDER_MARK = "\ufeff"


def formatted(text: str, syntax: Syntax | None = None, checkpoint: Checkpoint = carry_on) -> str:
    """The text in the one style, with its own kind of line end. Raises `FormatError`.

    `syntax` saves a parse, if it is that of the text.
    """
    if syntax is None or syntax.text != text:
        try:
            syntax = parse(text, None, lambda _: checkpoint())
        except LimitError as error:
            raise FormatError(error.message, error.offset) from None
    if syntax.faults:
        first = syntax.faults[0]
        raise FormatError(f"syntax error: {first.message}", first.start)
    comments = comments_in(text)
    result = lay_out(syntax, comments, checkpoint)
    if "\r" in text and (line_break := _LINE_BREAK.search(text)):
        result = _LINE_BREAK.sub(line_break.group(), result)
    if text.startswith(_BYTE_ORDER_MARK):
        result = _BYTE_ORDER_MARK + result
    if result == text:
        return text
    try:
        again = parse(result, None, lambda _: checkpoint())
    except LimitError as error:
        raise FormatError(f"with braces around each arm, {error.message}") from None
    words = [[one.text.split() for one in found] for found in (comments, comments_in(result))]
    if again.faults or words[0] != words[1] or outline(again) != outline(syntax):
        raise FormatError("formatting would have changed the program, which is a bug in qls")
    return result


class FormatError(Exception):
    """Why a text is left as it is. `offset` is the place, where there is one."""

    def __init__(self, message: str, offset: int | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.offset = offset
