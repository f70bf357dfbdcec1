"""The places at which the lattice view stops: operations on qubits, and the gaps between them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from qls.analysis.document import Analysis
from qls.ir.commands import Call, Merge, Par
from qls.syntax import nodes
from qls.syntax.libraries import Library
from qls.syntax.nodes import Node
from qls.syntax.positions import Placed, statements_between, statements_from
from qls.syntax.tree import Block, Statement
from qls.types.program import TypedProgram
from qls.types.rules.functions import TypedFunction

# A point's offsets tell its file too: those of each library start at a multiple of this.
_FILE_SPACING = 2**32
_OPERATIONS = (nodes.Init, nodes.Free, nodes.Gate, nodes.Measure, nodes.Call, nodes.Par)


class ProgramPoint(NamedTuple):
    """An operation with its span, or a gap, whose span is empty, before or after `node`."""

    statement: Statement
    node: Node
    start: int
    end: int
    is_after: bool = False

    @property
    def is_operation(self) -> bool:
        return self.start < self.end

    @property
    def is_block(self) -> bool:
        return self.is_operation and isinstance(self.node, nodes.Par)


class Body:
    """A function's body, or else the main expression."""

    def __init__(self, analysis: Analysis, function: TypedFunction | None) -> None:
        self.function = function
        file, self._base = file_of(
            analysis.program, function.definition.statement if function else None
        )
        self._syntax, self._text = file.syntax, file.syntax.text
        self._lines = (file if isinstance(file, Library) else analysis).lines

    @classmethod
    def around(cls, analysis: Analysis, offset: int) -> Body:
        file, offset = file_at(analysis.program, offset)
        for placed in statements_between(file.syntax.text, file.syntax.root, offset, offset):
            function = analysis.program.definitions.get(placed.statement)
            if function is not None:
                start, end = placed.span(function.definition.node)
                if start <= offset <= end:
                    return cls(analysis, function)
        return cls(analysis, None)

    def point_at(self, offset: int) -> ProgramPoint | None:
        """The operation that a cursor means: under it, or on its line. None if there is no code."""
        earlier, later = self.before(offset + 1), self.from_(offset + 1)
        if earlier is not None and offset <= (earlier.start if earlier.is_block else earlier.end):
            return earlier
        lines, base = self._lines, self._base
        line = lines.position(offset - base)[0]
        if later is not None and later.start - base <= lines.line_end(line):
            return later
        if earlier is not None and earlier.end - base > lines.line_start(line):
            return earlier
        return self.gap_at(offset)

    def gap_at(self, offset: int) -> ProgramPoint | None:
        if self.function is None:
            return self._gap_in_block(self._syntax.root, 0, offset)
        definition = self.function.definition
        placed = Placed(self._text, definition.statement)
        return self._moved(self._gap(placed, definition.node.body, offset - self._base))

    def from_(self, offset: int) -> ProgramPoint | None:
        """The first operation that starts at or after the offset."""
        return next(self._operations(offset, False), None)

    def before(self, offset: int) -> ProgramPoint | None:
        """The last operation that starts before the offset."""
        return next(self._operations(offset, True), None)

    def _operations(self, offset: int, backwards: bool) -> Iterator[ProgramPoint]:
        if self.function is None:
            return self._in_block(self._syntax.root, 0, offset, backwards)
        placed = Placed(self._text, self.function.definition.statement)
        return map(self._moved, self._in_statement(placed, offset - self._base, backwards))

    def _moved(self, point: ProgramPoint) -> ProgramPoint:
        return point._replace(start=point.start + self._base, end=point.end + self._base)

    def _in_block(
        self, block: Block, base: int, offset: int, backwards: bool
    ) -> Iterator[ProgramPoint]:
        for placed in self._statements(block, base, offset, backwards):
            yield from self._in_statement(placed, offset, backwards)

    def _in_statement(self, placed: Placed, offset: int, backwards: bool) -> Iterator[ProgramPoint]:
        statement = placed.statement
        for node in list(statement.shape.node.descendants())[:: -1 if backwards else 1]:
            if isinstance(node, nodes.Hole):
                block = statement.blocks[node.index]
                yield from self._in_block(block, placed.offset + block.start, offset, backwards)
            elif isinstance(node, _OPERATIONS):
                start, end = placed.span(node)
                if (start < offset) == backwards:
                    yield ProgramPoint(statement, node, start, end)

    def _statements(
        self, block: Block, base: int, offset: int, backwards: bool
    ) -> Iterator[Placed]:
        """The block's own statements, from the one at the offset on, without declarations."""
        walk = statements_from(self._text, block, base, offset, backwards)
        return (placed for placed in walk if not placed.statement.shape.is_declaration)

    def _gap_in_block(self, block: Block, base: int, offset: int) -> ProgramPoint | None:
        placed = next(self._statements(block, base, offset, False), None)
        placed = placed or next(self._statements(block, base, offset, True), None)
        return None if placed is None else self._gap(placed, placed.statement.shape.node, offset)

    def _gap(self, placed: Placed, node: Node, offset: int) -> ProgramPoint:
        while (inner := _inner_node(placed, node, offset)) is not None:
            node = inner
        start, end = placed.span(node)
        here = ProgramPoint(placed.statement, node, offset, offset, offset >= end)
        if isinstance(node, nodes.Hole) and start < offset < end:
            block = placed.statement.blocks[node.index]
            return self._gap_in_block(block, placed.offset + block.start, offset) or here
        return here


