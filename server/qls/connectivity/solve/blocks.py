"""Rules 3 and 4 of `par`, as the unfolder passes through a block.

While an arm is followed, all that the other arms own is occupied. Its merges are not put to the
solver but kept, and at the end of the block the free locations are shared out among them.
"""

from __future__ import annotations

from collections import Counter

from qls.base.effort import Checkpoint
from qls.connectivity.sharing.decide import Sharer
from qls.connectivity.sharing.demands import ArmPath, Clash, Demand, Proof, Sharing
from qls.connectivity.solve.findings import Occurrence, Recorder
from qls.connectivity.solve.frames import Frame
from qls.connectivity.solve.state import ChipState
from qls.ir.commands import Arm, Merge, Par
from qls.ir.walk import arms_of


class _Block:
    def __init__(self, occurrence: Occurrence, path: ArmPath, first_demand: int) -> None:
        self.occurrence = occurrence
        self.path = path  # Of the arm that the block stands in.
        self.first_demand = first_demand
        # Whether each owned location is occupied, as the arm that owns it sees it.
        self.owned: dict[int, bool] = {}
        self.arm_locations: list[int] = []
        self.is_shared = False
        self.has_failure = False


class Blocks:
    """With `keeps_sharing`, the outermost block is routed even if it has only one busy arm."""

    def __init__(
        self,
        state: ChipState,
        recorder: Recorder,
        sharer: Sharer,
        poll: Checkpoint,
        keeps_sharing: bool,
    ) -> None:
        self.arm: ArmPath = ()  # It is empty where no other arm competes for routes.
        self.sharing: Sharing | None = None  # Of the last block that ended.
        self._state = state
        self._recorder = recorder
        self._sharer = sharer
        self._poll = poll
        self._keeps_sharing = keeps_sharing
        self._open: list[_Block] = []
        self._demands: list[Demand] = []
        self._outer_arm_locations: list[int] = []
        self._number = 0

    def begin(self, occurrence: Occurrence, par: Par) -> None:
        block = _Block(occurrence, self.arm, len(self._demands))
        busy_arms = location_count = 0
        for arm in arms_of(par):
            busy_arms += len(arm.owned) > 0
            location_count += len(arm.owned)
            for location in occurrence.frame.all_real(arm.owned):
                block.owned[location] = self._state.occupied[location] != 0
        for location in block.owned:
            self._state.put(location, True)
        if location_count > len(block.owned):
            clash = Clash(Proof.OWNERSHIP, [], _owned_twice(occurrence.frame, par))
            self._recorder.conflict(occurrence, Sharing({}, clash=clash))
            block.has_failure = True
        else:
            block.is_shared = busy_arms > 1 or (self._keeps_sharing and not self._open)
        self._open.append(block)

    def begin_arm(self, frame: Frame, arm: Arm) -> None:
        block: _Block = self._open[-1]
        block.arm_locations = frame.all_real(arm.owned)
        for location in block.arm_locations:
            self._state.put(location, block.owned[location])
        if block.is_shared:
            self._number += 1
            self.arm = (*block.path, block.occurrence.time, self._number)
            if not block.path:
                self._outer_arm_locations = block.arm_locations

    def demand(self, occurrence: Occurrence, merge: Merge) -> int:
        """Keeps a merge of the present arm, and gives a measure of the memory that this takes."""
        frame, occupied = occurrence.frame, self._state.occupied
        opened = [location for location in self._outer_arm_locations if not occupied[location]]
        via = None if merge.via is None else frame.all_real(merge.via)
        self._demands.append(Demand(frame.ends(merge), via, opened, self.arm, occurrence))
        return len(opened)

    def end_arm(self) -> None:
        block: _Block = self._open[-1]
        for location in block.arm_locations:
            block.owned[location] = self._state.occupied[location] != 0
            self._state.put(location, True)
        self.arm = block.path

    def end(self) -> None:
        block: _Block = self._open.pop()
        if block.is_shared:
            self._share(block)
        if block.has_failure and self._open:
            outer: _Block = self._open[-1]
            outer.has_failure = True
        for location, is_occupied in block.owned.items():
            self._state.put(location, is_occupied)

    def _share(self, block: _Block) -> None:
        demands = self._demands[block.first_demand :]
        self.sharing = sharing = self._sharer.share(self._state.occupied, demands, self._poll)
        for demand in sharing.stuck:
            self._recorder.fail(self._recorder.ticket(demand.origin))
        if not (sharing.holds or sharing.stuck or block.has_failure):
            self._recorder.conflict(block.occurrence, sharing)
        block.has_failure = block.has_failure or not sharing.holds
        if not (sharing.holds and block.path):
            del self._demands[block.first_demand :]


def _owned_twice(frame: Frame, par: Par) -> list[int]:
    owners = Counter(place for arm in arms_of(par) for place in frame.all_real(arm.owned))
    return [place for place, count in owners.items() if count > 1]
