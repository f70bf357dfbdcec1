"""Short proofs that some merges cannot all have routes. Each can be seen in a picture."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from itertools import combinations, islice, product

from qls.connectivity.sharing.check import contested
from qls.connectivity.sharing.demands import Clash, Demand, Proof, are_concurrent
from qls.connectivity.sharing.finder import RouteFinder
from qls.connectivity.solve.summary import End, axis_of, location_of

_MOST_DIRECTIONS = 4
_MOST_PAIRS_OF_ENDS = 4
# Testing a larger region for planarity takes too long to do between two keys.
_MOST_FLAT_LOCATIONS = 20_000
_STEPS_TO_EMBED_A_LOCATION = 20

_Node = tuple[int, bool]


def overlap(named: list[Demand]) -> Clash | None:
    locations = contested(named, {demand: demand.via or [] for demand in named})
    if not locations:
        return None
    users = [demand for demand in named if locations[0] in (demand.via or ())]
    one, other = next(
        pair for pair in combinations(users, 2) if are_concurrent(pair[0].arm, pair[1].arm)
    )
    return Clash(Proof.OVERLAP, [one, other], sorted({*(one.via or ())} & {*(other.via or ())}))


def walled_off(finder: RouteFinder, unnamed: list[Demand], walls: set[int]) -> Clash | None:
    (demand,) = unnamed
    if finder.route(demand, walls) is not None:
        return None
    return Clash(Proof.WALLED_OFF, unnamed, sorted(walls))


def single_door(finder: RouteFinder, pair: list[Demand], walls: set[int]) -> Clash | None:
    """A location that both need lies on any two routes of theirs."""
    one, other = (finder.route(demand, walls) or [] for demand in pair)
    for location in sorted({*one} & {*other}):
        if all(finder.route(demand, {location, *walls}) is None for demand in pair):
            return Clash(Proof.BOTTLENECK, pair, [location])
    return None


def bottleneck(finder: RouteFinder, rivals: list[Demand], walls: set[int]) -> Clash | None:
    """Menger's theorem. A flow suggests the locations, and counting who needs them is the proof."""
    for ends in _directions(finder, rivals):
        cut = _smallest_cut(finder, _Region(finder, rivals, walls), ends)
        if cut is not None:
            needy = [demand for demand in rivals if finder.route(demand, walls | cut) is None]
            if len(needy) > len(cut) > 0:
                return Clash(Proof.BOTTLENECK, needy[: len(cut) + 1], sorted(cut))
    return None


def crossing(finder: RouteFinder, pair: list[Demand], walls: set[int]) -> Clash | None:
    """Ring the ends in the order a, c, b, d, and join all four to a hub. With routes a-b and c-d
    that do not meet, this would hold K5. So if it is planar, there are no such routes."""
    import networkx as nx

    region = _Region(finder, pair, walls)
    chip: nx.Graph[object] = nx.Graph()
    queue = deque(at for demand in pair for at in region.contacts(demand.ends[0]))
    chip.add_nodes_from(queue)
    while queue and len(chip) <= _MOST_FLAT_LOCATIONS:
        location = queue.popleft()
        neighbours = region.contacts(location)
        queue.extend(one for one in neighbours if one not in chip)
        chip.add_edges_from((location, one) for one in neighbours if one != location)
    if queue:
        return None
    choices = product(*(combinations(demand.ends, 2) for demand in pair))
    for (a, b), (c, d) in islice(choices, _MOST_PAIRS_OF_ENDS):
        finder.spend(_STEPS_TO_EMBED_A_LOCATION * len(chip))
        graph = chip.copy()
        nx.add_cycle(graph, "acbd")
        for name, end in zip("acbd", (a, c, b, d), strict=True):
            graph.add_edges_from((name, one) for one in ("hub", *region.contacts(end)))
        if nx.is_planar(graph):
            return Clash(Proof.CROSSING, pair, [])
    return None


class _Region:
    """The locations that any of some merges may use."""

    def __init__(self, finder: RouteFinder, demands: list[Demand], walls: set[int]) -> None:
        self._finder = finder
        self._opened = {location for demand in demands for location in demand.opened}
        self._walls = walls

    def contacts(self, end: End) -> list[int]:
        """A plain location is an end too, and its contacts are its neighbours."""
        occupied = self._finder.occupied
        return [
            one
            for one in self._finder.topology.contacts(location_of(end), axis_of(end))
            if (not occupied[one] or one in self._opened) and one not in self._walls
        ]


def _directions(finder: RouteFinder, demands: list[Demand]) -> Iterator[list[tuple[End, End]]]:
    """A cut needs all routes to run the same way. The first guess starts them near each other."""
    origin = location_of(demands[0].ends[0])
    guess = []
    for demand in demands:
        ends = sorted(demand.ends, key=lambda end: finder.distance(origin, location_of(end)))
        guess.append((ends[0], ends[-1]))
    subsets = (one for n in range(len(guess)) for one in combinations(range(1, len(guess)), n))
    for flipped in islice(subsets, _MOST_DIRECTIONS):
        yield [(b, a) if index in flipped else (a, b) for index, (a, b) in enumerate(guess)]


def _smallest_cut(
    finder: RouteFinder, region: _Region, ends: list[tuple[End, End]]
) -> set[int] | None:
    """The fewest locations that part the first ends from the second, if fewer than the merges do.

    It is a maximum flow by augmenting paths. networkx would copy the chip for each direction.
    """
    sources = {location for start, _ in ends for location in region.contacts(start)}
    sinks = {location for _, end in ends for location in region.contacts(end)}
    comes_from: dict[int, int | None] = {}  # For each location that the flow passes through.
    for _ in ends:
        # A node is a location's way in, or its way out.
        reached: dict[_Node, _Node | None] = {(location, False): None for location in sources}
        queue = deque(sorted(reached))
        while queue and not (queue[0][1] and queue[0][0] in sinks):
            location, is_out = node = queue.popleft()
            if is_out:
                steps = [(one, False) for one in region.contacts(location)]
                steps += [(location, False)] * (location in comes_from)
            else:
                before = comes_from.get(location, location)
                steps = [] if before is None else [(before, True)]
            fresh = [step for step in steps if step not in reached]
            reached.update(dict.fromkeys(fresh, node))
            queue.extend(fresh)
        finder.spend(len(reached))
        if not queue:
            return {at for at, is_out in reached if not is_out and (at, True) not in reached}
        last: _Node | None = queue[0]
        while last is not None:
            (location, is_out), last = last, reached[last]
            if not is_out and last == (location, True):
                del comes_from[location]
            elif not is_out:
                comes_from[location] = None if last is None else last[0]
    return None
