"""What an edit left alone: the old tree's parts, by their offset in the new text."""

from __future__ import annotations

from qls.base.differences import common_prefix, common_suffix
from qls.syntax.tree import Block, Segment, Statement


class Reusable:
    """A statement parses the same wherever it stands, so any part that the parser reaches at its
    offset can be taken whole, even into another block."""

    def __init__(self) -> None:
        self.parts: dict[int, Segment | Statement] = {}
        self._touched: dict[tuple[object, ...], Statement] = {}
        self._edit_start = self._edit_end = self._growth = 0

    def collect(self, root: Block, old_text: str, new_text: str) -> None:
        self._edit_start = common_prefix(old_text, new_text)
        shared_end = common_suffix(old_text, new_text, self._edit_start)
        self._edit_end = len(old_text) - shared_end
        self._growth = len(new_text) - len(old_text)
        pending = [(root, 0)]
        while pending:
            block, offset = pending.pop()
            for segment in block.segments:
                self._collect_segment(segment, offset + segment.start, pending)

    def collect_last(self, root: Block, last_fault: int) -> None:
        """The file's last statement has no end of its own, but the file still ends after it."""
        if root.segments:
            last = root.segments[-1].statements[-1]
            start = last.offset()
            if last_fault < start and start >= self._edit_end and not last.blocks:
                self.parts[start + self._growth] = last
                self._touched.pop(_essence(last), None)

    def twin(self, statement: Statement) -> Statement:
        """The old statement, if only its blanks or comments changed, and otherwise the new one.

        Bindings point at their statement, so a new one would have all their uses typed again.
        """
        if not self._touched or statement.blocks:
            return statement
        old = self._touched.pop(_essence(statement), None)
        if old is None:
            return statement
        old.length, old.spans = statement.length, statement.spans
        return old

    def withdraw(self, offset: int) -> None:
        """Breaks up the parts around a place where recovery now reads the text differently."""
        around = [(at, part) for at, part in self.parts.items() if at < offset <= at + part.length]
        while around:
            start, part = around.pop()
            del self.parts[start]
            for at, inner in _inner_parts(part, start):
                self.parts[at] = inner
                if at < offset <= at + inner.length:
                    around.append((at, inner))

    def _collect_segment(
        self, segment: Segment, start: int, pending: list[tuple[Block, int]]
    ) -> None:
        if segment.is_reusable and self._offer(segment, start, segment.length):
            return
        for statement in segment.statements:
            if not (statement.is_final and self._offer(statement, start, statement.length)):
                pending += [(inner, start + inner.start) for inner in statement.blocks]
                if not statement.blocks:
                    self._touched[_essence(statement)] = statement
            start += statement.length

    def _offer(self, part: Segment | Statement, start: int, length: int) -> bool:
        # The character after a part matters too: it could turn `in` into `init`.
        if start + length < self._edit_start:
            self.parts[start] = part
        elif start >= self._edit_end:
            self.parts[start + self._growth] = part
        else:
            return False
        return True


def _essence(statement: Statement) -> tuple[object, ...]:
    return statement.shape, statement.words, statement.is_final


def _inner_parts(part: Segment | Statement, start: int) -> list[tuple[int, Segment | Statement]]:
    inner: list[tuple[int, Segment | Statement]] = []
    if isinstance(part, Segment):
        for statement in part.statements:
            inner.append((start, statement))
            start += statement.length
    else:
        for block in part.blocks:
            for segment in block.segments:
                if segment.is_reusable:
                    inner.append((start + block.start + segment.start, segment))
    return inner
