"""Negotiated congestion: arms take turns to reroute, and a contested location gets dear."""

from __future__ import annotations

from collections import Counter

from qls.connectivity.sharing.check import contested
from qls.connectivity.sharing.demands import ArmPath, Demand, Route, are_concurrent
from qls.connectivity.sharing.finder import RouteFinder

# What a location costs for each other arm that uses it, and for each round that it was contested.
_RENT = 8
_GRUDGE = 10


class Negotiation:
    """`stuck` are the merges that have no route even alone. If there are any, it cannot go on."""

    def __init__(self, finder: RouteFinder, demands: list[Demand]) -> None:
        self.routes: dict[Demand, Route] = {}
        self.stuck: list[Demand] = []
        # For each merge, the number of rounds in which its route was contested.
        self.troubled: Counter[Demand] = Counter()
        self._finder = finder
        self._demands = demands
        self._arms: dict[ArmPath, list[Demand]] = {}
        for demand in sorted(demands, key=lambda demand: demand.via is None):
            self._arms.setdefault(demand.arm, []).append(demand)
        self._held: dict[ArmPath, set[int]] = {arm: set() for arm in self._arms}
        self._is_nested = len({arm[:-1] for arm in self._arms}) > 1
        for arm in self._arms:
            self._reroute(arm)

    def settles_within(self, rounds: int) -> bool:
        for done in range(rounds + 1):
            locations = set(contested(self._demands, self.routes))
            if not locations or done == rounds:
                break
            self._finder.spend(len(self._demands))
            self._finder.charge(locations, _GRUDGE)
            self.troubled.update(
                one for one in self._demands if not locations.isdisjoint(self.routes[one])
            )
            for arm in [arm for arm in self._arms if not locations.isdisjoint(self._held[arm])]:
                self._reroute(arm)
        return not locations

    def _reroute(self, arm: ArmPath) -> None:
        finder = self._finder
        # Routes that are never in use together with this arm's cost it nothing.
        others = self._arms if self._is_nested else ()
        friends = [one for one in others if one != arm and not are_concurrent(one, arm)]
        for one in arm, *friends:
            finder.charge(self._held[one], -_RENT)
        self._held[arm] = set()
        for demand in self._arms[arm]:
            route = finder.route(demand, set())
            if route is None:
                self.stuck.append(demand)
            else:
                self.routes[demand] = route
                self._held[arm].update(route)
        for one in arm, *friends:
            finder.charge(self._held[one], _RENT)
