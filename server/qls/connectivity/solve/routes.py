"""The one test of a route that is given, whether by `via` or by a search."""

from __future__ import annotations

from qls.connectivity.solve.summary import End, axis_of, location_of
from qls.connectivity.topology import Topology


def are_neighbours(topology: Topology, ends: list[End]) -> bool:
    """Whether they merge with no route."""
    return len(ends) == 2 and topology.are_joined(
        location_of(ends[0]), axis_of(ends[0]), location_of(ends[1]), axis_of(ends[1])
    )


def is_route(topology: Topology, occupied: bytearray, ends: list[End], route: list[int]) -> bool:
    """Whether its locations are free and connected, and touch every end."""
    if not route:
        return are_neighbours(topology, ends)
    for location in route:
        if occupied[location] or not topology.routable[location]:
            return False
    cells = set(route)
    for end in ends:
        if cells.isdisjoint(topology.contacts(location_of(end), axis_of(end))):
            return False
    reached = [cells.pop()]
    for location in reached:
        for edge in range(topology.starts[location], topology.starts[location + 1]):
            if topology.targets[edge] in cells:
                cells.remove(topology.targets[edge])
                reached.append(topology.targets[edge])
    return not cells
