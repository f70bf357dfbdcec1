"""Finds a cheap route for one merge, where each location has a price."""

from __future__ import annotations

from array import array
from collections.abc import Iterable

from qls.arch.adjacency import filled
from qls.base.effort import Checkpoint, carry_on
from qls.connectivity.distances import DistanceBound
from qls.connectivity.sharing.buckets import BucketQueue
from qls.connectivity.sharing.demands import Demand, OutOfEffort, Route
from qls.connectivity.solve.routes import are_neighbours
from qls.connectivity.solve.summary import axis_of, location_of
from qls.connectivity.topology import Topology

_STEPS_BETWEEN_POLLS = 1 << 14
_HIGHEST_PRICE = 1 << 22  # Dearer routes are alike, which bounds the queue.
_UNLIMITED = 1 << 62


class RouteFinder:
    """It finds a route whenever there is one. A location costs 1, and its `surcharges` more."""

    def __init__(self, topology: Topology) -> None:
        self.topology = topology
        self.surcharges = filled(topology.size)
        self._surcharged: list[int] = []
        self._distances: DistanceBound | None = None
        self._previous = filled(topology.size)
        self._paid = filled(topology.size)
        self._queue = BucketQueue(topology.size)
        # Each of these holds the number of the last search that it was true in.
        self._seen = array("q", [0]) * topology.size
        self._is_goal = array("q", [0]) * topology.size
        self._is_opened = array("q", [0]) * topology.size
        self._search = 0
        self.begin(bytearray(), carry_on)

    def begin(self, occupied: bytearray, poll: Checkpoint) -> None:
        self.occupied = occupied
        self.steps = 0
        self.most_steps = _UNLIMITED
        self._poll = poll
        self._next_poll = _STEPS_BETWEEN_POLLS
        self.clear_surcharges()

    def spend(self, steps: int) -> None:
        """Effort is counted and never timed, so that every run gives the same verdict."""
        self.steps += steps
        if self.steps > self._next_poll:
            self._next_poll = self.steps + _STEPS_BETWEEN_POLLS
            self._poll()
        if self.steps > self.most_steps:
            raise OutOfEffort

    def charge(self, locations: Iterable[int], amount: int) -> None:
        for location in locations:
            if self.surcharges[location] == 0:
                self._surcharged.append(location)
            self.surcharges[location] += amount

    def clear_surcharges(self) -> None:
        for location in self._surcharged:
            self.surcharges[location] = 0
        self._surcharged = []

    def route(self, demand: Demand, avoided: set[int]) -> Route | None:
        if demand.via is not None:
            return demand.via if avoided.isdisjoint(demand.via) else None
        if are_neighbours(self.topology, demand.ends):
            return []
        contacts = [self.topology.contacts(location_of(end), axis_of(end)) for end in demand.ends]
        if len(contacts) == 2:
            return self._path(demand, avoided, contacts[0], demand.ends[1], contacts[1], False)
        # A tree stays in the region that it starts in, so each start is tried.
        for _, seed in sorted([(self.surcharges[one], one) for one in contacts[0]]):
            tree = self._path(demand, avoided, [seed], demand.ends[0], [seed], False)
            for index in range(1, len(contacts)):
                if tree is None:
                    break
                more = self._path(demand, avoided, tree, demand.ends[index], contacts[index], True)
                tree = None if more is None else tree + more[1:]
            if tree is not None:
                return tree
        return None

    def _path(
        self,
        demand: Demand,
        avoided: set[int],
        seeds: list[int],
        end: int,
        goals: list[int],
        are_seeds_paid: bool,
    ) -> Route | None:
        """A* from a seed to a goal. Of equally good locations, the latest is tried first."""
        self._start_search(demand, avoided, goals)
        topology, aim = self.topology, location_of(end)
        for location in seeds:
            if self._visit(location, -1):
                self._queue_up(
                    location, 0 if are_seeds_paid else 1 + self.surcharges[location], aim
                )
        steps = 1 + len(avoided)
        location = self._queue.pop()
        while location >= 0 and self._is_goal[location] != self._search:
            steps += 1
            paid = self._paid[location]
            for edge in range(topology.starts[location], topology.starts[location + 1]):
                neighbour = topology.targets[edge]
                if self._visit(neighbour, location):
                    self._queue_up(neighbour, paid + 1 + self.surcharges[neighbour], aim)
            location = self._queue.pop()
        self.spend(steps)
        return None if location < 0 else self._trace_back(location)

    def _queue_up(self, location: int, paid: int, aim: int) -> None:
        self._paid[location] = min(paid, _HIGHEST_PRICE)
        self._queue.push(location, self._paid[location] + self.distance(location, aim))

    def _start_search(self, demand: Demand, avoided: set[int], goals: list[int]) -> None:
        self._search += 1
        self._queue.clear()
        for location in demand.opened:
            self._is_opened[location] = self._search
        for location in avoided:
            self._seen[location] = self._search
        for location in goals:
            self._is_goal[location] = self._search

    def _visit(self, location: int, previous: int) -> bool:
        """Whether it is new, and a route may use it."""
        if self._seen[location] == self._search or not self.topology.routable[location]:
            return False
        if self.occupied[location] and self._is_opened[location] != self._search:
            return False
        self._seen[location] = self._search
        self._previous[location] = previous
        return True

    def distance(self, one: int, other: int) -> int:
        if self._distances is None:
            self._distances = DistanceBound(self.topology)
        return self._distances.distance(one, other)

    def _trace_back(self, location: int) -> Route:
        path = []
        while location >= 0:
            path.append(location)
            location = self._previous[location]
        path.reverse()
        return path
