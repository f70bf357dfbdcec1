"""Lets a parse take a tree's parts, and then gives them back."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from qls.syntax.tree import Block, Section


@contextmanager
def lent(root: Block) -> Iterator[None]:
    """Puts back all that a parse or a typing of other text changes in this tree."""
    sections = [(section, section.block, section.start) for section in _sections(root)]
    segments = [
        (
            segment,
            (section, segment.start_in_section, segment.memo),
            [statement.length for statement in segment.statements],
            [statement.spans for statement in segment.statements],
        )
        for section, _, _ in sections
        for segment in section.segments
    ]
    try:
        yield
    finally:
        for section, block, start in sections:
            section.block, section.start = block, start
        for segment, state, lengths, spans in segments:
            segment.section, segment.start_in_section, segment.memo = state
            for statement, length, span in zip(segment.statements, lengths, spans, strict=True):
                statement.segment, statement.length, statement.spans = segment, length, span


def _sections(root: Block) -> list[Section]:
    sections = list(root.sections)
    for section in sections:
        for segment in section.segments:
            for statement in segment.statements if segment.has_blocks else ():
                for block in statement.blocks:
                    sections += block.sections
    return sections