def _inner_node(placed: Placed, node: Node, offset: int) -> Node | None:
    """The child that a gap at the offset belongs to, if the offset is inside the node."""
    start, end = placed.span(node)
    if not start < offset < end:
        return None
    if isinstance(node, nodes.Seq) and node.steps:
        return next((step for step in node.steps if offset < placed.span(step)[1]), node.steps[-1])
    spans = ((child, *placed.span(child)) for child in node.children())
    return next((child for child, first, last in spans if first <= offset < last), None)


def operation_point(analysis: Analysis, statement: Statement, node: Node) -> ProgramPoint:
    return ProgramPoint(statement, node, *extent(analysis.program, statement, node))


def extent(program: TypedProgram, statement: Statement, node: Node) -> tuple[int, int]:
    """A node's start and end, as points count them."""
    file, base = file_of(program, statement)
    start, end = Placed(file.syntax.source, statement).span(node)
    return base + start, base + end


def file_of(
    program: TypedProgram, statement: Statement | None
) -> tuple[TypedProgram | Library, int]:
    """The file that holds a statement, and where its offsets start."""
    library = None if statement is None else program.imports.library_of(statement)
    if library is None:
        return program, 0
    return library, _FILE_SPACING * (1 + list(program.imports.libraries).index(library))


def file_at(program: TypedProgram, offset: int) -> tuple[TypedProgram | Library, int]:
    """The file that a point's offset is in, and the offset in its text."""
    files: list[TypedProgram | Library] = [program, *program.imports.libraries]
    index, within = divmod(offset, _FILE_SPACING)
    return (files[index], within) if 0 <= index < len(files) else (program, offset)


def blocks_around(analysis: Analysis, point: ProgramPoint | None) -> list[ProgramPoint]:
    """The `par` blocks of its own function that hold the point, from the outermost."""
    found: list[ProgramPoint] = []
    segment = None if point is None else point.statement.segment
    while segment and (block := segment.block) and (owner := block.owner):
        for node in owner.shape.node.descendants():
            if isinstance(node, nodes.Par) and owner.blocks[node.body.index] is block:
                found.insert(0, operation_point(analysis, owner, node))
        segment = owner.segment
    return found


def callee(analysis: Analysis, point: ProgramPoint | None) -> TypedFunction | None:
    """The function that the point calls, if it is a call."""
    if point is None or not point.is_operation or not isinstance(point.node, nodes.Call):
        return None
    return analysis.program.function_named(
        point.statement.words[point.node.function], point.statement
    )


def is_at(point: ProgramPoint | None, command: object) -> bool:
    if point is None or not isinstance(command, (Merge, Call, Par)) or not point.is_operation:
        return False
    return point.statement is command.statement and point.node is command.node
