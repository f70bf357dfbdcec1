"""What an edit left alone: the old tree's parts, by their offset in the new text."""

from __future__ import annotations

from bisect import bisect_right

from qls.syntax.tree import Block, Part, Section, Segment, Statement


class Reusable:
    """A row of parts that do not overlap, each as large as it can be.

    A final statement parses the same wherever it stands, so any part that the parser reaches at
    its offset can be taken whole, even into another block. A part that cannot be taken is broken
    up, and its own parts take its place in the row.
    """

    def __init__(self) -> None:
        self.parts: list[Part] = []
        self._starts: list[int] = []
        self._touched: dict[tuple[object, ...], list[Statement]] = {}
        self._edit_start = self._edit_end = self._growth = 0

    def collect(self, root: Block, edit_start: int, edit_end: int, growth: int) -> None:
        """The edit replaced `edit_start..edit_end` of the old text."""
        self._edit_start, self._edit_end, self._growth = edit_start, edit_end, growth
        self._collect([(section.start, section) for section in root.sections])

    def part_at(self, offset: int, limit: int) -> Part | None:
        """The largest part that starts at `offset` and ends by `limit`."""
        while True:
            index = bisect_right(self._starts, offset) - 1
            if index < 0:
                return None
            part, start = self.parts[index], self._starts[index]
            end = start + part.length
            if end <= offset:
                return None
            if start == offset and end <= limit:
                return part
            self.break_up(offset)

    def break_up(self, offset: int) -> None:
        """Replaces the part that holds `offset` by its own parts."""
        index = bisect_right(self._starts, offset) - 1
        inner = _inner_parts(self.parts[index], self._starts[index])
        final = [one for start, part in inner for one in _final_parts(part, start)]
        self._starts[index : index + 1] = [start for start, _ in final]
        self.parts[index : index + 1] = [part for _, part in final]

    def withdraw(self, offset: int) -> None:
        """Breaks up all that holds `offset`, where recovery now reads the text differently."""
        self.part_at(offset, offset)

    def old_if_unchanged(self, statement: Statement) -> Statement:
        """The old statement, if only its blanks or comments changed, and otherwise the new one.

        Bindings point at their statement, so a new one would have all their uses typed again.
        """
        if not self._touched or statement.blocks:
            return statement
        alike = self._touched.get(_content(statement))
        if not alike:
            return statement
        old = alike.pop(0)
        old.length, old.spans = statement.length, statement.spans
        return old

    def _collect(self, parts: list[tuple[int, Part]]) -> None:
        for start, part in parts:
            is_after = start >= self._edit_end
            # The character after a part matters too: it could turn `in` into `init`.
            if part.is_final and (is_after or start + part.length < self._edit_start):
                self._starts.append(start + self._growth if is_after else start)
                self.parts.append(part)
            elif isinstance(part, Statement) and not part.blocks:
                self._touched.setdefault(_content(part), []).append(part)
            else:
                self._collect(_inner_parts(part, start))


def _content(statement: Statement) -> tuple[object, ...]:
    return statement.shape, statement.words, statement.is_final


def _final_parts(part: Part, start: int) -> list[tuple[int, Part]]:
    if part.is_final:
        return [(start, part)]
    return [one for at, inner in _inner_parts(part, start) for one in _final_parts(inner, at)]


def _inner_parts(part: Part, start: int) -> list[tuple[int, Part]]:
    """Offsets come from lengths, since the new tree may already have moved these parts."""
    if isinstance(part, Section):
        return _in_a_row(part.segments, start)
    if isinstance(part, Segment):
        return _in_a_row(part.statements, start)
    return [one for block in part.blocks for one in _in_a_row(block.sections, start + block.start)]


def _in_a_row(
    parts: list[Section] | list[Segment] | list[Statement], start: int
) -> list[tuple[int, Part]]:
    row: list[tuple[int, Part]] = []
    for part in parts:
        row.append((start, part))
        start += part.length
    return row
