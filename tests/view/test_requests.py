import pytest

from support.lsp import UNSAFE, Editor, at


@pytest.fixture(scope="module")
def editor():
    with Editor() as editor:
        editor.initialize(capabilities={"experimental": {"qlsCommands": ["qls.showLattice"]}})
        yield editor


def test_a_view_is_moved_on_by_its_own_address(editor):
    uri = editor.open("untitled:moves", "/* 😀 */ " + UNSAFE.replace("let m", "/* 😀 */ let m"))
    first = editor.result("qls/lattice", at(uri, 1, 0))
    assert (first["code"], first["failures"], first["chip"]["width"]) == ("init(l0)", 1, 3)
    assert first["chip"]["styles"]["operand"]["landmark"]["kind"] == "stamp"
    assert first["chip"]["styles"]["name"]["isBold"]
    address = {"textDocument": {"uri": uri}, "offset": first["offset"], "calls": first["calls"]}
    known = {"chip": first["chip"]["number"]}
    second = editor.result("qls/lattice", {**address, **known, "move": "failure"})
    assert second["chip"] is None
    assert second["picture"]["fails"]
    assert second["range"]["start"] == {"line": 3, "character": 37}
    allocation = {**address, "offset": second["offset"], "location": 1}
    assert editor.result("qls/latticeAllocation", allocation)["start"] == at(uri, 3, 4)["position"]
    assert "must be one of" in editor.error("qls/lattice", {**address, "move": "up"})["message"]


def test_a_new_graph_is_sent(editor):
    uri = editor.open("untitled:graphs", UNSAFE)
    known = {**at(uri, 3, 30), "chip": editor.result("qls/lattice", at(uri))["chip"]["number"]}
    editor.change(uri, UNSAFE + "\n")
    assert editor.result("qls/lattice", known)["chip"] is None
    editor.change(uri, UNSAFE.replace("3, 1", "3, 2"))
    view = editor.result("qls/lattice", known)
    assert (view["chip"]["height"], view["picture"]["fails"]) == (2, False)


def test_the_call_under_the_cursor_is_remembered_for_its_function(editor):
    text = "arch grid(2, 1)\n[l] def f() { let q = init(l) in free q }\nf[l0]();\nf[l1]()"
    uri = editor.open("untitled:calls", text)
    calls = editor.result("qls/lattice", at(uri, 3, 0))["likelyCalls"]
    view = editor.result("qls/lattice", {**at(uri, 1, 22), "calls": calls})
    assert view["picture"]["summary"] == "allocates `q` at l1"


CALLS = """\
arch grid(3, 1)
[x] def flip(q: qbit(x)) { X(q) }
[x,y] def join(p: qbit(x), q: qbit(y)) {
    H(p); let m = measure[Z,Z](p, q) in ()
}
let a = init(l0) in let b = init(l2) in
flip[l0](a);

let wall = init(l1) in
let m = measure[X,X](a, b) in
join[l0,l2](a, b)
"""
SAFE_CALLS = CALLS.replace("init(l1)", "true")


@pytest.mark.parametrize(
    ("text", "cursor", "lens", "code", "leads_cursor"),
    [
        (CALLS, 0, None, "measure[X,X](a, b)", True),
        (CALLS, 0, 5, "measure[X,X](a, b)", True),
        (CALLS, 11, 5, "measure[X,X](a, b)", True),
        (CALLS, 8, 5, "init(l1)", False),
        (CALLS, 10, None, "measure[Z,Z](p, q)", False),
        (CALLS, 3, 2, "H(p)", False),
        (CALLS, 8, 2, "measure[Z,Z](p, q)", True),
        (CALLS, 8, 1, "X(q)", True),
        (SAFE_CALLS, 7, 5, "", False),
        ("", 0, None, "", False),
    ],
    ids=range(10),
)
def test_it_opens_at_the_cursor_or_on_the_first_failure(
    editor, request, text, cursor, lens, code, leads_cursor
):
    uri = editor.open(f"untitled:opening{request.node.callspec.id}", text)
    opening = {} if lens is None else {"lens": {"line": lens, "character": 0}}
    view = editor.result("qls/lattice", {**at(uri, cursor, 0), "opening": opening})
    assert (view["code"], view["leadsCursor"]) == (code, leads_cursor)


def test_a_safe_program_does_not_open_on_an_empty_chip(editor):
    uri = editor.open("untitled:safe", SAFE_CALLS)
    view = editor.result("qls/lattice", {**at(uri), "opening": {}})
    assert view["picture"]["summary"].startswith("2 qubits")
    assert not view["leadsCursor"]


def test_lenses_name_only_the_commands_that_the_client_has(editor):
    uri = editor.open("untitled:lenses", "def f() { () }\nf()")
    found = editor.result("textDocument/codeLens", {"textDocument": {"uri": uri}})
    assert [lens["command"]["command"] for lens in found] == [
        "qls.showLattice",
        "",
        "",
        "qls.showLattice",
        "",
    ]
    assert found[-2]["command"]["arguments"] == [uri, {"line": 1, "character": 0}]


def test_instructions_open_on_their_first_failure_too(editor, tmp_path):
    (tmp_path / "a.layout.txt").write_text("QrQ\n")
    text = "\nDeclareLogicalQubitPatches 0,1\nMultiBodyMeasure 0:Z,1:Z\nHGate 0\n"
    uri = editor.open(tmp_path / "a.lli", text, "lli")
    view = editor.result("qls/lattice", {**at(uri), "opening": {}})
    assert (view["code"], view["leadsCursor"]) == ("MultiBodyMeasure 0:Z,1:Z", True)
