"""A file's tree: a block is a sequence of statements, and a statement may hold blocks.

A block keeps its statements in segments, and its segments in sections, of some 64 each. A part
knows its length and its place in its parent, not its offset. So an edit makes one new segment and
one new section, and then renumbers only the sections.
"""

from __future__ import annotations

from typing import Any

from qls.syntax.shapes import Shape


class Statement:
    """`let x = v in`, `e;`, a block's last expression, a function, an import or the `arch` line.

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
    """A short run of statements: the unit that is typed again after an edit."""

    __slots__ = (
        "callees",
        "declarations",
        "depth",
        "has_blocks",
        "has_only_functions",
        "is_final",
        "length",
        "memo",
        "section",
        "start_in_section",
        "statements",
    )

    def __init__(self, statements: list[Statement]) -> None:
        self.statements = statements
        self.section: Section | None = None
        self.start_in_section = 0
        self.length = 0
        self.depth = 0
        self.has_blocks = False
        self.is_final = True
        self.has_only_functions = True
        self.declarations: list[Statement] = []
        self.callees: set[str] = set()
        # The typing engine's last result for these statements.
        self.memo: Any = None
        for statement in statements:
            self._include(statement)

    def _include(self, statement: Statement) -> None:
        shape = statement.shape
        statement.segment = self
        self.length += statement.length
        if not statement.is_final:
            self.is_final = False
        if not shape.is_function:
            self.has_only_functions = False
        if shape.is_declaration:
            self.declarations.append(statement)
        if shape.depth > self.depth:
            self.depth = shape.depth
        for slot in shape.callees:
            self.callees.add(statement.words[slot])
        for block in statement.blocks:
            self.has_blocks = True
            self.depth = max(self.depth, shape.depth + block.depth)
            for section in block.sections:
                self.callees.update(section.callees)

    @property
    def block(self) -> Block | None:
        return None if self.section is None else self.section.block

    @property
    def start(self) -> int:
        """Its offset from the start of its block."""
        assert self.section is not None
        return self.section.start + self.start_in_section

    def offset(self) -> int:
        block = self.block
        assert block is not None
        return block.offset() + self.start


class Section:
    """A run of segments: the largest part that a parse takes over in one step."""

    __slots__ = (
        "block",
        "callees",
        "declarations",
        "depth",
        "has_only_functions",
        "is_final",
        "length",
        "segments",
        "start",
    )

    def __init__(self, segments: list[Segment]) -> None:
        self.segments = segments
        self.block: Block | None = None
        self.start = 0
        self.length = 0
        self.depth = 0
        self.is_final = True
        self.has_only_functions = True
        self.declarations: list[Statement] = []
        self.callees: set[str] = set()
        for segment in segments:
            segment.section = self
            segment.start_in_section = self.length
            self.length += segment.length
            if segment.depth > self.depth:
                self.depth = segment.depth
            self.is_final &= segment.is_final
            self.has_only_functions &= segment.has_only_functions
            self.declarations += segment.declarations
            self.callees |= segment.callees


class Block:
    """A sequence of statements: the whole file, or what fills a `Hole`."""

    __slots__ = ("depth", "is_damaged", "length", "owner", "sections", "segments", "start")

    def __init__(self, sections: list[Section], length: int) -> None:
        self.sections = sections
        self.segments: list[Segment] = []
        self.length = length
        self.owner: Statement | None = None
        self.start = 0  # from the owner's start
        # Whether its end is missing or was guessed, so that its value means nothing.
        self.is_damaged = False
        self.depth = 0
        start = 0
        for section in sections:
            section.block = self
            section.start = start
            start += section.length
            self.segments += section.segments
            if section.depth > self.depth:
                self.depth = section.depth

    @property
    def callees(self) -> set[str]:
        return set().union(*[section.callees for section in self.sections])

    def offset(self) -> int:
        return 0 if self.owner is None else self.owner.offset() + self.start


Part = Statement | Segment | Section
