import itertools
import random

import networkx as nx
import pytest

from qls.arch.from_networkx import from_networkx
from qls.arch.graph import Lattice
from qls.connectivity.explain.reasons import Blocked, Disconnected
from qls.connectivity.explain.router import Router
from qls.connectivity.topology import Topology
from qls.ir.sides import ANY_SIDES
from support.naive import NaiveSearch, failing_merges
from support.programs import analyze
from support.random_programs import random_program


def random_chip(rng, text):
    """None for the program's own grid, or another graph with the same locations."""
    own = analyze(text).architecture
    if rng.random() < 0.4:
        return None
    if "boundaries" in text or rng.random() < 0.3:
        return Lattice(own.width, own.height, bytes(rng.choices(b"rrrrrrQAMY", k=own.size)))
    return from_networkx(nx.gnp_random_graph(own.size, rng.uniform(0.1, 0.5), rng.randrange(999)))


@pytest.mark.parametrize("seed", range(12))
def test_solver_and_naive_search_agree_on_every_merge(seed):
    rng = random.Random(seed)
    verdicts = set()
    for _ in range(40):
        text = random_program(rng, steps=rng.choice([6, 20, 20, 150]))
        analysis = analyze(text, random_chip(rng, text))
        found = {(failure.merge, failure.outer_call) for failure in analysis.failures}
        assert found == failing_merges(analysis.program, analysis.architecture), text
        assert analysis.verdict == ("unsafe" if found else "safe"), text
        assert len(analysis.diagnostics(pictures=True)) == analysis.diagnostic_count
        verdicts.add(analysis.verdict)
    assert verdicts == {"safe", "unsafe"}


@pytest.mark.parametrize("seed", range(4))
def test_the_blockers_named_are_the_fewest_that_open_a_route(seed):
    rng = random.Random(seed)
    counts = set()
    for _ in range(40):
        text = random_program(rng, extensions=False, steps=60)
        analysis = analyze(text, random_chip(rng, text))
        naive = NaiveSearch(analysis.program, analysis.architecture)
        for failure in analysis.failures[:4]:
            scene = analysis.connectivity.scene(failure)
            occupied = {location for location, is_held in enumerate(scene.occupied) if is_held}
            others = occupied - set(scene.qubits)

            def opens(freed, scene=scene, naive=naive, occupied=occupied):
                return naive.can_merge(occupied - set(freed), scene.qubits, scene.axes, None)

            if isinstance(scene.reason, Disconnected):
                assert not opens(others)
                continue
            assert isinstance(scene.reason, Blocked)
            blockers = scene.reason.blockers
            assert opens(blockers)
            assert not any(map(opens, itertools.combinations(others, len(blockers) - 1)))
            counts.add(len(blockers))
    assert counts >= {1, 2}


@pytest.mark.parametrize("has_rows", [True, False])
def test_a_long_search_still_gives_a_real_route_with_the_fewest_blockers(has_rows):
    rng, side = random.Random(0), 150
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    chip = Lattice(side, side) if has_rows else from_networkx(graph)
    router = Router(Topology(chip.adjacency))
    for density in (0.25, 0.25, 0.3, 0.35, 0.4):
        occupied = bytearray(rng.random() < density for _ in graph)
        ends = [side + 1 + rng.randrange(40), side * (side - 1) - 2 - rng.randrange(40)]
        for location in (*ends, *graph[ends[0]]):
            occupied[location] = 1
        route, blockers = router.route(occupied, ends, [ANY_SIDES] * 2)
        assert nx.is_simple_path(graph, [ends[0], *route, ends[1]])
        assert blockers == [location for location in route if occupied[location]]
        fewest = nx.dijkstra_path_length(graph, *ends, lambda _, to, __, at=occupied: at[to]) - 1
        assert len(blockers) == fewest


@pytest.mark.parametrize("thickness", [1, 2])
def test_a_wall_across_a_large_chip_is_passed_where_it_is_thinnest(thickness):
    side = 160
    chip, occupied = Lattice(side, side), bytearray(side * side)
    ends = [side * 20 + 10, side * 30 + 150]
    wall = [side * row + 80 + step for row in range(side) for step in range(thickness)]
    for location in (*ends, *wall[: len(wall) - thickness + 1]):
        occupied[location] = 1
    router = Router(Topology(chip.adjacency))
    route, blockers = router.route(occupied, ends, [ANY_SIDES] * 2, is_stuck=True)
    path = [ends[0], *route, ends[1]]
    assert all(after in chip.neighbours(before) for before, after in itertools.pairwise(path))
    assert len(blockers) == 1
