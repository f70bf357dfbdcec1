"""liblsqecc's character layouts: one character a cell, one line a row."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from qls.arch.errors import quoted
from qls.arch.formats.graph_file import GraphFile, Span
from qls.arch.graph import DEAD_CELLS, Architecture, Lattice, require_size

CELL_LETTERS = "rTDQAMYX"
CELLS = CELL_LETTERS + "0123456789"

_UNKNOWN_CELLS = re.compile(f"[^{CELLS}]+")
# A comment needs a blank before it, since `#` within a row is more likely meant as a wall.
_COMMENT = re.compile(r"\s#")
_LINE = re.compile(r"\S[^\n]*")
_CELL_HINT = "a cell is one of r, T, D, Q, A, M, Y, X (dead) and 0 to 9 (a factory)"


def read(file: GraphFile) -> Lattice:
    rows = _rows(file)
    first = next(rows)
    width = first.end - first.start
    indent = _indent(file, first)
    cells = bytearray()
    for row in _rows(file, width):
        require_size(len(cells) + width, file.description)
        if unknown := _UNKNOWN_CELLS.search(file.text, *row):
            _report_unknown_cell(file, Span(*unknown.span()))
        elif row.end - row.start != width:
            file.report(
                row,
                f"this row is {row.end - row.start} wide, but the first row is {width} wide",
                "make all rows equally long, with `X` for each missing cell",
            )
        elif _indent(file, row) != indent:
            file.report(
                row,
                "this row is not indented like the first row",
                "line the rows up, with `X` for each missing cell",
            )
        else:
            cells += file[row].encode()
    file.stop_if_faulty()
    if not cells.translate(None, DEAD_CELLS):
        file.fail(first, "every cell of this layout is dead or a factory", "a free cell is `r`")
    return Lattice(width, len(cells) // width, bytes(cells), file.description, file.path)


def find(file: GraphFile, architecture: Architecture, location: int) -> Span | None:
    if isinstance(architecture, Lattice):
        row_number, column = divmod(location, architecture.width)
        for row in islice(_rows(file), row_number, row_number + 1):
            if row.start + column < row.end:
                return Span(row.start + column, row.start + column + 1)
    return None


def is_layout(file: GraphFile) -> bool:
    """An edge list starts with a line of one word only if it has a single location."""
    rows = [file.text[row.start : min(row.end, row.start + 200)] for row in islice(_rows(file), 20)]
    if not rows or re.search(r"[\s,;]", rows[0]):
        return False
    if len(rows) == 1 and re.fullmatch(r".?\d+", rows[0]):
        return False
    letters = re.sub(r"\d", "", "".join(rows))
    known = sum(letter in CELL_LETTERS for letter in letters)
    if len(letters) < 3:
        return 0 < known == len(letters) or (len(rows) > 1 and known > 0)
    return 2 * (known + letters.count("q")) >= len(letters)


def _rows(file: GraphFile, width: int = 0) -> Iterator[Span]:
    """Lines without their blanks and comments.

    Skipping a wall drawn as `###` would join the rows on either side of it, so a comment that
    could be a row of `width` cells counts as a row.
    """
    for line in _LINE.finditer(file.text):
        text = line[0]
        if "#" in text and (comment := _COMMENT.search(text)):
            text = text[: comment.start()]
        text = text.rstrip()
        if text[0] != "#" or (len(text) == width and not text.strip(CELLS + "#")):
            yield Span(line.start(), line.start() + len(text))


def _indent(file: GraphFile, row: Span) -> int:
    return row.start - file.text.rfind("\n", 0, row.start) - 1


def _report_unknown_cell(file: GraphFile, span: Span) -> None:
    character = file.text[span.start]
    hint = _CELL_HINT
    if character.isspace():
        hint = "write the cells with no blanks between them, and `X` for a missing cell"
    elif character == "#":
        hint = "a dead cell is `X`, and a comment starts with `# `"
    elif character.isascii() and character.swapcase() in CELL_LETTERS:
        hint = f"did you mean `{character.swapcase()}`?"
    file.report(span, f"{quoted(character)} is not a layout cell", hint)
