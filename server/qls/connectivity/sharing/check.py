"""The check that a sharing is sound. No search is believed without it."""

from __future__ import annotations

from qls.connectivity.sharing.demands import ArmPath, Demand, Route, are_concurrent
from qls.connectivity.solve.routes import RouteTest


def sharing_holds(
    test: RouteTest, occupied: bytearray, demands: list[Demand], routes: dict[Demand, Route]
) -> bool:
    """`occupied` includes all that the block's arms own."""
    for demand in demands:
        route = routes.get(demand)
        if route is None or (demand.via is not None and route != demand.via):
            return False
        if not test.passes(occupied, demand.opened, demand.ends, route):
            return False
    return not contested(demands, routes)


def contested(demands: list[Demand], routes: dict[Demand, Route]) -> list[int]:
    """The locations that two concurrent routes use."""
    used: list[int] = []
    for demand in demands:
        used += routes[demand]
    if len(set(used)) == len(used):  # The usual case, and cheaper than comparing arms.
        return []
    first_users: dict[int, ArmPath] = {}
    later_users: dict[int, set[ArmPath]] = {}
    found: dict[int, None] = {}
    for demand in demands:
        arm = demand.arm
        route: Route = routes[demand]
        for location in route:
            first = first_users.setdefault(location, arm)
            if first is not arm and location not in found:
                users = later_users.setdefault(location, {first})
                if arm not in users and [one for one in users if are_concurrent(arm, one)]:
                    found[location] = None
                users.add(arm)
    return list(found)
