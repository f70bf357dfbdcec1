import json
import random
import subprocess
import sys

import networkx as nx
import pytest

from qls.arch import graph
from qls.arch.formats import edge_list
from qls.arch.formats.detection import find_location, parse_graph
from qls.arch.graph import Lattice, NamedGraph
from qls.base.limits import LimitError
from support.graph_properties import SEEDS, check_graph_text, edges_of
from support.paths import DATA, needs_data

PATH = "l0 l1 l2\nl0 l1\nl1 l2\n"
PATH_EDGES = {frozenset(("l0", "l1")), frozenset(("l1", "l2"))}


def as_json(chip, key="edges"):
    return json.dumps(nx.node_link_data(chip, edges=key), indent=1)


def as_graphml(chip):
    return "\n".join(nx.generate_graphml(chip))


@pytest.mark.parametrize(
    "text",
    [
        PATH,
        PATH.rstrip(),
        "\ufeff" + PATH,
        *(PATH.replace(" ", blank) for blank in ("\t", ",", ", ", ";", "\xa0", "  ", "\f")),
        *(PATH.replace(" ", blank) for blank in ("\x1c", "\x85", "\u2028")),
        *(PATH.replace("\n", end) for end in ("\r", "\r\n", " \n", "\n\n", ",\n,,\n", "# l0\n")),
        "\n# a chip\n  ,,\n" + PATH,
        PATH + "l1 l0\nl0 l1\n",
        PATH.replace("l", ""),
        "0 1 2\nl0 01\n1 l2",
        "0.0,1.0,2.0\n0.0,1.0\n1.0,2.0",
        "l0 l1 l2 l1\n0 1\n1 2",
        '"l0","l1","l2"\n"l0","l1"\n"l1","l2"\n',
        as_json(nx.path_graph(3)),
        as_json(nx.path_graph(3), "links"),
        as_json(nx.MultiGraph([("l0", "l1"), ("l0", "l1"), ("l1", "l2")])),
        as_graphml(nx.path_graph(3)),
        '\n<?xml version="1.0" encoding="UTF-16"?>' + as_graphml(nx.path_graph(3)),
    ],
)
def test_spellings_of_one_graph(text):
    chip = parse_graph(text, None)
    assert isinstance(chip, NamedGraph)
    assert (chip.names, edges_of(chip)) == (["l0", "l1", "l2"], PATH_EDGES)


@pytest.mark.parametrize(
    "text",
    [
        "QrX\nM0A\n",
        "QrX\rM0A",
        "\ufeffQrX \r\n\r\nM0A\xa0\t\r\n\r\n",
        "# a chip\n  QrX # top\n#QrQ\n  M0A",
    ],
)
def test_spellings_of_one_layout(text):
    chip = parse_graph(text, None)
    assert (chip.width, chip.height, chip.cells) == (3, 2, b"QrXM0A")
    assert edges_of(chip) == {frozenset(("l0", "l1")), frozenset(("l0", "l3"))}


@pytest.mark.parametrize("text", ["QrQ", "Q", "rr", "QQrAr00000", "Q\nr", "000\nQrQ"])
def test_short_layouts(text):
    assert parse_graph(text, None).cells == text.replace("\n", "").encode()


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("l0", ["l0"]),
        ("0", ["l0"]),
        ("Q1", ["Q1"]),
        ("home", ["home"]),
        ("Q r\nQ r", ["Q", "r"]),
        ("ψ 補助 bus-1.a\nψ 補助", ["ψ", "補助", "bus-1.a"]),
    ],
)
def test_short_edge_lists(text, names):
    assert parse_graph(text, None).names == names


@pytest.mark.parametrize("write", [as_json, as_graphml])
def test_grid_written_by_networkx_has_rows_and_columns(write):
    grid = nx.grid_2d_graph(2, 3)
    grid.remove_node((0, 1))
    nx.set_node_attributes(grid, "</node>", "label")
    chip = parse_graph(write(grid), None)
    assert isinstance(chip, Lattice)
    assert (chip.width, chip.cells) == (3, b"rXrrrr")


@pytest.mark.parametrize(
    ("text", "name", "place"),
    [
        ("# l1\r\n  l10, l1\r\nl1 l10", "l1", (2, 8, 10)),
        ("0 1 2", "l2", (1, 5, 6)),
        ("# top\n QrQ\n\n rrA", "l5", (4, 4, 5)),
        ('{"edges": [], "x": {"nodes": []},\n"nodes": [{"id": 1}, {"id": 0}]}', "l0", (2, 22, 31)),
        ('<graphml><graph>\n<node id="ψ"/><node id="a"/></graph></graphml>', "a", (2, 15, 29)),
    ],
)
def test_find_location(text, name, place):
    chip = parse_graph(text, None)
    assert find_location(text, chip, chip.index(name)) == place


@pytest.mark.parametrize("edited", ["", "a b", "Q", "{", "<graphml/>"])
def test_find_location_in_text_that_has_changed(edited):
    assert find_location(edited, parse_graph("QrQ", None), 2) is None


@pytest.mark.parametrize(
    "text", ["a b c d e", "rrr\nrrr", as_json(nx.path_graph(5)), as_graphml(nx.path_graph(5))]
)
def test_too_many_locations(text, monkeypatch):
    monkeypatch.setattr(graph, "MAX_LOCATIONS", 4)
    with pytest.raises(LimitError, match="limit of 4 locations"):
        parse_graph(text, None)


def test_bulk_reading_agrees_with_naive_reading(monkeypatch):
    monkeypatch.setattr(edge_list, "_BLOCK_CHARACTERS", 12)
    rng = random.Random(1)
    slips = [
        "",
        " ",
        "a",
        "a b c",
        "a \n b",
        "a\nb c a",
        "a b\x1cc",
        "a\vb",
        "a b#c",
        "a z",
        "#a b",
    ]
    for _ in range(1000):
        lines = [" ".join(rng.choices("abcd", k=2)) for _ in range(8)]
        lines[rng.randrange(8)] = rng.choice(slips)
        check_graph_text("\n".join(["a b c d", *lines]))


@pytest.mark.parametrize("kind", ["text", "json", "graphml"])
def test_damaged_files_are_read_or_refused_with_a_place(kind):
    rng = random.Random(1)
    for _ in range(1000):
        text = rng.choice(SEEDS[kind]).decode()
        for _ in range(rng.randint(1, 3)):
            start, source = rng.randrange(len(text) + 1), rng.randrange(len(text) + 1)
            patch = rng.choice([text[source : source + 5], *'\n\r #,"0\x1b\udc80\u2028', ""])
            text = text[:start] + patch + text[start + rng.randrange(4) :]
        check_graph_text(text)


def test_no_format_imports_networkx():
    code = (
        "import sys; from qls.arch.formats.detection import parse_graph\n"
        "for text in sys.argv[1:]: parse_graph(text, None)\n"
        "sys.exit('networkx' in sys.modules)"
    )
    texts = [PATH, "QrQ", as_json(nx.path_graph(2)), as_graphml(nx.path_graph(2))]
    assert subprocess.run([sys.executable, "-c", code, *texts]).returncode == 0


@needs_data
def test_real_files():
    layouts = [path.read_text() for path in (DATA / "liblsqecc").glob("*.layout.txt")]
    assert layouts
    for text in layouts:
        assert parse_graph(text, None).cells == text.replace("\n", "").encode()
    tysurgery = parse_graph((DATA / "tysurgery" / "graph.txt").read_text(), None)
    assert edges_of(tysurgery) == edges_of(Lattice(3, 2))
