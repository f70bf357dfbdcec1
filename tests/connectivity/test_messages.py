"""What a failing merge says, and where."""

import networkx as nx
import pytest

from qls.arch.from_networkx import from_networkx
from support.programs import analyze


def only_error(text, arch=None):
    (error,) = analyze(text, arch).diagnostics(pictures=True)
    return error


def placed(arch, **locations):
    return f"arch {arch};\n" + "".join(f"let {q} = init({at}) in\n" for q, at in locations.items())


def quoted(text, labels):
    return [(text[label.start : label.end], label.message) for label in labels]


def test_it_names_the_qubits_and_the_fewest_blockers():
    text = placed("grid(4, 1)", a="l0", c="l1", d="l2", b="l3") + "let m = measure[Z,Z](a, b) in m"
    error = only_error(text)
    assert error.title == "no free route between `a` at l0 and `b` at l3"
    assert text[error.start : error.end] == "measure[Z,Z](a, b)"
    assert quoted(text, error.related) == [
        ("c", "`c` blocks the way at l1"),
        ("d", "`d` blocks the way at l2"),
    ]


def test_it_says_when_the_graph_itself_has_no_route():
    text = "let a = init(l0) in let b = init(l1) in let m = measure[Z,Z](a, b) in m"
    error = only_error(text, from_networkx(nx.empty_graph(2)))
    assert "the graph" in error.message
    assert error.related == ()


def test_an_occupied_neighbour_is_not_connected_to_itself():
    text = placed("grid(3, 1)", a="l0", c="l1", b="l2") + "let m = measure[Z,Z](a, b) in m"
    assert analyze(text).verdict == "unsafe"


def test_the_papers_path_graph():
    path = from_networkx(nx.path_graph(["l1", "l2", "l3", "l4"]))
    text = "let a = init(l1) in let b = init(l3) in let m = meas[Z, Z](a, b) in m"
    assert analyze(text, path).verdict == "safe"
    assert analyze("let c = init(l2) in " + text, path).verdict == "unsafe"


def test_a_failure_deep_in_a_recursion_shows_the_calls():
    text = """arch grid(3, 1);
        [a, b, c] def ping(go: bool) {
            let p = init(a) in let q = init(b) in let r = init(c) in
            let m = measure[Z,Z](p, q) in
            free p; free q; free r;
            if go { pong[a, c, b](go) }
        }
        [a, b, c] def pong(go: bool) { ping[a, b, c](go) }
        let go = true in ping[l0, l1, l2](go)
    """
    error = only_error(text)
    assert text[error.start : error.end] == "ping[l0, l1, l2](go)"
    assert quoted(text, error.related) == [
        ("r", "`r` blocks the way at l1"),
        ("pong[a, c, b](go)", "`ping` calls `pong`"),
        ("ping[a, b, c](go)", "`pong` calls `ping`"),
        ("measure[Z,Z](p, q)", "`ping` gets stuck here"),
    ]


def test_of_many_qubits_it_says_which_is_cut_off():
    qubits = placed("grid(5, 1)", a="l0", b="l2", wall="l3", c="l4")
    assert (
        "`c` is cut off from the rest"
        in only_error(qubits + "let m = measure[Z,Z,Z](a,b,c) in m").message
    )


@pytest.mark.parametrize(
    ("via", "words"),
    [
        ("l1", "`wall`"),
        ("l3, l5", "the route breaks: nothing in it joins l3 to l5"),
        ("l3, l4", "the route misses `b` at l2"),
        ("", "`via []` needs neighbours"),
    ],
)
def test_a_named_route_says_what_is_wrong_with_it(via, words):
    qubits = placed("grid(3, 2)", a="l0", wall="l1", b="l2")
    error = only_error(qubits + f"let m = measure[Z,Z](a, b) via [{via}] in m")
    assert error.code == "bad-route"
    assert words in error.message


def test_a_path_that_meets_the_wrong_side_says_so():
    qubits = placed("grid(3, 1) with boundaries", a="l0", b="l2")
    message = only_error(qubits + "let m = measure[Z,X](a, b) in m").message
    assert "wrong side" in message
    assert "the Z sides of `a` are above and below" in message
    assert "sides of `b`" not in message


def test_each_call_that_reaches_a_failure_is_reported():
    function = "[x, y] f(p: qbit(x), q: qbit(y)) { let m = measure[Z,Z](p, q) in () }\n"
    qubits = placed("grid(3, 1)", a="l0", wall="l1", b="l2").replace("\n", "\n" + function, 1)
    analysis = analyze(qubits + "f[l0,l2](a, b);\nf[l0,l2](a, b);\nfree wall;\nf[l0,l2](a, b)")
    assert [analysis.lines.position(d.start)[0] + 1 for d in analysis.diagnostics()] == [6, 7]
