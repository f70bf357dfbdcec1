"""The exact search. For each contested location, one arm gives it up or all its rivals do."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from qls.connectivity.sharing.check import contested
from qls.connectivity.sharing.demands import Clash, Demand, Proof, Route, Sharing, are_concurrent
from qls.connectivity.sharing.finder import RouteFinder

_RENT = 8


class _Branch(NamedTuple):
    routes: dict[Demand, Route]
    banned: dict[Demand, set[int]]


def search(finder: RouteFinder, demands: list[Demand], routes: dict[Demand, Route]) -> Sharing:
    """Starts from routes that clash. The merges that ever lacked a route clash by themselves."""
    involved: set[Demand] = set()
    locations: dict[int, None] = {}
    pending: list[Iterator[_Branch]] = [iter([_Branch(routes, {})])]
    while pending:
        branch = next(pending[-1], None)
        if branch is None:
            pending.pop()
            continue
        finder.spend(sum(map(len, branch.routes.values())))
        clashing = contested(demands, branch.routes)
        if not clashing:
            return Sharing(branch.routes)
        locations[clashing[0]] = None
        pending.append(_branches(finder, demands, branch, clashing[0], involved))
    members = [demand for demand in demands if demand in involved]
    return Sharing(routes, clash=Clash(Proof.EXHAUSTION, members, sorted(locations)))


def _branches(
    finder: RouteFinder,
    demands: list[Demand],
    branch: _Branch,
    location: int,
    involved: set[Demand],
) -> Iterator[_Branch]:
    users = [demand for demand in demands if location in branch.routes[demand]]
    chosen = next(a for a in users if any(are_concurrent(a.arm, b.arm) for b in users))
    own = [demand for demand in demands if demand.arm == chosen.arm]
    rivals = [demand for demand in demands if are_concurrent(demand.arm, chosen.arm)]
    for losers in rivals, own:
        banned = branch.banned | {one: {location, *branch.banned.get(one, ())} for one in losers}
        routes = dict(branch.routes)
        for demand in (one for one in losers if location in branch.routes[one]):
            finder.clear_surcharges()
            for other in demands:
                if are_concurrent(demand.arm, other.arm):
                    finder.charge(routes[other], _RENT)
            route = finder.route(demand, banned[demand])
            if route is None:
                involved.add(demand)
                break
            routes[demand] = route
        else:
            yield _Branch(routes, banned)
