import random

import networkx as nx
import pytest

from qls.arch.graph import Lattice
from qls.view.source import Source
from qls.view.styles import STYLES
from qls.view.svg import svg_of
from support.lattice import Look, cells, names
from support.programs import analyze
from support.random_programs import damaged, random_program

PAIR = "let a = init(l0) in let b = init(l5) in\n"
GRID = "arch grid(3, 2)\n" + PAIR
MERGE = "let m = $0measure[Z,Z](a, b) in ()"


def test_a_merge_has_its_route():
    look = Look(GRID + "let c = init(l2) in let d = init(l3) in " + MERGE)
    assert look.picture.summary == "merges `a` at l0 and `b` at l5 through l1, l4"
    assert look.names() == {0: "a", 5: "b", 2: "c", 3: "d"}
    assert (look.cells("operand"), look.cells("route-cell")) == ([0, 5], [1, 4])
    assert look.cells("route") == [0, 1, 1, 4, 4, 5]


def test_y_is_a_gate_and_a_basis():
    start = "arch grid(3, 3) with boundaries let a = init(l0) in let b = init(l8) in "
    assert Look(start + "$0Y(a)").picture.summary == "applies Y to `a` at l0"
    look = Look(start + "$0measure[Y,Z](a, b)")
    assert look.picture.summary.startswith("merges `a` at l0 and `b` at l8 through")
    assert look.cells("operand") == [0, 8] and {1, 3} < set(look.cells("route-cell"))


def test_a_failing_merge_has_regions_and_blockers():
    look = Look(GRID + "let c = init(l1) in let d = init(l4) in " + MERGE)
    assert look.picture.fails
    assert "blocks the way" in look.picture.summary
    assert (look.cells("region-1"), look.cells("region-2")) == ([3], [2])
    assert look.cells("blocker") in ([1], [4])
    assert {"reachable from a", "reachable from b"} < {key.text for key in look.picture.legend}
    assert look.cells("route") == []


def test_a_region_that_several_qubits_share_is_drawn_once():
    look = Look(
        "arch grid(5, 1) let a = init(l0) in let b = init(l2) in let c = init(l4) in\n"
        "let m = $0measure[Z,Z,Z](a, b, c) in ()"
    )
    shown = [key.text for key in look.picture.legend if key.styles[0].startswith("region")]
    assert shown == ["reachable from a and b", "reachable from b and c"]


@pytest.mark.parametrize(
    ("merge", "style", "expected"),
    [
        ("measure[Z,Z](a, b) via [l1, l2]", "blocker", [2]),
        ("measure[Z,Z](a, b) via [l1]", "fault", [5]),
        ("measure[Z,Z](a, b) via [l1, l3]", "fault", [3]),
        ("measure[Z,Z](a, b) via []", "fault", [0, 5]),
    ],
)
def test_a_bad_route_marks_its_fault(merge, style, expected):
    look = Look(GRID + f"let c = init(l2) in let m = $0{merge} in ()")
    assert look.picture.fails
    assert look.cells(style) == expected


def test_sides_magic_and_dead_cells():
    layout = Lattice(3, 2, b"rrMrXY")
    text = 'arch "x" with boundaries let a = init(l0) in let t = minit(l2) in\n$0H(a); ()'
    look = Look(text, layout)
    assert (look.cells("turned"), look.cells("upright")) == ([0], [2])
    assert (look.cells("magic"), look.cells("dead"), look.cells("reserved")) == ([2], [4], [2, 5])
    assert names(look.picture, "purpose") == {5: "Y"}


def test_the_wrong_side_is_marked():
    look = Look(
        "arch grid(3, 1) with boundaries let a = init(l0) in let b = init(l2) in H(a);\n" + MERGE
    )
    assert look.cells("fault") == [2]
    assert look.cells("failed-route") == [0, 1, 1, 2]


def test_an_argument_keeps_its_name_its_magic_and_its_sides():
    look = Look(
        "arch grid(3, 1) with boundaries\n"
        "[x, y] def inner(p: qbit(x)) { H(p); let s = init(y) in $0X(p); free s }\n"
        "[u, v] def outer(r: qbit(v)) { H(r); inner[v, u](r) }\n"
        "let t = minit(l2) in let other = init(l0) in H(t); outer[l1, l2](t)"
    )
    assert look.names() == {0: "other", 1: "s", 2: "t"}
    assert names(look.picture, "alias") == {2: "as p"}
    assert (look.cells("magic"), look.cells("turned")) == ([2], [2])


@pytest.mark.parametrize(
    ("rest", "expected"),
    [
        ("$0\nlet c = init(l1) in ()", "ab"),
        ("let c = init(l1) in // $0\n()", "abc"),
        ("free a;\n$0", "b"),
        ("free a; $0let c = init(l0) in ()", "bc"),
        ("if true {\nlet c = init(l1) in\n$0\nfree c\n};\nfree a", "abc"),
        ("if true {\nfree a\n} else {\n$0\nfree a\n}", "ab"),
        ("if true {\nfree a\n$0} else {\nfree a\n}", "b"),
        ("while true {\n" + "X(a);\n" * 200 + "let c = init(l1) in\n$0\nfree c }", "abc"),
    ],
)
def test_the_chip_at_the_cursor(rest, expected):
    assert "".join(sorted(Look(GRID + rest).names().values())) == expected


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("$0let a = init(l0) in ()", "no architecture graph"),
        ("arch grid(2, 1) [l] def f() { $0let a = init(l) in free a } ()", "no well-typed call"),
        ("arch grid(2, $0\n()", "`arch` line"),
    ],
)
def test_a_blank_picture_says_why(text, reason):
    picture = Look(text).picture
    assert picture.is_blank
    assert reason in picture.summary


def every_moment(source, most):
    moment = source.moment_at(0)
    for _ in range(most):
        yield moment
        previous, moment = moment, source.moved(moment, "into")
        if moment == previous:
            return
    yield None


def test_pictures_agree_with_the_solver_and_routes_are_real():
    compared = routes = 0
    for seed in range(150):
        source = Source(analysis := analyze(random_program(random.Random(seed))))
        graph = nx.relabel_nodes(analysis.architecture.to_networkx(), analysis.architecture.index)
        moments = list(every_moment(source, 150))
        failing = set()
        for moment in filter(None, moments):
            picture = source.picture(moment)
            if picture.fails and not source.can_enter(moment):
                outer = (*moment.calls, moment.point)[0]
                failing.add(
                    (moment.point.statement, moment.point.node, outer.statement, outer.node)
                )
            if route := cells(picture, "route-cell"):
                routes += 1
                assert names(picture).keys().isdisjoint(route), seed
                assert nx.is_connected(graph.subgraph(route)), seed
                assert all(set(graph[one]) & set(route) for one in cells(picture, "operand")), seed
        reported = {(one.merge.statement, one.merge.node, *one.site) for one in analysis.failures}
        assert failing <= reported, seed
        if moments[-1] is not None:
            compared += len(reported)
            assert failing == reported, seed
    assert compared > 30
    assert routes > 100


def test_any_place_in_a_half_typed_program_has_a_picture():
    for seed in range(120):
        rng = random.Random(seed)
        text = damaged(rng, random_program(rng))
        source = Source(analysis := analyze(text))
        for move in ("next", "previous", "into", "out", "failure"):
            moment = source.moved(source.moment_at(rng.randint(0, len(text))), move)
            picture = source.picture(moment)
            assert picture.summary, seed
            assert {layer.style for layer in picture.layers} <= STYLES.keys(), seed
        if picture.layers:
            assert svg_of(analysis.architecture, picture).endswith("</svg>\n"), seed
