"""Corridors: connected sets of free locations, with many neighbours for qubits to sit on.

The best one is a spanning tree with the most leaves, which is NP-hard to find. These are guesses.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from heapq import heappop, heappush

from qls.arch.graph import Architecture, Lattice
from qls.arch.search import breadth_first

# Locations to visit in all, before no further starting point is tried.
_EFFORT = 100_000


def corridors(
    chip: Architecture, wanted: int, is_seat: Callable[[int], bool]
) -> Iterator[set[int]]:
    """The likeliest first. Those that are grown stop once `wanted` seats are beside them."""
    routable = chip.adjacency.routable
    if isinstance(chip, Lattice) and chip.cells and b"Q" in chip.cells:
        cells = enumerate(chip.cells)
        yield from _components(
            chip, {at for at, cell in cells if routable[at] and cell != ord("Q")}
        )
    effort = 0
    starts = [at for at in range(min(chip.size, _EFFORT)) if routable[at]]
    for start in sorted(starts, key=lambda at: -len(chip.neighbours(at))):
        corridor = _grown(chip, start, wanted, is_seat)
        yield corridor
        if (effort := effort + 3 * len(corridor)) > _EFFORT:
            break
    if isinstance(chip, Lattice):
        for is_upright in (False, True):
            yield from _components(chip, {at for at in comb(chip, is_upright) if routable[at]})


def comb(chip: Lattice, is_upright: bool = False) -> set[int]:
    """Every third row, joined down the left side; or the same with columns."""
    length, breadth = (chip.height, chip.width) if is_upright else (chip.width, chip.height)
    teeth = range(1, breadth, 3)
    cells = [(tooth, along) for tooth in teeth for along in range(length)]
    cells += ((across, 0) for across in range(1, max(teeth, default=0)))
    return {b * chip.width + a if is_upright else a * chip.width + b for a, b in cells}


def _grown(chip: Architecture, start: int, wanted: int, is_seat: Callable[[int], bool]) -> set[int]:
    """Keeps taking in the neighbour that reaches the most new locations."""
    routable = chip.adjacency.routable
    corridor, reached, seats = set[int](), {start}, int(is_seat(start))
    # A gain only ever falls, so an entry is an upper bound until it is looked at again.
    queue = [(0, 0, start)]
    while queue and (seats < wanted or not corridor):
        promise, order, at = heappop(queue)
        fresh = set(chip.neighbours(at)) - reached
        if fresh and len(fresh) < -promise:
            heappush(queue, (-len(fresh), order, at))
        elif fresh:
            corridor.add(at)
            seats += sum(map(is_seat, fresh)) - is_seat(at)
            for other in sorted(fresh):
                reached.add(other)
                if routable[other]:
                    heappush(queue, (-len(chip.neighbours(other)), len(reached), other))
    return corridor


def _components(chip: Architecture, locations: set[int]) -> Iterator[set[int]]:
    for start in sorted(locations):
        if start in locations:
            reached = breadth_first(lambda at: locations.intersection(chip.neighbours(at)), [start])
            members = {at for at, _ in reached}
            locations.difference_update(members)
            yield members
