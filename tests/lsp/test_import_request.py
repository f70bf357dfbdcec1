"""`qls/import`, through the real server."""

import qls
from support.lsp import Editor

ROTATION = "qubit q;\nrz(0.3) q;"


def test_the_text_of_the_request_is_imported(editor, tmp_path):
    for uri in (tmp_path / "unsaved.qasm").as_uri(), "untitled:Untitled-1":
        answer = editor.result("qls/import", {"uri": uri, "text": "qubit[2] q; cx q[0], q[1];"})
        assert qls.stats(answer["program"]).merges == 2


def test_a_refusal_names_the_option_that_lifts_it(editor, tmp_path):
    request = {"uri": (tmp_path / "a.qasm").as_uri(), "text": ROTATION}
    answer = editor.result("qls/import", request)
    assert "a.qasm, line 2: `rz(0.3)`" in answer["refusal"]
    assert answer["option"] == "epsilon"
    assert editor.result("qls/import", request | {"text": f"{ROTATION}\nh p;"})["option"] is None
    answer = editor.result("qls/import", request | {"options": {"epsilon": "0.01"}})
    assert "Total error: at most" in answer["program"]
    error = editor.error("qls/import", request | {"options": {"epsilon": "2"}})
    assert "between 0 and 1" in error["message"]


def test_an_include_stays_inside_a_workspace_that_is_not_trusted(tmp_path):
    (workspace := tmp_path / "workspace").mkdir()
    for folder in tmp_path, workspace:
        (folder / "gates.inc").write_text("gate g a { x a; }")
    with Editor() as editor:
        editor.initialize(rootUri=workspace.as_uri(), initializationOptions={"trusted": False})
        request = {"uri": (workspace / "a.qasm").as_uri()}
        inside, outside = (
            editor.result("qls/import", request | {"text": f'include "{name}"; qubit q; g q;'})
            for name in ("gates.inc", "../gates.inc")
        )
    assert "def g(" in inside["program"]
    assert "not trusted" in outside["refusal"]
