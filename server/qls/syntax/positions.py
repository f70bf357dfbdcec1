"""From the tree to offsets in the text, and back."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property
from operator import attrgetter

from qls.base.text import Text
from qls.syntax.nodes import Hole, Node, Seq, Slot
from qls.syntax.scanner import tokens
from qls.syntax.tree import Block, Statement

Span = tuple[int, int]


class Placed:
    """A statement at its place in the text."""

    def __init__(self, text: str | Text, statement: Statement, offset: int | None = None) -> None:
        self.source = text
        self.statement = statement
        self.offset = statement.offset() if offset is None else offset

    @property
    def text(self) -> str:
        """The whole text as one string."""
        return str(self.source)

    @cached_property
    def token_spans(self) -> list[Span]:
        """One for each of `statement.shape.kinds`. A token that recovery supplied is empty."""
        offset, spans = self.offset, self.statement.spans
        if spans is not None:
            return [(offset + start, offset + end) for start, end in spans]
        end = offset + self.statement.length
        return [(start, end) for _, start, end in tokens(self.source, offset, end, False)]

    def span(self, part: Node | Slot) -> Span:
        if isinstance(part, int):
            return self.token_spans[self.statement.shape.word_tokens[part]]
        start, end = self.token_spans[part.first][0], self.token_spans[part.last][1]
        if self.statement.shape.kinds[part.first] == "HOLE":
            start = next((first for _, first, _ in tokens(self.source, start, end, False)), start)
        return start, end

    def token_at(self, offset: int) -> int | None:
        """The token under the offset, or else a word that ends there."""
        kinds = self.statement.shape.kinds
        touching = None
        for index, (start, end) in enumerate(self.token_spans):
            if kinds[index] == "HOLE" or start == end:
                continue
            letter = self.source[start : start + 1]
            is_word = letter.isalnum() or letter == "_"
            if start <= offset < end:
                return index if is_word or touching is None else touching
            if end == offset and is_word:
                touching = index
        return touching

    def nodes_around(self, token: int) -> list[Node]:
        """The nodes that hold a token, outermost first."""
        descendants = self.statement.shape.node.descendants()
        return [node for node in descendants if node.first <= token <= node.last]


def statements_of(block: Block) -> Iterator[Statement]:
    """Yields the block's own statements, and not those of the blocks that they hold."""
    return (statement for segment in block.segments for statement in segment.statements)


def statements_from(
    text: str, block: Block, base: int, offset: int, backwards: bool = False
) -> Iterator[Placed]:
    """Walks the block's own statements away from an offset, starting with the one that holds it.

    `base` is the block's own offset.
    """
    segments = block.segments
    middle = bisect_right(segments, offset - base, key=attrgetter("start")) - 1
    for index in range(middle, -1, -1) if backwards else range(max(middle, 0), len(segments)):
        found, start = [], base + segments[index].start
        for statement in segments[index].statements:
            if start < offset if backwards else start + statement.length > offset:
                found.append((statement, start))
            start += statement.length
        for statement, start in reversed(found) if backwards else found:
            yield Placed(text, statement, start)


def is_bracketed(statement: Statement, node: Node | Slot) -> bool:
    """Whether the node is a sequence with brackets of its own, which a bare `let` chain lacks."""
    if isinstance(node, Seq):
        return not node.steps or node.steps[0].first > node.first
    return isinstance(node, Hole) and statement.shape.kinds[node.first] != "HOLE"


def statements_between(
    text: str | Text, block: Block, start: int, end: int, base: int = 0
) -> Iterator[Placed]:
    """The statements that touch `start..end`, nested ones after their owner.

    `base` is the block's own offset.
    """
    first = max(0, bisect_right(block.segments, start - base - 1, key=attrgetter("start")) - 1)
    for index in range(first, len(block.segments)):
        segment = block.segments[index]
        offset = base + segment.start
        for statement in segment.statements:
            if offset > end:
                return
            if offset + statement.length >= start:
                yield Placed(text, statement, offset)
                for inner in statement.blocks:
                    yield from statements_between(text, inner, start, end, offset + inner.start)
            offset += statement.length


def token_under(text: str | Text, root: Block, offset: int) -> tuple[Placed, int] | None:
    """The statement and the index of the token at a cursor. A word wins over punctuation."""
    found = None
    for placed in statements_between(text, root, offset, offset):
        token = placed.token_at(offset)
        if token is not None and (found is None or token in placed.statement.shape.word_tokens):
            found = placed, token
    return found
