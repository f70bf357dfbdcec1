"""The environment at any place in a block, found without going through the block.

Typing a segment is a function of the entries that it reads, and its *memo* holds their values
before and after. Each memo has a *label*, a number that sorts as the segments do:

    label   segment                  before               after
    100     let a = init(l0) in      l0: free             l0: a, a: qbit(l0)
    200     let b = init(l1) in      l1: free             l1: b, b: qbit(l1)
    300     H(a);                    a: qbit(l0)          a: qbit(l0)

The history lists the users of each entry: `a` has 100 and 300. To type a new `free a;` at 150, it
finds `a` in the memo before, 100. The next user of `a`, 300, then becomes a *suspect*: it is typed
again if `a` is not as it remembers. The memo at 200 is never looked at.
"""

from __future__ import annotations

from bisect import bisect_left
from heapq import heappush
from typing import Any

from qls.ir.commands import Run
from qls.types.context import UNREAD, Context, Entries, Key
from qls.types.model import Binding, Type


class Memo:
    """`setting` is all else that typing the segment depended on."""

    def __init__(
        self, context: Context, before: Entries, setting: object, type: Type, run: Run | None
    ) -> None:
        self.setting = setting
        self.before = before
        self.after = context.entries
        self.declared = context.declared
        self.type = type
        self.run = run
        self.problems = context.problems
        self.owner: Any = None  # The BlockMemos that took it last.


class History:
    def __init__(self) -> None:
        self.memos: dict[int, Memo] = {}
        self.users: dict[Key, list[int]] = {}
        # What the block reads from outside itself, with the values that it got last.
        self.outside: Entries = {}
        # Each suspect's label, with the entries that may have changed; and those labels as a heap.
        self.suspects: dict[int, set[Key]] = {}
        self.queue: list[int] = []

    def add(self, label: int, memo: Memo) -> None:
        self.memos[label] = memo
        for key in memo.after:
            labels = self.users.get(key)
            if labels is None:
                self.users[key] = [label]
            elif labels[-1] < label:
                labels.append(label)
            else:
                index = bisect_left(labels, label)
                self.suspect(labels[index]).add(key)
                labels.insert(index, label)

    def remove(self, label: int) -> None:
        for key in self.memos.pop(label).after:
            labels = self.users[key]
            index = bisect_left(labels, label)
            del labels[index]
            if index < len(labels):
                self.suspect(labels[index]).add(key)
            elif not labels:
                del self.users[key]

    def suspect(self, label: int) -> set[Key]:
        if label not in self.suspects:
            self.suspects[label] = set()
            heappush(self.queue, label)
        return self.suspects[label]

    def value_before(self, key: Key, label: int) -> Any:
        """As the last user before that label left it, or UNREAD if there is none."""
        labels = self.users.get(key)
        if labels is None or labels[0] >= label:
            return UNREAD
        user = labels[-1] if labels[-1] < label else labels[bisect_left(labels, label) - 1]
        memo = self.memos[user]
        return memo.after[key]

    def last_value(self, key: Key) -> Any:
        return self.memos[self.users[key][-1]].after[key] if key in self.users else UNREAD

    def declarer(self, name: Key, depth: int) -> int:
        """The label of the memo that first binds the name at this depth, which must exist."""
        labels = self.users[name]
        index = bisect_left(labels, True, key=lambda at: is_own(self.memos[at].after[name], depth))
        return labels[index]


class Position:
    """The environment before one segment. `reads` gathers what that segment asks of it."""

    def __init__(self, history: History, label: int, outer: Context) -> None:
        self._history = history
        self._label = label
        self._outer = outer
        self.depth = outer.depth
        self.reads: Entries = {}

    def read(self, key: Key) -> Any:
        value = self._history.value_before(key, self._label)
        if value is UNREAD:
            value = None
            if self.depth:  # Nothing is outside the file.
                value = self._history.outside[key] = self._outer.get(key)
        self.reads[key] = value
        return value

    def read_within_block(self, key: Key) -> Any:
        value = self.reads[key] = self._history.value_before(key, self._label)
        return value

    def agrees(self, memo: Memo, keys: Any) -> bool:
        """Whether these entries are still as the memo found them."""
        for key in keys:
            first = memo.before[key]
            value = self.read_within_block(key) if first is UNREAD else self.read(key)
            if value is not first and value != first:
                return False
        return True

    def whole_environment(self) -> Entries:
        entries, labels = self._outer.whole_environment(), sorted(self._history.memos)
        for label in labels[: bisect_left(labels, self._label)]:
            entries.update(self._history.memos[label].after)
        return entries


def is_own(value: object, depth: int) -> bool:
    """Whether it is a name of the scope at this depth."""
    return isinstance(value, Binding) and value.depth == depth
