import itertools
import random
import re

import networkx as nx
import pytest

from qls.arch.from_networkx import from_networkx
from qls.arch.graph import Lattice
from qls.arch.shape import grid_positions
from support.command_line import qls

SIZES = list(itertools.product(range(1, 6), repeat=2))


def shuffled(graph, rng):
    result = nx.empty_graph(rng.sample(list(graph), len(graph)))
    result.add_edges_from(graph.edges)
    return from_networkx(result)


@pytest.mark.parametrize(("width", "height"), SIZES)
def test_names_are_read_row_by_row_in_whatever_order_they_are_listed(width, height):
    chip = shuffled(Lattice(width, height).to_networkx(), random.Random(1))
    row_length = height if width == 1 else width
    assert grid_positions(chip) == [divmod(int(name[1:]), row_length) for name in chip.names]


def test_repeated_edges_and_loops_do_not_matter():
    chip = from_networkx(nx.MultiGraph([(0, 1), (1, 0), (1, 1), (1, 2)]))
    assert grid_positions(chip) == [(0, 0), (0, 1), (0, 2)]


def test_agrees_with_isomorphism_on_grids_and_near_grids():
    rng = random.Random(1)
    for width, height in SIZES * 8:
        graph = Lattice(width, height).to_networkx()
        graph = nx.relabel_nodes(graph, dict(zip(graph, rng.sample(range(99), 99), strict=False)))
        for _ in range(rng.randrange(3) if len(graph) > 1 else 0):
            edge = rng.sample(list(graph), 2)
            (graph.remove_edge if graph.has_edge(*edge) else graph.add_edge)(*edge)
        size = len(graph)
        grids = [nx.grid_2d_graph(n, size // n) for n in range(1, size + 1) if size % n == 0]
        chip = shuffled(graph, rng)
        positions = grid_positions(chip)
        assert (positions is not None) == any(nx.is_isomorphic(graph, grid) for grid in grids)
        if positions:
            placed = nx.relabel_nodes(
                chip.to_networkx(), dict(zip(chip.names, positions, strict=True))
            )
            assert any(nx.utils.graphs_equal(placed, grid) for grid in grids)


def test_a_check_that_draws_a_grid_does_not_load_networkx(tmp_path):
    (tmp_path / "graph.txt").write_text("l0 l1 l2\nl0 l1\nl1 l2\n")
    qubits = "let a = init(l0) in let c = init(l1) in let b = init(l2) in"
    (tmp_path / "a.qls").write_text(f"{qubits} let m = measure[Z,Z](a, b) in m")
    result = qls("check", "a.qls", cwd=tmp_path, env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert "[a]  c  [b]" in result.stdout
    assert "qls.arch.shape" in result.stderr
    assert not re.search(r"\| +networkx", result.stderr)
