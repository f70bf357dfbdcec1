"""Converts between offsets into one version of a document and the client's positions."""

from functools import cached_property

from lsprotocol import types

from qls.base.lines import LineIndex
from qls.base.text import LINE_BREAK
from qls.lsp.columns import to_code_points, width
from qls.lsp.uris import uri_of
from qls.syntax.libraries import Library


class Positions:
    def __init__(self, uri: str, version: int | None, lines: LineIndex, encoding: str) -> None:
        self.uri = uri
        self.version = version
        self.lines = lines
        self.encoding = encoding

    def in_library(self, library: Library | None) -> "Positions":
        """Those of a library as it was read. None stands for this document."""
        if library is None:
            return self
        return Positions(uri_of(library.path), None, library.lines, self.encoding)

    def offset(self, position: types.Position) -> int:
        if position.line >= self.lines.line_count:
            return len(self.lines.source)
        line = self.lines.line_text(position.line)
        column = to_code_points(line, position.character, self.encoding)
        return self.lines.line_start(position.line) + column

    def span(self, range_: types.Range) -> tuple[int, int]:
        return self.offset(range_.start), self.offset(range_.end)

    def position(self, offset: int) -> types.Position:
        line, column = self.lines.position(offset)
        source = self.lines.source
        if not source.pieces[source.piece_index(offset)].isascii():
            column = self.width(offset - column, offset)
        return types.Position(line, column)

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(self.position(start), self.position(end))

    def range_on_line(self, line: int, column: int, end_column: int) -> types.Range:
        """From a place in a graph file, whose lines and columns count from 1."""
        first, last = self.lines.line_start(line - 1), self.lines.line_end(line - 1)
        return self.range(min(first + column - 1, last), min(first + end_column - 1, last))

    def location(self, start: int, end: int) -> types.Location:
        return types.Location(self.uri, self.range(start, end))

    def width(self, start: int, end: int) -> int:
        """The length of a span in the client's units, as semantic tokens need it."""
        return width(self.lines.source[start:end], self.encoding)

    def edit(self, start: int, end: int, text: str) -> types.TextEdit:
        """A replacement whose line breaks are those of the document."""
        return types.TextEdit(self.range(start, end), LINE_BREAK.sub(self._line_break, text))

    @cached_property
    def _line_break(self) -> str:
        first = LINE_BREAK.search(self.lines.source.pieces[0])
        return first.group() if first else "\n"
