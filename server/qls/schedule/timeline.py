"""A schedule after its replay: what a picture or a message needs to know about any time.

    timeline = check_schedule(schedule)
    timeline.occupants(4)      # who is where
    timeline.running(4)        # what runs, and on which cells
    timeline.fault_times       # where to look

No question replays the schedule again, so each costs about as much as its answer.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter
from functools import cached_property
from operator import attrgetter, itemgetter
from typing import Literal, NamedTuple

from qls.connectivity.checker import sharing_of
from qls.ir.commands import Par
from qls.ir.cost import Cost
from qls.ir.sides import Sides
from qls.reporting.codes import CODES
from qls.schedule.footprint import Footprint, Stay
from qls.schedule.model import Action, Fault, Kind
from qls.schedule.replay import Replay


class Occupant(NamedTuple):
    name: str
    sides: Sides
    is_factory: bool
    operation: int  # the one that put it there


class Activity(NamedTuple):
    """An operation as it runs. Cells that are off the chip are left out."""

    operation: int
    action: Action
    start: int
    cells: list[int]  # of its qubits; empty if one of them is missing
    route: list[int]  # as named, or as qls found it


class Timeline:
    def __init__(self, replay: Replay) -> None:
        self.schedule = replay.schedule
        self.chip = replay.schedule.chip
        self.order = replay.order  # the operations, in the order in which they start
        self.footprints = replay.footprints
        self.stays = replay.stays
        self.faults: list[Fault] = []  # in the order of time, with warnings
        self.delayed = replay.delayed
        self._peak_qubits = replay.peak_qubits
        self._found_routes: dict[int, dict[Footprint, list[int]]] = {}

    @property
    def verdict(self) -> Literal["safe", "unsafe", "unchecked"]:
        verdicts = {CODES[fault.code].verdict for fault in self.faults} - {"safe"}
        return "unsafe" if verdicts - {"unchecked"} else "unchecked" if verdicts else "safe"

    @cached_property
    def duration(self) -> int:
        """The time at which the last operation ends."""
        pairs = zip(self.schedule.starts, self.schedule.actions, strict=True)
        return max((start + action.duration for start, action in pairs), default=0)

    @cached_property
    def cost(self) -> Cost:
        """Its steps are those of the schedule itself. A move counts as a merge."""
        merges = magic_states = 0
        for action, count in Counter(self.schedule.actions).items():
            merges += count * (action.kind in (Kind.MERGE, Kind.MOVE))
            magic_states += count * (action.is_magic or bool(action.factory))
        architecture = self.chip.architecture
        return Cost(
            steps=self.duration,
            merges=merges,
            magic_states=magic_states,
            peak_qubits=self._peak_qubits,
            locations=sum(map(architecture.exists, range(architecture.size))),
        )

    @property
    def fault_times(self) -> list[int]:
        faulty = (one for fault in self.faults for one in (fault.operation, *fault.repeats))
        return sorted({self.schedule.starts[operation] for operation in faulty})

    def stay_on(self, cell: int, time: int) -> Stay | None:
        stays = self.stays.get(cell, [])
        index = bisect_right(stays, time, key=attrgetter("start")) - 1
        return stays[index] if index >= 0 and time < stays[index].end else None

    def occupants(self, time: int) -> dict[int, Occupant]:
        """By cell, once the operations that take no time are done."""
        found = {}
        for cell in self.stays:
            if stay := self.stay_on(cell, time):
                _, sides = stay.history[bisect_right(stay.history, time, key=itemgetter(0)) - 1]
                found[cell] = Occupant(stay.name, sides, stay.is_factory, stay.operation)
        return found

    def operations_at(self, time: int) -> list[int]:
        """Those that start at this time or still run, in the order in which they start."""
        starts, actions, order = self.schedule.starts, self.schedule.actions, self.order
        first = bisect_left(order, time - self._longest, key=starts.__getitem__)
        near = order[first : bisect_right(order, time, key=starts.__getitem__)]
        return [one for one in near if time < starts[one] + max(actions[one].duration, 1)]

    def running(self, time: int) -> list[Activity]:
        return [self.activity(operation) for operation in self.operations_at(time)]

    def activity(self, operation: int) -> Activity:
        action, start = self.schedule.actions[operation], self.schedule.starts[operation]
        footprint = self.footprints[operation]
        if footprint is None:
            cells = [action.cell] * (action.kind in (Kind.ALLOCATE, Kind.FACTORY))
            route = list(action.route or ())
        elif footprint.route is None:
            cells, route = footprint.cells, self._routes_at(start).get(footprint, [])
        else:
            cells, route = footprint.cells, footprint.route
        return Activity(operation, action, start, _on_chip(cells), _on_chip(route))

    @cached_property
    def route_use(self) -> Counter[int]:
        """For each cell, the time for which routes hold it. Routes that qls finds count too."""
        use: Counter[int] = Counter()
        for footprint, count in Counter(self.footprints).items():
            if footprint and footprint.route:
                time = count * footprint.action.duration
                use.update(dict.fromkeys(_on_chip(footprint.route), time))
        for operation, action in enumerate(self.schedule.actions):
            if action.route is None:
                use.update(self.activity(operation).route)
        return use

    @cached_property
    def qubit_use(self) -> Counter[int]:
        """For each cell, the time for which qubits or a factory sit on it."""
        use: Counter[int] = Counter()
        for cell, stays in self.stays.items():
            use[cell] = sum(min(stay.end, self.duration) - stay.start for stay in stays)
        return use

    @cached_property
    def factory_users(self) -> dict[str, list[int]]:
        """For each factory that is drawn on, the operations that do so, in the order of time."""
        users: dict[str, list[int]] = {}
        actions = self.schedule.actions
        for operation in [one for one in self.order if actions[one].factory]:
            if self.footprints[operation]:
                users.setdefault(actions[operation].factory, []).append(operation)
        return users

    @cached_property
    def _longest(self) -> int:
        return max((action.duration for action in set(self.schedule.actions)), default=0)

    def _routes_at(self, time: int) -> dict[Footprint, list[int]]:
        if time not in self._found_routes:
            running = (self.footprints[operation] for operation in self.operations_at(time))
            arms = [one for one in running if one and one.needs_room and not one.is_misshapen]
            par = Par([one.arm(None, one) for one in arms], None, None)
            sharing = sharing_of(par, self.occupants(time), self.chip.architecture, {})
            routes = sharing.routes.items()
            self._found_routes[time] = {one.origin.position.event.node: way for one, way in routes}
        return self._found_routes[time]


def _on_chip(cells: list[int]) -> list[int]:
    return [cell for cell in cells if cell >= 0]
