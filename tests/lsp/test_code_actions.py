"""Quick fixes through the real server."""

import pytest

from support.lsp import SAFE, Editor, codes, position

BLOCKED = (
    "arch grid(4, 1)\r\nlet a = init(l0) in\r\nlet b = init(l2) in\r\n"
    "/* 🙂 */ let c = init(l1) in\r\nlet m = measure[Z,Z](a, b) in\r\nm\r\n"
)


def request(uri, line, **context):
    cursor = {"start": position(line, 0), "end": position(line, 0)}
    return {
        "textDocument": {"uri": uri},
        "range": cursor,
        "context": {"diagnostics": [], **context},
    }


def actions(editor, uri, line, **context):
    found = editor.result("textDocument/codeAction", request(uri, line, **context))
    return {action["title"]: action for action in found}


def edits_of(action):
    return action["edit"]["documentChanges"][0]["edits"]


def apply(editor, uri, edits):
    for edit in reversed(edits):
        start, end = edit["range"]["start"], edit["range"]["end"]
        span = start["line"], start["character"], end["line"], end["character"]
        editor.change(uri, edit["newText"], span)


def test_moving_the_blocker_is_preferred_and_carries_its_edit(editor, tmp_path):
    uri = editor.open(tmp_path / "a.qls", BLOCKED)
    diagnostics = editor.diagnostics(uri)
    move, *others = actions(editor, uri, 4, diagnostics=diagnostics).values()
    place = {"start": position(3, 22), "end": position(3, 24)}
    change = {
        "textDocument": {"uri": uri, "version": 1},
        "edits": [{"range": place, "newText": "l3"}],
    }
    assert move == {
        "title": "Move `c` from l1 to l3",
        "kind": "quickfix",
        "isPreferred": True,
        "diagnostics": diagnostics,
        "edit": {"documentChanges": [change]},
    }
    assert others
    assert not any("isPreferred" in other for other in others)


@pytest.mark.parametrize(
    "title",
    ["Move `c` from l1 to l3", "Free `c` before the merge", "Allocate `c` after the merge"],
)
def test_a_fix_makes_the_program_safe_and_keeps_its_line_ends(editor, tmp_path, title):
    uri = editor.open(tmp_path / "a.qls", BLOCKED)
    edits = edits_of(actions(editor, uri, 4)[title])
    assert not any("\n" in edit["newText"].replace("\r\n", "") for edit in edits)
    apply(editor, uri, edits)
    assert editor.status(uri)["verdict"] == "safe"


def test_rechecks_leave_the_documents_own_analysis_alone(editor, tmp_path):
    uri = editor.open(tmp_path / "a.qls", BLOCKED)
    diagnostics, hover = editor.diagnostics(uri), editor.hover(uri, 4, 10)
    assert actions(editor, uri, 4)
    assert editor.hover(uri, 4, 10) == hover
    editor.change(uri, " ", (6, 0, 6, 0))
    assert editor.diagnostics(uri) == diagnostics


def test_a_fix_is_proved_on_the_graph_that_the_program_has_now(editor, tmp_path):
    graph = editor.open(tmp_path / "graph.txt", "l0 l1 l2 l3\nl0 l1\nl1 l2\nl1 l3\n", "plaintext")
    uri = editor.open(tmp_path / "a.qls", BLOCKED.replace("arch grid(4, 1)", ""))
    assert "Move `c` from l1 to l3" in actions(editor, uri, 4)
    editor.change(graph, "l0 l1 l2 l9\nl0 l1\nl1 l2\nl1 l9\n")
    assert "Move `c` from l1 to l9" in actions(editor, uri, 4)


def test_a_missing_arch_line_is_offered_but_not_preferred(editor, tmp_path):
    uri = editor.open(tmp_path / "a.qls", "let a = init(l3) in H(a)")
    assert codes(editor.diagnostics(uri)) == ["no-arch"]
    action = actions(editor, uri, 0)["Add `arch grid(2, 2);`"]
    assert "isPreferred" not in action
    apply(editor, uri, edits_of(action))
    assert editor.status(uri)["verdict"] == "safe"


def test_nothing_is_offered_away_from_errors_or_for_other_kinds(editor, tmp_path):
    uri = editor.open(tmp_path / "a.qls", BLOCKED)
    assert actions(editor, uri, 1) == {}
    assert actions(editor, uri, 99) == {}
    assert actions(editor, uri, 4, only=["source.organizeImports"]) == {}
    assert actions(editor, uri, 4, only=["quickfix"])
    assert actions(editor, editor.open(tmp_path / "safe.qls", SAFE), 3) == {}


@pytest.mark.parametrize(("name", "language"), [("a.lli", "lli"), ("graph.txt", "plaintext")])
def test_other_files_get_no_fixes_of_q_ls(editor, tmp_path, name, language):
    uri = editor.open(tmp_path / name, "HGate 0\n", language)
    assert not editor.result("textDocument/codeAction", request(uri, 0))


def test_a_client_that_declares_nothing_gets_plain_edits(tmp_path):
    with Editor() as editor:
        provider = editor.initialize()["capabilities"]["codeActionProvider"]
        assert provider["codeActionKinds"] == ["quickfix", "refactor.rewrite"]
        uri = editor.open(tmp_path / "a.qls", BLOCKED)
        apply(
            editor, uri, actions(editor, uri, 4)["Move `c` from l1 to l3"]["edit"]["changes"][uri]
        )
        assert editor.status(uri)["verdict"] == "safe"


def test_a_rewrite_has_its_own_kind(editor, tmp_path):
    text = "arch grid(3, 1); let a = init(l0) in let b = init(l2) in\n"
    uri = editor.open(tmp_path / "a.qls", text + "par { let m = measure[Z,Z](a, b) in }")
    (action,) = actions(editor, uri, 1, only=["refactor"]).values()
    assert action["kind"] == "refactor.rewrite"
    assert [edit["newText"] for edit in edits_of(action)] == [" via [l1]"]
    assert actions(editor, uri, 1, only=["quickfix"]) == {}
