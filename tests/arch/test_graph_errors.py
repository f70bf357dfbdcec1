"""In each fixture, `«` and `»` enclose the text that the error marks."""

from pathlib import Path

import pytest

from qls.arch.errors import ArchError
from qls.arch.formats.detection import MAX_GRAPH_ERRORS, graph_errors, parse_graph

FILE = Path("chips") / "graph.txt"
A_AND_B = '<node id="a"/><node id="b"/>'


def check(fixture, *phrases):
    with pytest.raises(ArchError) as caught:
        parse_graph(fixture.replace("«", "").replace("»", ""), FILE)
    error = caught.value
    before, marked = fixture.partition("»")[0].split("«")
    line, column = before.count("\n") + 1, len(before.rpartition("\n")[2]) + 1
    assert (error.path, error.line, error.column) == (FILE, line, column)
    assert error.end_column == column + max(len(marked), 1)
    assert error.message.startswith(f"graph.txt, line {line}: ")
    for phrase in phrases:
        assert phrase in f"{error.message}\n{error.hint}"


def graphml(body, direction="undirected"):
    return f'<graphml>\n<graph edgedefault="{direction}">\n{body}</graph></graphml>'


@pytest.mark.parametrize(
    "case",
    [
        ("«»", "lists no locations"),
        ("«#» only a comment\n", "lists no locations"),
        ("# chip\r\nl0 l1 l2\r\n\r\nl1 «l9»", "`l9` is not among the locations listed on line 2"),
        ("l0 l1 l2\n«L0» l1", "did you mean `l0`?"),
        ("l0 l1 l2\n«I0» l1", "did you mean `l0`?"),
        ("l0 l1\nl1 «l2»\nl2 l3", "looks like an edge", "lists all the locations"),
        ("source,target\n«0»,1", "a heading"),
        ("0 1 «{}»\n1 2 {}", "edges carry no data"),
        ("l0 l1\n«l0 l1 0.5»", "no weights"),
        ("l0 l1\n«l0 -> l1»", "leave out the `->`"),
        ("l0 l1\n «l0-l1» # edge", "one word", "put a blank"),
        ("My new chip\n«l0 l1 l2 l3 l4»", "more than three words", "put `#` before"),
        ("l0\n«l1»\nl2", "the first line lists all the locations"),
        ("a b c\n«a b c»\na\n", "three words"),
        ("a b c\n«a»\nb\n", "one word"),
        ("a b c\n«a b\u2028b c»", "more than three words"),
        ("«//» chip\nl0 l1", "a comment starts with `#`"),
        ("l0 l1\n«l0 l1 // edge»", "a comment starts with `#`"),
        ("l0 «0»", "`l0` and `0` both mean `l0`"),
        ("«“l0”» l1", "not a location name"),
        ("a «b\x1b[2J»", "`b\\x1b[2J`"),
        (f"a «{'b' * 101}»", "longer than the limit"),
    ],
)
def test_edge_list(case):
    check(*case)


@pytest.mark.parametrize(
    "case",
    [
        ("QrQ\n«rr»\nQrQ", "this row is 2 wide, but the first row is 3 wide", "`X`"),
        ("QrQ\n «rrr»", "not indented like"),
        ("QrQ\nr«.»r", "`.` is not a layout cell"),
        ("Qr«Z»", "`Z` is not a layout cell"),
        ("«q»rq", "did you mean `Q`?"),
        ("QrQ\nr« »r", "no blanks"),
        ("QrQ\n«###»\nQrQ", "a dead cell is `X`"),
        ("Qr«#»Q\nrr#r", "a dead cell is `X`"),
        ("«Q r Q»\nr r r", "cells set apart"),
        ("My layout\n«QrQ»\nrrr", "if this is a layout"),
        ("«XX»\nX0", "every cell"),
    ],
)
def test_layout(case):
    check(*case)


