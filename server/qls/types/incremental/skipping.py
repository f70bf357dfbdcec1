"""Follows the last typing of a long block, to pass over what an edit cannot have changed."""

from __future__ import annotations

from qls.syntax.tree import Block
from qls.types.context import Entries
from qls.types.incremental.memo import Memo

# Copying more of the environment than this would cost more than it saves.
_ENTRIES_PER_SEGMENT = 16


def retrace_of(block: Block, entries: Entries) -> Retrace | None:
    count = len(block.segments)
    if count < 2 or len(entries) > _ENTRIES_PER_SEGMENT * count:
        return None
    for index in (count // 2, 0, count - 1):
        memo: Memo | None = block.segments[index].memo
        if memo is not None and memo.trace is not None:
            return Retrace(memo.trace[0], memo.trace[1], entries)
    return Retrace(entries, [], entries)


class Retrace:
    """Any earlier typing will do: `old_start` is where it began, and `old` its memos in order.

    It knows exactly where the environment differs from the earlier one. A memo that reads none of
    those entries applies as it did then, and its writes can wait until something needs them.
    """

    def __init__(self, old_start: Entries, old: list[Memo], entries: Entries) -> None:
        self._start = dict(entries)
        self._memos: list[Memo] = []
        self._is_whole = True
        self._old = old
        self._positions: dict[Memo, int] = {}
        self._next = 0
        self._entries = entries
        self._unwritten: list[Memo] = []
        # The entries that differ, with the values that they had before `old[_next]`.
        self._differing: Entries = {}
        for key in old_start.keys() | entries.keys():
            self._compare(key, old_start.get(key))

    def passes(self, memo: Memo) -> bool:
        """Takes the memo as the next, if it is sure to read what it read before."""
        if self._next >= len(self._old):
            return False
        if memo is not self._old[self._next] and not self._skip_to(memo):
            return False
        if self._differing and not memo.first_values.keys().isdisjoint(self._differing.keys()):
            return False
        self._next += 1
        self._unwritten.append(memo)
        self._memos.append(memo)
        return True

    def catch_up(self) -> None:
        """Brings the environment up to date."""
        for memo in self._unwritten:
            self._entries.update(memo.changes)
        self._unwritten.clear()

    def record(self, memo: Memo) -> None:
        """Takes a memo that was typed or replayed in full as the next."""
        self._memos.append(memo)
        if self._next < len(self._old):
            for key in memo.changes:
                self._compare(key, self._differing.get(key, memo.first_values[key]))

    def give_up(self) -> None:
        """For when the environment is about to change with no memo to say how."""
        self.catch_up()
        self._next = len(self._old)
        self._is_whole = False

    def finish(self) -> None:
        """Leaves this typing for the next to follow."""
        if self._is_whole:
            trace = self._start, self._memos
            for memo in self._memos:
                memo.trace = trace

    def _skip_to(self, memo: Memo) -> bool:
        if not self._positions:
            self._positions = dict(zip(self._old, range(len(self._old)), strict=True))
        position = self._positions.get(memo, -1)
        if position < self._next:
            return False
        self.catch_up()
        for skipped in self._old[self._next : position]:
            for key, value in skipped.changes.items():
                self._compare(key, value)
        self._next = position
        return True

    def _compare(self, key: str | int, old_value: object) -> None:
        if self._entries.get(key) == old_value:
            self._differing.pop(key, None)
        else:
            self._differing[key] = old_value
