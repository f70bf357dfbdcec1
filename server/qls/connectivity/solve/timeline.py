"""The main expression as a list of chunks, each with its failures. An edit solves few again.

A chunk is one of the expression's commands, usually the `Run` of a segment of text. Say that B is
edited, and now leaves l4 occupied until C frees it:

    before    A   B   C   D
    after     A   B'  C   D

A and D are the same objects as before, and start from the same occupancy, so their findings stand.
B' is new and C starts from another occupancy, so those two are solved. The occupancy after A comes
from the nearest snapshot before it. Nothing else is looked at, but to copy and compare the lists.
"""

from __future__ import annotations

from itertools import compress, count

from qls.base.differences import common_prefix, common_suffix
from qls.connectivity.solve.findings import Findings
from qls.connectivity.solve.functions import Functions
from qls.connectivity.solve.summary import Origin, Summary, summary_of
from qls.ir.commands import Call, Command

# A snapshot is taken after this much work, or more on a large chip, so memory follows the text.
_LEAST_WORK_BETWEEN_SNAPSHOTS = 256
_LOCATIONS_PER_WORK = 32


class Timeline:
    """The lists have one entry for each chunk, and are not changed once the timeline is solved."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.chunks: list[Command] = []
        self.summaries: list[Summary] = []
        self.findings: list[Findings | None] = []
        self.snapshots: list[bytes | None] = []  # The occupancy before some chunks.
        # The call in the last chunk at which the budget ran out. Later chunks were dropped.
        self.unfinished_call: Call | None = None

    def edited(
        self, chunks: list[Command], functions: Functions, old_functions: Functions
    ) -> tuple[Timeline, range]:
        """A copy with these chunks, and those of its chunks that have to be solved."""
        first = common_prefix(self.chunks, chunks)
        kept_end = 0 if self.unfinished_call else common_suffix(self.chunks, chunks, first)
        if outdated := self._outdated(functions, old_functions):
            first = min(first, outdated[0])
            kept_end = min(kept_end, len(self.chunks) - outdated[-1] - 1)
        if self.unfinished_call and first == len(self.chunks):
            return self, range(0)
        old_end, end = len(self.chunks) - kept_end, len(chunks) - kept_end
        new = Timeline(self.size)
        new.chunks = chunks.copy()
        new.summaries = self.summaries.copy()
        new.findings = self.findings.copy()
        new.snapshots = self.snapshots.copy()
        new.summaries[first:old_end] = map(summary_of, chunks[first:end])
        new.findings[first:old_end] = [None] * (end - first)
        new.snapshots[first:old_end] = [None] * (end - first)
        if kept_end:
            before, after = self.occupied_before(old_end), new.occupied_before(end, end - 1)
            changed = self.summaries[first:old_end] + new.summaries[first:end]
            differing = {at for one in changed for at in one.effect if before[at] != after[at]}
            while differing and end < len(chunks):
                differing.difference_update(new.summaries[end].effect)
                new.findings[end] = new.snapshots[end] = None
                end += 1
        new._take_snapshots(first, end)
        return new, range(first, end)

    def stop_at(self, chunk: int, call: Call) -> None:
        self.unfinished_call = call
        for column in self.chunks, self.summaries, self.findings, self.snapshots:
            del column[chunk + 1 :]

    def occupied_before(self, chunk: int, latest_snapshot: int | None = None) -> bytearray:
        start = self._snapshot_before(chunk if latest_snapshot is None else latest_snapshot)
        occupied = bytearray((start > 0 and self.snapshots[start]) or self.size)
        for summary in self.summaries[start:chunk]:
            _apply(occupied, summary.effect)
        return occupied

    def numbered_findings(self) -> list[tuple[int, Findings]]:
        return list(zip(compress(count(), self.findings), filter(None, self.findings), strict=True))

    def _outdated(self, functions: Functions, old_functions: Functions) -> list[int]:
        """The chunks whose findings rest on what a function used to be."""
        if functions.needing_unfolding - old_functions.needing_unfolding:
            return list(range(len(self.chunks)))
        numbered = self.numbered_findings() if functions.edited else []
        return [at for at, found in numbered if not found.functions.isdisjoint(functions.edited)]

    def _snapshot_before(self, chunk: int) -> int:
        chunk = min(chunk, len(self.snapshots) - 1)
        while chunk > 0 and self.snapshots[chunk] is None:
            chunk -= 1
        return max(chunk, 0)

    def _take_snapshots(self, first: int, end: int) -> None:
        spacing = max(_LEAST_WORK_BETWEEN_SNAPSHOTS, self.size // _LOCATIONS_PER_WORK)
        start = self._snapshot_before(first - 1)
        occupied, work = self.occupied_before(start), 0
        for chunk in range(start, end):
            if work > spacing:
                self.snapshots[chunk], work = bytes(occupied), 0
            effect = self.summaries[chunk].effect
            _apply(occupied, effect)
            work += 1 + len(effect)


def _apply(occupied: bytearray, effect: dict[int, Origin | None]) -> None:
    for location, origin in effect.items():
        occupied[location] = origin is not None
