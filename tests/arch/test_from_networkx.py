import json
import random

import networkx as nx
import pytest

from qls.arch.errors import ArchError
from qls.arch.formats.detection import parse_graph
from qls.arch.from_networkx import from_networkx
from qls.arch.graph import Lattice, NamedGraph
from support.graph_properties import edges_of


def test_strings_and_integers():
    chip = from_networkx(nx.MultiGraph([("ψ", 7), (7, "0"), (7, "0")]))
    assert chip.names == ["ψ", "l7", "0"]
    assert edges_of(chip) == {frozenset(("ψ", "l7")), frozenset(("l7", "0"))}


def test_numpy_integers():
    numpy = pytest.importorskip("numpy")
    assert from_networkx(nx.Graph([tuple(numpy.arange(2))])).names == ["l0", "l1"]
    with pytest.raises(ArchError, match="cannot name"):
        from_networkx(nx.Graph([tuple(numpy.zeros(2))]))


def as_graphml(graph):
    return parse_graph("\n".join(nx.generate_graphml(graph)))


def as_json(graph):
    return parse_graph(json.dumps(nx.node_link_data(graph, edges="edges"), default=int))


@pytest.mark.parametrize("load", [from_networkx, as_graphml, as_json])
def test_a_directed_graph_needs_every_edge_both_ways(load):
    grid = nx.grid_2d_graph(2, 3)
    directed = grid.to_directed()
    assert isinstance(load(directed), Lattice)
    assert edges_of(load(directed)) == edges_of(load(grid))
    directed.remove_edge((0, 1), (0, 0))
    with pytest.raises(ArchError, match=r"from `\(0, 0\)` to `\(0, 1\)` is directed"):
        load(directed)


@pytest.mark.parametrize("load", [from_networkx, as_graphml, as_json])
@pytest.mark.parametrize("kind", ["int64", "uint8", "intc"])
def test_pairs_of_numpy_integers_alone_or_among_plain_ones(load, kind):
    grid = nx.grid_2d_graph(2, 3)
    edges = [
        [tuple(end) for end in edge]
        for edge in pytest.importorskip("numpy").array(grid.edges, kind)
    ]
    for nodes in ([], grid):
        graph = nx.empty_graph(nodes)
        graph.add_edges_from(edges)
        assert isinstance(load(graph), Lattice)
        assert edges_of(load(graph)) == edges_of(load(grid))


def test_full_grid():
    chip = from_networkx(nx.grid_2d_graph(2, 3))
    assert (chip.width, chip.height, chip.cells) == (3, 2, None)


def test_pairs_give_a_lattice_only_with_exactly_its_edges():
    rng = random.Random(1)
    for _ in range(500):
        grid = nx.grid_2d_graph(rng.randint(1, 4), rng.randint(1, 4))
        grid.remove_nodes_from(rng.sample(list(grid), rng.randrange(len(grid))))
        is_changed = len(grid) > 1 and rng.random() < 0.5
        if is_changed:
            edge = rng.sample(list(grid), 2)
            (grid.remove_edge if grid.has_edge(*edge) else grid.add_edge)(*edge)
        width = 1 + max(column for _, column in grid)
        expected = nx.relabel_nodes(grid, {(r, c): f"l{r * width + c}" for r, c in grid})
        chip = from_networkx(grid)
        assert isinstance(chip, NamedGraph if is_changed else Lattice)
        assert nx.utils.graphs_equal(chip.to_networkx(), expected)


def test_negative_and_distant_pairs():
    chip = from_networkx(nx.Graph([((-1, -1), (-1, 0))]))
    assert (chip.width, chip.cells) == (2, b"rrXX")
    assert from_networkx(nx.empty_graph([(0, 0), (10**6, 10**6 - 1)])).size == 2


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (nx.DiGraph([(0, 1)]), "is directed"),
        (nx.Graph(), "has no nodes"),
        (nx.Graph([(0, "l0")]), "`0` and `'l0'` both mean `l0`"),
        (nx.Graph([(1, (0, 1))]), "both mean `l1`"),
        (nx.Graph([(0, 1.5)]), "`1.5` of networkx graph cannot name a location"),
        (nx.Graph([(0, (1, 2, 3))]), "cannot name a location"),
        (nx.Graph([(0, "a\nb")]), "cannot name a location"),
    ],
)
def test_unusable_graphs(graph, message):
    with pytest.raises(ArchError, match=message):
        from_networkx(graph)
