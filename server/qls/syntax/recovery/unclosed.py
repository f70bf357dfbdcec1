"""Guesses which bracket was left open, and where it should close."""

from __future__ import annotations

from typing import NamedTuple

from qls.base.text import Text
from qls.syntax.grammar import CLOSERS
from qls.syntax.positions import statements_between
from qls.syntax.recovery.indentation import indentation, next_declaration, next_dedent, starts_line
from qls.syntax.scanner import tokens
from qls.syntax.tree import Block


class Guess(NamedTuple):
    """The bracket that ends at `start` lacks its closer, which belongs at `end`."""

    start: int
    end: int


def guess_by_layout(text: Text, block: Block, unclosed: Guess, owner_start: int) -> Guess:
    """Closes a bracket where its indented lines end.

    If a closer stands there already, an inner bracket has taken it, and the blame passes inwards.
    """
    start, limit = unclosed
    is_function = text[owner_start : owner_start + len("def")].startswith(("[", "def"))
    if is_function and not _is_indented(text, start, owner_start):
        return Guess(start, next_declaration(text, start, limit))
    while True:
        end = next_dedent(text, start, limit, indentation(text, owner_start), any_token=True)
        taker = _opener_of(text, block, unclosed.start, end) if end < limit else None
        if taker is None or taker[0] <= start:
            return Guess(start, end)
        (start, owner_start), limit = taker, end


def _opener_of(text: Text, block: Block, base: int, closer: int) -> tuple[int, int] | None:
    """The end of the bracket that the token at `closer` closes, and the start of its statement."""
    for placed in statements_between(text, block, closer, closer, base):
        opened = []
        for kind, (start, end) in zip(
            placed.statement.shape.kinds, placed.token_spans, strict=True
        ):
            if kind in CLOSERS:
                opened.append(end)
            elif kind in CLOSERS.values() and opened:
                opener = opened.pop()
                if start == closer < end:
                    return opener, placed.token_spans[0][0] if placed.statement.blocks else opener
    return None


def _is_indented(text: Text, start: int, owner_start: int) -> bool:
    _, first, _ = next(tokens(text, start, len(text), False), ("", len(text), 0))
    return not starts_line(text, first) or indentation(text, first) > indentation(text, owner_start)
