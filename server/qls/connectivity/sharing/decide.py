"""Rule 4 of `par`: finds routes that do not meet, or a proof that there are none, or neither."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import combinations, islice

from qls.base import limits
from qls.base.effort import Checkpoint
from qls.connectivity.sharing import proofs
from qls.connectivity.sharing.check import sharing_holds
from qls.connectivity.sharing.demands import Clash, Demand, OutOfEffort, Sharing, are_concurrent
from qls.connectivity.sharing.finder import RouteFinder
from qls.connectivity.sharing.negotiation import Negotiation
from qls.connectivity.sharing.search import search
from qls.connectivity.solve.routes import RouteTest
from qls.connectivity.topology import Topology

_FIRST_ROUNDS = 48
_MORE_ROUNDS = 200
_MOST_RIVALS = 24
_MOST_PAIRS = 10

# It is given merges that are all concurrent, and the locations that named routes deny them.
Prover = Callable[[RouteFinder, list[Demand], set[int]], Clash | None]


class Sharer:
    def __init__(self, topology: Topology) -> None:
        self.test = RouteTest(topology)

    @cached_property
    def _finder(self) -> RouteFinder:
        return RouteFinder(self.test.topology)

    def share(self, occupied: bytearray, demands: list[Demand], poll: Checkpoint) -> Sharing:
        """`occupied` includes all that the block's arms own."""
        routes = {demand: demand.via for demand in demands if demand.via is not None}
        if len(routes) == len(demands) and sharing_holds(self.test, occupied, demands, routes):
            return Sharing(routes, holds=True)
        stuck = {
            demand
            for demand, via in routes.items()
            if not self.test.passes(occupied, demand.opened, demand.ends, via)
        }
        self._finder.begin(occupied, poll)
        negotiation = Negotiation(self._finder, demands)
        if stuck := stuck.union(negotiation.stuck):
            return Sharing(negotiation.routes, stuck=tuple(one for one in demands if one in stuck))
        if clash := proofs.overlap(list(routes)):
            return Sharing(negotiation.routes, clash=clash)
        found = _Attempt(self._finder, demands, negotiation).outcome()
        holds = found.clash is None and sharing_holds(self.test, occupied, demands, found.routes)
        return found._replace(holds=holds)


class _Attempt:
    """Each method has its own allowance of steps, so that none can starve the next."""

    def __init__(
        self, finder: RouteFinder, demands: list[Demand], negotiation: Negotiation
    ) -> None:
        self._finder = finder
        self._demands = demands
        self._negotiation = negotiation
        self._allowance = limits.SHARING_BUDGET + limits.SHARING_BUDGET_PER_STEP * finder.steps

    def outcome(self) -> Sharing:
        negotiation = self._negotiation
        # A longer negotiation draws more merges into a clash, so wide bottlenecks show only then.
        for rounds, provers in (
            (_FIRST_ROUNDS, (self._walled_off, self._narrow, self._wide, self._crossing)),
            (_MORE_ROUNDS, (self._wide,)),
        ):
            with self._allowed():
                if negotiation.settles_within(rounds):
                    return Sharing(negotiation.routes)
            for prover in provers:
                with self._allowed():
                    if clash := next(filter(None, prover()), None):
                        return Sharing(negotiation.routes, clash=clash)
        with self._allowed():
            return search(self._finder, self._demands, negotiation.routes)
        return Sharing(negotiation.routes)

    def _allowed(self) -> suppress:
        self._finder.most_steps = self._finder.steps + self._allowance
        return suppress(OutOfEffort)

    def _troubled(self) -> list[Demand]:
        """The merges with no named route that were in the most clashes come first."""
        ranked = self._negotiation.troubled.most_common()
        return [demand for demand, _ in ranked if demand.via is None]

    def _walled_off(self) -> Iterator[Clash | None]:
        return (self._prove(proofs.walled_off, [one]) for one in self._troubled())

    def _narrow(self) -> Iterator[Clash | None]:
        return (self._prove(proofs.single_door, pair) for pair in self._pairs())

    def _wide(self) -> Iterator[Clash | None]:
        rivals: list[Demand] = []
        for demand in self._troubled():
            if len(rivals) < _MOST_RIVALS and _is_concurrent_with_all(demand, rivals):
                rivals.append(demand)
        counts = sorted(one for one in {3, 4, len(rivals) // 2, len(rivals)} if one > 2)
        return (self._prove(proofs.bottleneck, rivals[:n]) for n in counts if n <= len(rivals))

    def _crossing(self) -> Iterator[Clash | None]:
        return (self._prove(proofs.crossing, pair) for pair in self._pairs())

    def _pairs(self) -> Iterator[list[Demand]]:
        troubled = self._troubled()[:_MOST_RIVALS]
        # In this order, the first few merges meet each other before any meets a later one.
        pairs = sorted(combinations(range(len(troubled)), 2), key=max)
        groups = ([troubled[one], troubled[other]] for one, other in pairs)
        return islice(
            (one for one in groups if are_concurrent(one[0].arm, one[1].arm)), _MOST_PAIRS
        )

    def _prove(self, prover: Prover, group: list[Demand]) -> Clash | None:
        """Named routes count as walls. Those that the proof does not need are left out of it."""

        def with_walls(named: list[Demand]) -> Clash | None:
            walls = {location for demand in named for location in demand.via or ()}
            clash = prover(self._finder, group, walls)
            return clash and clash._replace(demands=clash.demands + named)

        named = [one for one in self._demands if one.via and _is_concurrent_with_all(one, group)]
        clash = with_walls(named)
        size = len(named) if clash else 0
        with suppress(OutOfEffort):
            while size:
                for start in reversed(range(0, len(named), size)):
                    fewer = named[:start] + named[start + size :]
                    if smaller := with_walls(fewer):
                        clash, named = smaller, fewer
                size //= 2
        return clash


def _is_concurrent_with_all(demand: Demand, others: list[Demand]) -> bool:
    return all(are_concurrent(demand.arm, other.arm) for other in others)
