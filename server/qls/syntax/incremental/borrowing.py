"""Lets a parse take a tree's parts, and then gives them back."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from qls.syntax.tree import Block, Segment


@contextmanager
def lent(root: Block) -> Iterator[None]:
    """Puts back all that a parse or a typing of other text changes in this tree."""
    saved = [
        (
            segment,
            (segment.block, segment.start, segment.memo),
            [statement.length for statement in segment.statements],
            [statement.spans for statement in segment.statements],
        )
        for segment in _segments(root)
    ]
    try:
        yield
    finally:
        for segment, state, lengths, spans in saved:
            segment.block, segment.start, segment.memo = state
            for statement, length, span in zip(segment.statements, lengths, spans, strict=True):
                statement.segment, statement.length, statement.spans = segment, length, span


def _segments(root: Block) -> list[Segment]:
    segments = list(root.segments)
    for segment in segments:
        if segment.has_blocks:
            for statement in segment.statements:
                for block in statement.blocks:
                    segments += block.segments
    return segments
