"""The place that a waiting request asks about, carried along by the edits that overtake it."""

import re
from typing import Any

import attrs
from lsprotocol import types

from qls.base.differences import common_prefix, common_suffix
from qls.base.lines import LineIndex
from qls.lsp.columns import width
from qls.lsp.positions import Positions


class Mark:
    def __init__(self, params: Any) -> None:
        self.params = params
        # An edit has touched the `position`, so what was there may be gone.
        self.is_lost = False

    def move(self, edit: types.TextEdit, encoding: str) -> None:
        start, end = sorted((edit.range.start, edit.range.end))
        *above, last = re.split(r"\r\n?|\n", edit.new_text)
        column = width(last, encoding) + (0 if above else start.character)
        new_end = types.Position(start.line + len(above), column)

        def moved(at: types.Position) -> types.Position:
            if at <= start or at < end:
                return min(at, start)
            shift = new_end.character - end.character if at.line == end.line else 0
            return types.Position(at.line + new_end.line - end.line, at.character + shift)

        if position := getattr(self.params, "position", None):
            self.is_lost |= start <= position <= end
            self.params = attrs.evolve(self.params, position=moved(position))
        if span := getattr(self.params, "range", None):
            span = types.Range(moved(span.start), moved(span.end))
            self.params = attrs.evolve(self.params, range=span)


def edit_between(old: str, new: str, encoding: str) -> types.TextEdit:
    """For clients that send the whole text at each change."""
    start = common_prefix(old, new)
    # No position lies between a CR and its LF.
    start -= old.endswith("\r", 0, start)
    kept = common_suffix(old, new, start)
    kept -= old.startswith("\n", len(old) - kept)
    replaced = Positions("", None, LineIndex(old), encoding).range(start, len(old) - kept)
    return types.TextEdit(replaced, new[start : len(new) - kept])
