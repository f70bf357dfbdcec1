import itertools
import math
import random

import networkx as nx
import pytest

from qls.arch.from_networkx import from_networkx
from qls.view.geometry import geometry_of


def geometry(graph):
    named = nx.relabel_nodes(graph, {node: f"l{index}" for index, node in enumerate(graph)})
    return geometry_of(from_networkx(named))


def without(graph, *nodes):
    return graph.subgraph(graph.nodes - set(nodes)).copy()


def test_an_edge_list_of_a_grid_is_drawn_as_that_grid():
    found = geometry(nx.grid_2d_graph(2, 3))
    assert found.centres == [(0, 0), (1, 0), (2, 0), (0, 1), (1, 1), (2, 1)]
    assert (found.width, found.height, found.edges) == (3, 2, [])


def test_a_grid_with_holes_keeps_its_rows_and_columns():
    found = geometry(without(nx.grid_2d_graph(4, 6), (1, 2), (2, 4)))
    assert len({x for x, _ in found.centres}) == 6
    assert len({y for _, y in found.centres}) == 4


@pytest.mark.parametrize("first", [0, 1])
def test_a_numbered_grid_stays_in_place_when_parts_are_removed(first):
    grid = nx.relabel_nodes(nx.grid_2d_graph(30, 40), lambda at: f"l{40 * at[0] + at[1] + first}")
    grid.remove_edges_from(list(grid.edges)[::3])
    found = geometry_of(from_networkx(without(grid, "l7", "l500")))
    for name, centre in zip(found.names, found.centres, strict=True):
        row, column = divmod(int(name[1:]) - first, 40)
        assert centre == pytest.approx((1.3 * column, 1.3 * row))


GRAPHS = {
    "ring": nx.cycle_graph(9),
    "star": nx.star_graph(60),
    "complete": nx.complete_graph(12),
    "hexagons": nx.hexagonal_lattice_graph(3, 4),
    "no edges": nx.empty_graph(7),
    "a loop": nx.Graph([(0, 0), (0, 1), (2, 2)]),
    "islands": nx.gnm_random_graph(50, 40, seed=random.Random(1)),
}


@pytest.mark.parametrize("name", GRAPHS)
def test_other_graphs_get_the_same_layout_each_time_and_no_overlap(name):
    found = geometry(GRAPHS[name])
    assert found.centres == geometry(GRAPHS[name]).centres
    assert len(found.edges) == 2 * sum(one != other for one, other in GRAPHS[name].edges)
    assert all(0 <= x <= found.width - 0.99 for x, _ in found.centres)
    assert all(0 <= y <= found.height - 0.99 for _, y in found.centres)
    for (x, y), (u, v) in itertools.combinations(found.centres, 2):
        assert max(abs(x - u), abs(y - v)) > 0.89


@pytest.mark.parametrize("graph", [GRAPHS["ring"], GRAPHS["hexagons"]])
def test_neighbours_are_drawn_near_each_other(graph):
    found = geometry(graph)
    ends = [found.centres[one] for one in found.edges]
    assert max(map(math.dist, ends[::2], ends[1::2])) < 3