@pytest.mark.parametrize(
    "case",
    [
        (
            '{"directed": true, "nodes": [{"id": 0}, {"id": 1}],\n'
            '"edges": [«{"source": 0, "target": 1}»]}',
            "from `0` to `1` is directed, and none leads back",
            "to_undirected",
        ),
        ('{"nodes": [{"id": 0}«,»\n]}', "a comma follows the last item"),
        ('{"nodes": []«,» }', "a comma follows the last item"),
        ('{\n«// chip»\n"nodes": []}', "a comment"),
        ('{"directed": «False»}', "Python's spelling"),
        ('{"nodes": [{"id": «(»0, 1)}]}', "tuple"),
        ('{"nodes": [{"id": «np.int64»(0)}]}', "NumPy"),
        ("{«nodes»: []}", "no quotes"),
        ('{"nodes"«：» []}', "not ASCII"),
        ('{"nodes": [{"id": 0} «{»"id": 1}]}', "a comma or a closing bracket is missing"),
        ('{"nodes": []}\n«{»}', "more text follows"),
        ('{"nodes": [{"id": "a}«»\n]}', "not closed"),
        ('{"nod«»', "ends inside a string"),
        ('{"nodes": [], "adjacency": «[]»}', "adjacency JSON"),
        ('«{»"Nodes": [], "edges": []}', "`Nodes`"),
        ("{«“»nodes”: []}", "not valid JSON", "straight double quotes"),
        ('{"nodes": [«»', "ends before", "default=int"),
        ('«{»"nodes": [{"id": 0}]}', 'no list called "edges" or "links"'),
        ('{"nodes": «3», "edges": []}', '"nodes" must be a list'),
        ('{"nodes": [], "edges": [], "links": «[]»}', "both"),
        ('«{"nodes": [], "edges": []}»', "no nodes"),
        ('{"nodes": [{"id": 0},\n«"a"»], "edges": []}', 'has no "id"'),
        ('{"nodes": [«{"id": true}»], "edges": []}', "cannot name a location"),
        ('{"nodes": [«{"id": "\\u001b"}»], "edges": []}', "cannot name a location"),
        ('{"nodes": [{"id": 0}, «{"id": 0}»], "edges": []}', "declared twice"),
        ('{"nodes": [{"id": 0}, «{"id": "l0"}»], "edges": []}', "both mean `l0`"),
        ('{"nodes": [{"id": 0}], "links": [\n«{"source": 0, "target": 7}»]}', "`7`"),
        ('«{"a":»\n' + "[" * 200_000, "nested too deeply"),
        ('«{"a":»\n' + "9" * 5000 + "}", "too long"),
    ],
    ids=lambda case: case[1],
)
def test_node_link(case):
    check(*case)


@pytest.mark.parametrize(
    "case",
    [
        (graphml(f'{A_AND_B}«<edge source="a" target="b"/>»', "directed"), "none leads back"),
        (graphml(f'{A_AND_B}«<edge source="a" target="b" directed="true"/>»'), "directed"),
        (graphml('<node id="é"/>«<edge source="é" target="b"/>»'), "not a node"),
        (graphml("«<node/>»"), "this node has no `id`"),
        (graphml('<node id="a">«<graph>»</graph></node>'), "nested graph"),
        (graphml('<node id="a">«<edge/>»</node>'), "not directly inside"),
        (graphml("«<hyperedge/>»"), "hyperedges"),
        ("<graphml>\n</«graph>»", "not valid XML: mismatched tag"),
        ("«<svg>»</svg>", "not GraphML"),
        ("«<graphml/>»", "no nodes"),
        ('<!DOCTYPE graphml «[<!ENTITY a "aaaa">»]><graphml>&a;</graphml>', "DOCTYPE"),
    ],
    ids=lambda case: case[1],
)
def test_graphml(case):
    check(*case)


@pytest.mark.parametrize(
    "case",
    [
        ("«let q = init(l0) in»\nfree q", "a Q_LS program", "the program comes first"),
        ("«[l]»\ndef f(q: qbit(l)) { H(q) }", "a Q_LS program"),
        ("«XGate 0»\nXGate 1\nHGate 3", "liblsqecc instructions", "layout file"),
        ("«OPENQASM 2.0;»\nqreg q[2];", "OpenQASM"),
        ("«graph chip {»\na -- b\n}", "Graphviz"),
        ("«[[0, 1], [1, 2]]»", "a JSON list"),
        ('«// chip»\n{\n "nodes": []}', "other text before it"),
        ("«```xml»\n<graphml/>\n```", "other text before it"),
        ('«"{\\"nodes\\": []}"»', "encoded twice"),
    ],
)
def test_other_kinds_of_file(case):
    check(*case)


def test_json_nested_nearly_too_deeply():
    for depth in range(800, 1000):
        nested = "[" * depth + "]" * depth
        assert graph_errors(f'{{"nodes": [{nested}], "edges": []}}', FILE)


def test_instructions_that_could_pass_for_locations():
    with pytest.raises(ArchError, match="liblsqecc instructions"):
        parse_graph("XGate 0", Path("a.lli"))


def test_every_error_is_listed_up_to_a_bound():
    errors = graph_errors("a b c\na x\na b\nb\ny z\n", FILE)
    assert [(error.line, error.column) for error in errors] == [(2, 3), (4, 1), (5, 1), (5, 3)]
    assert len(graph_errors("a b c\n" + "a x\n" * 1000, FILE)) == MAX_GRAPH_ERRORS
    assert graph_errors("a b c\na b", FILE) == []


def test_one_cause_gives_one_error():
    assert len(graph_errors("0 1\n1 2\n2 3\n3 4", FILE)) == 1
    assert len(graph_errors("My chip file\nlet a = init(l0) in\nH(a);\nfree a", FILE)) == 1


@pytest.mark.parametrize("start", ["", "a b c\n", "a b c\na ", "QrQ\n", "{", "<"])
def test_contents_are_not_echoed(start):
    errors = graph_errors(start + "secret/" * 1000, FILE)
    assert errors
    assert all((error.message + error.hint).count("secret") <= 5 for error in errors)
