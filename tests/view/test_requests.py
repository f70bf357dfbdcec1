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


def test_lenses_name_only_the_commands_that_the_client_has(editor):
    uri = editor.open("untitled:lenses", "def f() { () }\nf()")
    found = editor.result("textDocument/codeLens", {"textDocument": {"uri": uri}})
    assert [lens["command"]["command"] for lens in found] == [
        "qls.showLattice",
        "",
        "",
        "qls.showLattice",
    ]
    assert found[-1]["command"]["arguments"] == [uri, {"line": 1, "character": 0}]
