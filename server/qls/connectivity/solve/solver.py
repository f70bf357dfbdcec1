"""C-Merge for many merges at once, by the paper's reduction to offline connectivity.

    C-Merge    a connected set of free locations touches each of l1 … ln
               ─────────────────────────────────────────────────────────
                          G | free ⊢ l1 ~ … ~ ln ⇒ free

A *moment* is a run of merges with the same occupancy, and each location is free over some spans of
moments. Halving the range of moments, a span is added to the union-find where it first covers the
whole range, and rolled back on the way out. More free locations never part two that were joined,
so a merge that has a route at some level is settled there. Those left at a single moment fail.
"""

from __future__ import annotations

from array import array

from qls.arch.adjacency import filled
from qls.base.effort import Checkpoint
from qls.connectivity.solve.buffer import Buffer
from qls.connectivity.solve.summary import End, axis_of, location_of
from qls.connectivity.solve.union_find import RollbackUnionFind
from qls.connectivity.topology import Topology

_OCCUPIED = -1
# A merge is stored as its ticket, its moment, the number of its ends, and then those.
_MOMENT, _COUNT, _ENDS = 1, 2, 3
# A span is stored as its location, its first moment, and the moment after its last.
_SPAN = 3
_WINDOW = 1 << 20
_SPANS_BETWEEN_POLLS = 1 << 14


class OfflineSolver:
    """It is told what happens, in order, and answers one window of merges at a time.

    Locations outside `changing` are always free. They are joined once, and stay so between checks.
    """

    def __init__(self, topology: Topology, changing: set[int]) -> None:
        self.topology = topology
        self.changing = changing
        self._components = RollbackUnionFind(topology)
        self._components.add_all_but(changing)
        self._free_since = filled(topology.size)
        self._marks = array("q", [0]) * topology.size
        self._mark = 0
        self._spans = Buffer(0)
        self._merges = Buffer(0)
        self._unsettled = Buffer(0)  # Where each merge starts in `_merges`.

    def begin(self, occupied: bytearray, changed: set[int], poll: Checkpoint) -> None:
        """Starts on a stretch of the program. Only the locations in `changed` will change."""
        self._poll = poll
        self._work = 0
        self._changed = list(changed)
        self._components.roll_back(0)
        for location in self.changing:
            self._free_since[location] = _OCCUPIED if occupied[location] else 0
            if not occupied[location] and location not in changed:
                self._components.add(location)
        self._start_window()

    def ends_on_one_region(self, ends: set[End]) -> set[End]:
        """Those that touch the largest region that is free throughout. They can always merge."""
        touching: dict[int, list[End]] = {}
        for end in ends:
            for contact in self.topology.contacts(location_of(end), axis_of(end)):
                if self._components.has(contact):
                    touching.setdefault(self._components.find(contact), []).append(end)
        return set(max(touching.values(), key=len, default=()))

    def change(self, location: int, is_occupied: bool) -> None:
        """The location was in the other state until now."""
        if is_occupied:
            self._add_span(location, self._free_since[location], self._moment_count)
        self._free_since[location] = _OCCUPIED if is_occupied else self._moment_count
        self._has_changed = True

    def ask(self, ticket: int, ends: list[End]) -> None:
        """`answer` will give the ticket if no free route touches all these ends now."""
        if self._has_changed:
            self._moment_count += 1
            self._has_changed = False
        self._unsettled.push(self._merges.length)
        self._merges.push(ticket)
        self._merges.push(self._moment_count - 1)
        self._merges.push(len(ends))
        for end in ends:
            self._merges.push(end)

    def is_full(self) -> bool:
        """Answering costs a pass over the changed locations, so a window is longer than that."""
        return self._merges.length + self._spans.length > _WINDOW + 8 * len(self._changed)

    def answer(self) -> list[int]:
        """The tickets of the merges that fail, among those asked since the last answer."""
        failed: list[int] = []
        if self._unsettled.length:
            for location in self._changed:
                if self._free_since[location] != _OCCUPIED:
                    self._add_span(location, self._free_since[location], self._moment_count)
                    self._free_since[location] = 0
            self._solve(0, self._unsettled.length, self._spans.length, failed)
            self._start_window()
        return failed

    def _start_window(self) -> None:
        self._spans.length = self._merges.length = self._unsettled.length = 0
        self._moment_count = 0
        self._has_changed = True

    def _add_span(self, location: int, first: int, end: int) -> None:
        if first < end:
            self._spans.push(location)
            self._spans.push(first)
            self._spans.push(end)

    def _solve(self, low: int, high: int, span_end: int, failed: list[int]) -> None:
        """Settles `_unsettled[low:high]`. Each span that matters to them is before `span_end`."""
        unsettled, merges = self._unsettled.items, self._merges.items
        first, last = merges[unsettled[low] + _MOMENT], merges[unsettled[high - 1] + _MOMENT]
        history_length = self._components.history.length
        span_end = self._add_covering_spans(first, last + 1, span_end)
        middle = kept = low
        for index in range(low, high):
            merge = unsettled[index]
            if not self._has_route(merge):
                unsettled[kept] = merge
                kept += 1
                if merges[merge + _MOMENT] <= (first + last) // 2:
                    middle = kept
        if first == last:
            for index in range(low, kept):
                failed.append(merges[unsettled[index]])
        else:
            if low < middle:
                self._solve(low, middle, span_end, failed)
            if middle < kept:
                self._solve(middle, kept, span_end, failed)
        self._components.roll_back(history_length)

    def _add_covering_spans(self, first: int, end: int, span_end: int) -> int:
        """Moves to the front the spans that cover only some of the moments, and gives their end."""
        self._work += span_end + 1
        if self._work > _SPANS_BETWEEN_POLLS:
            self._work = 0
            self._poll()
        spans = self._spans.items
        kept = 0
        for span in range(0, span_end, 3):
            if spans[span + 1] >= end or spans[span + 2] <= first:
                continue
            if spans[span + 1] <= first and spans[span + 2] >= end:
                self._components.add(spans[span])
                continue
            for field in range(_SPAN):
                moved = spans[span + field]
                spans[span + field] = spans[kept + field]
                spans[kept + field] = moved
            kept += _SPAN
        return kept

    def _has_route(self, merge: int) -> bool:
        """Whether one component touches every end. Only free neighbours are asked about."""
        merges, topology = self._merges.items, self.topology
        for index in range(merges[merge + _COUNT]):
            end = merges[merge + _ENDS + index]
            qubit, axis = location_of(end), axis_of(end)
            is_reached = False
            # A component keeps the newest mark only if it touched all the ends so far.
            self._mark += 1
            for edge in range(topology.starts[qubit], topology.starts[qubit + 1]):
                neighbour = topology.targets[edge]
                if self._components.has(neighbour) and topology.suits(qubit, neighbour, axis):
                    root = self._components.find(neighbour)
                    if index == 0 or self._marks[root] == self._mark - 1:
                        self._marks[root] = self._mark
                        is_reached = True
            if not is_reached:
                return False
        return True
