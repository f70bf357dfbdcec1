"""Works out, from the indentation, which bracket was left open and where it should close."""

from __future__ import annotations

from collections.abc import Iterator

from qls.syntax.recovery.indentation import indentation, next_declaration, next_dedent, starts_line
from qls.syntax.scanner import Scanner
from qls.syntax.tree import Block


def guess_end(text: str, block: Block, start: int, owner_start: int) -> tuple[int, int]:
    """The start of the block to blame, and its likely end.

    `block` found no closing bracket, but a block inside it may have taken the one meant for it.
    """
    culprit = (start, owner_start)
    for inner, inner_start, inner_owner in _bracketed_blocks(text, block, start):
        if text[inner_start - 1] != text[start - 1]:
            continue
        closer = inner_start + inner.length
        if not starts_line(text, closer):
            continue
        if indentation(text, closer) < indentation(text, inner_owner):
            culprit = (inner_start, inner_owner)
            break
        if not _is_indented(text, inner_start, inner_owner):
            culprit = (inner_start, inner_owner)
    limit = start + block.length
    start, owner_start = culprit
    if text.startswith(("[", "def"), owner_start) and not _is_indented(text, start, owner_start):
        return start, next_declaration(text, start, limit)
    return start, next_dedent(text, start, limit, indentation(text, owner_start), any_token=True)


def _bracketed_blocks(text: str, block: Block, start: int) -> Iterator[tuple[Block, int, int]]:
    """Each block between brackets, inner ones first, with its start and its owner's first token."""
    for segment in block.segments:
        if not segment.has_blocks:
            continue
        offset = start + segment.start
        for statement in segment.statements:
            for inner in statement.blocks:
                assert statement.spans is not None
                yield from _bracketed_blocks(text, inner, offset + inner.start)
                if text[offset + inner.start - 1] in "{(" and not inner.is_damaged:
                    yield inner, offset + inner.start, offset + statement.spans[0][0]
            offset += statement.length


def _is_indented(text: str, start: int, owner_start: int) -> bool:
    scanner = Scanner(text, start, len(text))
    scanner.advance()
    if not starts_line(text, scanner.start):
        return True
    return indentation(text, scanner.start) > indentation(text, owner_start)
