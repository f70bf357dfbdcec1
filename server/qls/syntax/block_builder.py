"""Gathers a block's parts, new and old, into segments and sections."""

from __future__ import annotations

from typing import TypeVar

from qls.syntax.tree import Block, Section, Segment, Statement

# The usual number of statements in a segment, and of segments in a section.
SEGMENT_SIZE = 64

T = TypeVar("T")


class BlockBuilder:
    def __init__(self) -> None:
        self.last: Statement | None = None
        self._statements: list[Statement] = []
        self._segments: list[Segment] = []
        self._sections: list[Section] = []
        self._most = 2 * SEGMENT_SIZE
        self._arms = 0  # In the `par` blocks among those statements.

    def add_statement(self, statement: Statement) -> bool:
        """Returns whether it completed a segment.

        The arms of a segment's blocks are all typed and routed again with it, so it takes few.
        """
        arms = _arm_count(statement) if statement.blocks else 0
        if arms > self._most and self._statements:
            self._end_segment()
        self.last = statement
        self._statements.append(statement)
        self._arms += arms
        if len(self._statements) < self._most and 4 * self._arms < self._most:
            return False
        self._end_segment()
        return True

    def add_segment(self, segment: Segment) -> None:
        if self._statements:
            self._end_segment()
        self.last = segment.statements[-1]
        self._segments.append(segment)
        if len(self._segments) >= self._most:
            self._end_section()

    def add_section(self, section: Section) -> None:
        self._end_section()
        self.last = section.segments[-1].statements[-1]
        self._sections.append(section)

    def finish(self, length: int) -> Block:
        self._end_section()
        return Block(self._sections, length)

    def _end_segment(self) -> None:
        statements, self._statements = self._statements, []
        self._arms = 0
        for run in _runs(statements):
            self.add_segment(_segment_of(run))

    def _end_section(self) -> None:
        if self._statements:
            self._end_segment()
        if self._segments:
            self._sections += map(Section, _runs(self._segments))
            self._segments = []


def _arm_count(statement: Statement) -> int:
    blocks = statement.blocks if "PAR" in statement.shape.kinds else ()
    return sum([len(segment.statements) for block in blocks for segment in block.segments])


def _runs(parts: list[T]) -> list[list[T]]:
    """Too many parts make two halves, not a full run and a crumb, so edits do not fragment."""
    half = len(parts) // 2
    return [parts[:half], parts[half:]] if len(parts) > SEGMENT_SIZE * 3 // 2 else [parts]


def _segment_of(statements: list[Statement]) -> Segment:
    """Statements that were a segment before keep its memo, and if no blank changed, the segment."""
    former = statements[0].segment
    if former is None or former.statements != statements:
        return Segment(statements)
    segment = Segment(statements)
    segment.memo = former.memo
    if segment.length != former.length:
        return segment
    for statement in statements:
        statement.segment = former
    return former
