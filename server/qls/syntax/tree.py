"""A file's tree: blocks hold segments, segments hold statements, and statements hold blocks.

Each part knows its length and its parent, not its offset, so an edit moves nothing.
"""

from __future__ import annotations

from typing import Any

from qls.syntax.shapes import Shape


class Statement:
    """`let x = v in`, `e;`, a block's last expression, a function or the `arch` line.

    Its length includes the blanks and comments before it.
    """

    __slots__ = ("blocks", "is_final", "length", "segment", "shape", "spans", "words")

    def __init__(self, shape: Shape, words: tuple[str, ...], length: int) -> None:
        self.shape = shape
        self.words = words
        self.length = length
        self.blocks: tuple[Block, ...] = ()
        # Each token's start and end from the statement's start; None where a scan finds them.
        self.spans: list[tuple[int, int]] | None = None
        # Whether it has no error and would parse the same whatever text followed it.
        self.is_final = True
        self.segment: Segment | None = None

    def offset(self) -> int:
        segment = self.segment
        assert segment is not None
        offset = segment.offset()
        for statement in segment.statements:
            if statement is self:
                break
            offset += statement.length
        return offset


class Segment:
    """A short run of statements: the unit that is reused after an edit."""

    __slots__ = (
        "block",
        "callees",
        "depth",
        "has_blocks",
        "is_reusable",
        "length",
        "memo",
        "start",
        "statements",
    )

    def __init__(self, statements: list[Statement]) -> None:
        self.statements = statements
        self.block: Block | None = None
        self.start = 0
        self.length = 0
        self.depth = 0
        self.has_blocks = False
        self.is_reusable = True
        self.callees: set[str] = set()
        # The typing engine's last result for these statements.
        self.memo: Any = None
        former = statements[0].segment
        if former is not None and former.statements == statements:
            self.memo = former.memo
        for statement in statements:
            self._include(statement)

    def _include(self, statement: Statement) -> None:
        shape = statement.shape
        statement.segment = self
        self.length += statement.length
        if shape.is_declaration or not statement.is_final:
            self.is_reusable = False
        self.depth = max(self.depth, shape.depth)
        for slot in shape.callees:
            self.callees.add(statement.words[slot])
        for block in statement.blocks:
            self.has_blocks = True
            self.depth = max(self.depth, shape.depth + block.depth)
            self.callees.update(block.callees)

    def offset(self) -> int:
        assert self.block is not None
        return self.block.offset() + self.start


class Block:
    """A sequence of statements: the whole file, or what fills a `Hole`."""

    __slots__ = ("callees", "depth", "is_damaged", "length", "owner", "segments", "start")

    def __init__(self, segments: list[Segment], length: int) -> None:
        self.segments = segments
        self.length = length
        self.owner: Statement | None = None
        self.start = 0  # from the owner's start
        # Whether its end is missing or was guessed, so that its value means nothing.
        self.is_damaged = False
        self.depth = 0
        self.callees: set[str] = set()
        start = 0
        for segment in segments:
            self._include(segment, start)
            start += segment.length

    def _include(self, segment: Segment, start: int) -> None:
        segment.block = self
        segment.start = start
        self.depth = max(self.depth, segment.depth)
        if segment.callees:
            self.callees.update(segment.callees)

    def offset(self) -> int:
        return 0 if self.owner is None else self.owner.offset() + self.start
