"""What some commands do and need, worked out once and without knowing the chip."""

from __future__ import annotations

from typing import assert_never

from qls.base.limits import MAX_LOCATIONS
from qls.ir.commands import Alloc, Arm, Branch, Call, Command, Free, Merge, Par, Rename, Run
from qls.ir.sides import ANY_SIDES, TURNED, UPRIGHT, Axis
from qls.ir.walk import ELSE, END_ARM, END_PAR, Event, changes_nothing, walk_to_runs

# The command that put a qubit on a location, or last named it.
Origin = Alloc | Rename | Call
# A qubit's location and the sides on which a route must touch it, as one number.
End = int


class Summary:
    """It never looks inside a function, so editing one leaves its callers' summaries valid."""

    __slots__ = ("callees", "changed", "effect", "ends", "events", "needs_unfolding", "size")

    def __init__(self, commands: list[Command]) -> None:
        self.events: list[Event | Run] = walk_to_runs(commands)
        # Who is on each changed location at the end. None means that it is free.
        self.effect: dict[int, Origin | None] = {}
        # Whether it has a merge that needs more than some free route: a `via`, or a block.
        self.needs_unfolding = False
        self.size = len(self.events)  # A command counts once, and once for each location it lists.
        changed: set[int] = set()
        ends: set[End] = set()
        callees: set[str] = set()
        first_arms = 0  # Both arms end alike, so the effect follows the second alone.
        for event in self.events:
            if isinstance(event, Merge):
                self._add_merge(event, ends)
            elif isinstance(event, (Alloc, Free, Rename)):
                changed.add(event.location)
                if not first_arms:
                    self.effect[event.location] = None if isinstance(event, Free) else event
            elif isinstance(event, Call):
                self._add_call(event, ends, not first_arms)
                changed.update(event.locations)
                callees.add(event.function)
            elif isinstance(event, Run):
                inner = summary_of(event)
                changed.update(inner.changed)
                ends.update(inner.ends)
                callees.update(inner.callees)
                self.needs_unfolding |= inner.needs_unfolding
                self.size += inner.size
                if not first_arms:
                    self.effect.update(inner.effect)
            elif isinstance(event, Branch):
                first_arms += 1
            elif event is ELSE:
                first_arms -= 1
            elif isinstance(event, Arm):
                changed.update(event.owned)
                self.size += len(event.owned)
                self.needs_unfolding = True
            elif not (
                event is END_ARM
                or event is END_PAR
                or isinstance(event, Par)
                or changes_nothing(event)
            ):
                assert_never(event)
        # The locations that may be allocated or freed at some time, within calls too.
        self.changed: tuple[int, ...] = tuple(changed)
        # The ends that a free route may have to touch, within calls too.
        self.ends: tuple[End, ...] = tuple(ends)
        self.callees: tuple[str, ...] = tuple(callees)

    def _add_merge(self, merge: Merge, ends: set[End]) -> None:
        self.size += len(merge.locations)
        if merge.via is not None:
            self.size += len(merge.via)
            self.needs_unfolding = True
        elif merge.axes is None:
            ends.update(merge.locations)
        else:
            ends.update(map(end_at, merge.locations, merge.axes))

    def _add_call(self, call: Call, ends: set[End], has_effect: bool) -> None:
        self.size += len(call.locations)
        ends.update(call.locations if call.sides is None else ends_on_all_sides(call.locations))
        if has_effect:
            for index, is_occupied in call.effect:
                self.effect[call.locations[index]] = call if is_occupied else None


def summary_of(command: Command) -> Summary:
    if not isinstance(command, Run):
        return Summary([command])
    if command.summary is None:
        command.summary = Summary(command.commands)
    summary: Summary = command.summary
    return summary


def end_at(location: int, axis: Axis) -> End:
    """Where sides do not matter it is the location itself, which spares most programs the sum."""
    return location + MAX_LOCATIONS * (ANY_SIDES - axis)


def ends_on_all_sides(locations: list[int]) -> list[End]:
    return [end_at(location, axis) for location in locations for axis in (UPRIGHT, TURNED)]


def location_of(end: End) -> int:
    return end % MAX_LOCATIONS


def axis_of(end: End) -> Axis:
    return ANY_SIDES - end // MAX_LOCATIONS
