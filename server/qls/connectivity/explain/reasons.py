"""Why a merge fails. Qubits are given by their locations, and one measured in Y is there twice."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from qls.connectivity.explain.router import Router
from qls.ir.sides import ANY_SIDES


class Blocked(NamedTuple):
    """Freeing `blockers` would open `route`."""

    blockers: list[int]
    route: list[int]
    cut_off: list[int]  # of three or more qubits, those that the rest cannot reach


class Disconnected(NamedTuple):
    """There is no route even with every other qubit gone."""

    cut_off: list[int]


class WrongSide(NamedTuple):
    """`route` is free, but meets `qubits` on a side of the other basis."""

    qubits: list[int]
    route: list[int]
    otherwise: Blocked | None  # how to reach the right sides instead


class RouteOccupied(NamedTuple):
    blockers: list[int]


class RouteReserved(NamedTuple):
    location: int


class RouteBroken(NamedTuple):
    part: list[int]
    rest: list[int]


class RouteMisses(NamedTuple):
    qubit: int
    touches_wrong_side: bool


class NotNeighbours(NamedTuple):
    share_wrong_side: bool


Reason = (
    Blocked
    | Disconnected
    | WrongSide
    | RouteOccupied
    | RouteReserved
    | RouteBroken
    | RouteMisses
    | NotNeighbours
)


def diagnose(
    router: Router,
    occupied: bytearray,
    qubits: list[int],
    axes: list[int],
    via: list[int] | None,
    is_stuck: bool = False,
) -> Reason | None:
    """Why the merge fails at this occupancy, or None if it succeeds. `is_stuck` is for `Router`."""
    if via is not None:
        return _diagnose_via(router, occupied, qubits, axes, via)
    found = router.route(occupied, qubits, axes, is_stuck)
    if found is not None and not found[1]:
        return None
    cut_off = _cut_off(router, occupied, qubits, axes) if len(set(qubits)) > 2 else []
    blocked = None if found is None else Blocked(found[1], found[0], cut_off)
    if min(axes) < ANY_SIDES:
        wrong_side = _wrong_side(router, occupied, qubits, axes, blocked)
        if wrong_side is not None:
            return wrong_side
    return blocked or Disconnected(cut_off)


def measured_in_y(qubits: list[int]) -> list[int]:
    return [qubit for qubit, following in pairwise(qubits) if qubit == following]


def _wrong_side(
    router: Router, occupied: bytearray, qubits: list[int], axes: list[int], blocked: Blocked | None
) -> WrongSide | None:
    # Turning a qubit cannot help if the route must touch both kinds of side.
    in_y = measured_in_y(qubits)
    relaxed = [axis if at in in_y else ANY_SIDES for at, axis in zip(qubits, axes, strict=True)]
    found = router.route(occupied, qubits, relaxed)
    if found is None or found[1]:
        return None
    # Hold as many qubits as possible to their own sides, so that only the guilty are named.
    route, guilty = found[0], []
    for index, axis in enumerate(axes):
        relaxed[index] = axis
        found = router.route(occupied, qubits, relaxed)
        if found is None or found[1]:
            relaxed[index] = ANY_SIDES
            guilty.append(qubits[index])
        else:
            route = found[0]
    return WrongSide(guilty, route, blocked)


def _cut_off(router: Router, occupied: bytearray, qubits: list[int], axes: list[int]) -> list[int]:
    """The qubits outside the largest group that one free region touches."""
    contacts = [router.topology.contacts(*pair) for pair in zip(qubits, axes, strict=True)]
    unvisited = {location for found in contacts for location in found if not occupied[location]}
    largest = {qubits[0]}
    for seed in sorted(unvisited):
        if seed in unvisited:
            reached = unvisited.intersection(router.region(occupied, [seed]))
            unvisited -= reached
            pairs = zip(qubits, contacts, strict=True)
            missed = {qubit for qubit, found in pairs if reached.isdisjoint(found)}
            largest = max(largest, set(qubits) - missed, key=len)
    return [qubit for qubit in dict.fromkeys(qubits) if qubit not in largest]


def _diagnose_via(
    router: Router, occupied: bytearray, qubits: list[int], axes: list[int], via: list[int]
) -> Reason | None:
    topology = router.topology
    if not via:
        if len(qubits) != 2:
            return NotNeighbours(False)
        if topology.are_joined(qubits[0], axes[0], qubits[1], axes[1]):
            return None
        return NotNeighbours(topology.are_joined(qubits[0], ANY_SIDES, qubits[1], ANY_SIDES))
    route = dict.fromkeys(via)
    if blockers := [location for location in route if occupied[location]]:
        return RouteOccupied(blockers)
    for location in route:
        if not topology.is_routable(location):
            return RouteReserved(location)
    part, unreached = [via[0]], route.keys() - {via[0]}
    for location in part:
        neighbours = unreached.intersection(topology.contacts(location, ANY_SIDES))
        unreached -= neighbours
        part.extend(sorted(neighbours))
    if unreached:
        return RouteBroken(part, [location for location in route if location in unreached])
    for qubit, axis in zip(qubits, axes, strict=True):
        if route.keys().isdisjoint(topology.contacts(qubit, axis)):
            is_touched = not route.keys().isdisjoint(topology.contacts(qubit, ANY_SIDES))
            return RouteMisses(qubit, is_touched)
    return None
