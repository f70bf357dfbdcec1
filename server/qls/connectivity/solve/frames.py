"""Where a command is in the unfolded program."""

from __future__ import annotations

from qls.connectivity.solve.summary import End, Summary, end_at
from qls.ir.commands import Call, Merge
from qls.ir.sides import ANY_SIDES, Sides, at_call


class Frame:
    """One pass through a summary's events. `parent.events[index]` is the run or call that began it.

    A chunk's frame has no parent. Nor has that of a call in the main expression, so that repeats of
    the call can share it. Within a function, `locations` and `sides` are those it was given.
    """

    __slots__ = ("events", "index", "locations", "parent", "sides")

    def __init__(
        self,
        summary: Summary,
        parent: Frame | None,
        index: int,
        locations: list[int] | None,
        sides: list[Sides] | None,
    ) -> None:
        self.events = summary.events
        self.parent = parent
        self.index = index
        self.locations = locations
        self.sides = sides

    def real(self, location: int) -> int:
        """As the chip numbers it."""
        return location if self.locations is None else self.locations[location]

    def all_real(self, locations: list[int]) -> list[int]:
        places = self.locations
        return locations if places is None else [places[location] for location in locations]

    def real_sides(self, location: int, sides: Sides) -> Sides:
        return at_call(sides, ANY_SIDES if self.sides is None else self.sides[location])

    def sides_given(self, call: Call) -> list[Sides] | None:
        if call.sides is None:
            return None
        return [self.real_sides(call.locations[i], call.sides[i]) for i in range(len(call.sides))]

    def ends(self, merge: Merge) -> list[End]:
        if merge.axes is None:
            return self.all_real(merge.locations)
        ends = []
        for index in range(len(merge.locations)):
            location = merge.locations[index]
            ends.append(end_at(self.real(location), self.real_sides(location, merge.axes[index])))
        return ends
