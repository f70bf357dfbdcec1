"""Imports in the editor."""

import pytest

from qls.analysis.libraries import STANDARD_PATH
from support.lsp import Editor, at, codes, position

MERGES = "// Compares two qubits.\n[x,y] def m(p: qbit(x), q: qbit(y)) { measure[Z,Z](p, q) }\n"
IDLE = MERGES.replace("measure[Z,Z](p, q)", "true")
MAIN = """arch grid(3, 1);
import "lib.qls"; import std;
let a = init(l0) in let b = init(l2) in let w = minit(l1) in
sdg[l0](a);
m[l0,l2](a, b)
"""
OTHER = 'import "../lib.qls";\n[x,y] def twice(p: qbit(x), q: qbit(y)) { m[x,y](p, q) }\n'
HIDING = 'import "lib.qls";\ndef m() { () }\ndef own() { m() }\n'
CALL = 4, 0


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    (folder / "sub").mkdir()
    files = {"lib": MERGES, "main": MAIN, "sub/other": OTHER, "hiding": HIDING}
    for name, text in files.items():
        (folder / f"{name}.qls").write_text(text)
    return folder


@pytest.fixture(scope="module")
def project(folder):
    with Editor() as editor:
        editor.initialize(rootUri=folder.as_uri())
        yield editor, editor.open(folder / "main.qls", MAIN)


def place(location):
    start = location["range"]["start"]
    return location["uri"].rpartition("/")[2], start["line"], start["character"]


def test_definition_opens_the_library_and_std(project):
    editor, main = project
    assert place(editor.result("textDocument/definition", at(main, *CALL))) == ("lib.qls", 1, 10)
    assert place(editor.result("textDocument/definition", at(main, 1, 10))) == ("lib.qls", 0, 0)
    found = editor.result("textDocument/definition", at(main, 3, 0))
    assert found["uri"] == STANDARD_PATH.as_uri()
    assert STANDARD_PATH.read_text().split("\n")[place(found)[1]].startswith("def sdg(")


def test_hover_completion_and_signature_help_know_imported_functions(project):
    editor, main = project
    hover = editor.hover(main, *CALL)["contents"]["value"]
    assert "Compares two qubits" in hover and "l0 ~ l2" in hover
    assert "`ccx`" in editor.hover(main, 1, 26)["contents"]["value"]
    labels = [
        one["label"] for one in editor.result("textDocument/completion", at(main, *CALL))["items"]
    ]
    assert {"m", "cx"} <= set(labels) and not any("@" in label for label in labels)
    (signature,) = editor.result("textDocument/signatureHelp", at(main, 4, 9))["signatures"]
    assert signature["label"] == "m[x, y](p: qbit(x), q: qbit(y)) -> bool"
    lenses = editor.result("textDocument/codeLens", {"textDocument": {"uri": main}})
    assert {one["range"]["start"]["line"] for one in lenses} == {2}


def test_references_and_rename_reach_files_that_are_not_open(project):
    editor, main = project
    expected = {("lib.qls", 1, 10), ("main.qls", 4, 0), ("other.qls", 1, 42)}
    params = {**at(main, *CALL), "context": {"includeDeclaration": True}}
    assert sorted(map(place, editor.result("textDocument/references", params))) == sorted(expected)
    edit = editor.result("textDocument/rename", {**at(main, *CALL), "newName": "parity"})
    edits = [{"uri": uri, **one} for uri, found in edit["changes"].items() for one in found]
    assert sorted(map(place, edits)) == sorted(expected)


@pytest.mark.parametrize(
    ("cursor", "new", "refusal"),
    [
        ((3, 0), "s", "`sdg` belongs to `std`, which comes with qls"),
        (CALL, "cz", "`main.qls` imports another `cz`, from `std`"),
        (CALL, "twice", "the name of the function `twice` is taken; see line 2 of `other.qls`"),
    ],
)
def test_a_rename_that_would_change_a_meaning_is_refused(project, cursor, new, refusal):
    editor, main = project
    params = {**at(main, *cursor), "newName": new}
    assert editor.error("textDocument/rename", params)["message"] == refusal


def test_the_call_hierarchy_goes_on_through_files_that_are_not_open(project):
    editor, main = project
    (item,) = editor.result("textDocument/prepareCallHierarchy", at(main, *CALL))
    callers = [one["from"] for one in editor.result("callHierarchy/incomingCalls", {"item": item})]
    assert [(one["name"], place(one)[0]) for one in callers] == [
        ("main expression", "main.qls"),
        ("twice", "other.qls"),
    ]
    for caller, expected in zip(callers, [["sdg", "m"], ["m"]], strict=True):
        found = editor.result("callHierarchy/outgoingCalls", {"item": caller})
        assert [one["to"]["name"] for one in found] == expected


def test_the_lattice_view_steps_through_a_library_while_the_editor_marks_the_call(project):
    editor, main = project

    def moved(view, move):
        params = {"offset": view["offset"], "calls": view["calls"], "move": move}
        return editor.result("qls/lattice", {"textDocument": {"uri": main}, **params})

    failure = editor.result("qls/lattice", at(main, *CALL))
    assert (failure["code"], failure["range"]["start"]) == ("measure[Z,Z](p, q)", position(*CALL))
    assert moved(failure, "out")["code"] == "m[l0,l2](a, b)"
    inside = moved(editor.result("qls/lattice", at(main, 3, 0)), "into")
    assert (inside["code"], inside["range"]["start"]) == ("S(q)", position(3, 0))
    assert moved(inside, "next")["code"] == "Z(q)"


def test_a_change_to_a_library_rechecks_those_that_use_it(tmp_path):
    (library := tmp_path / "lib.qls").write_text(IDLE)
    (closed := tmp_path / "closed.qls").write_text(MAIN)

    def await_codes(uri, expected):
        def is_it(message):
            params = message.get("params", {})
            is_report = "diagnostics" in params and params["uri"] == uri
            return is_report and codes(params["diagnostics"]) == expected

        return editor.wait(is_it)["params"]["diagnostics"]

    with Editor() as editor:
        editor.initialize(rootUri=tmp_path.as_uri())
        main = editor.open(tmp_path / "main.qls", MAIN)
        await_codes(main, [])
        opened = editor.open(library, IDLE)
        await_codes(opened, [])  # It has no graph, and needs none.
        editor.change(opened, MERGES)
        for uri in main, closed.as_uri():
            (found,) = await_codes(uri, ["unreachable-merge"])
            assert place(found["relatedInformation"][-1]["location"]) == ("lib.qls", 1, 38)
        editor.unread.clear()
        editor.close(opened)
        await_codes(main, [])
        library.unlink()
        await_codes(main, ["bad-import"])
        library.write_text(MERGES)
        await_codes(main, ["unreachable-merge"])
