from pathlib import Path

from qls.base.limits import MAX_NESTING
from qls.lsp.reports import MAX_DIAGNOSTICS
from qls.lsp.uris import path_of, uri_key, uri_of
from support.lsp import PAIR, SAFE, UNSAFE, codes

PUBLISH = "textDocument/publishDiagnostics"


def test_two_spellings_of_a_uri_are_one_document(editor):
    assert uri_key("file:///C%3A/x") == uri_key("file:///c:/x")
    uri = editor.open("file:///C%3A/spelt%20twice.qls", SAFE)
    assert editor.diagnostics(uri) == []
    assert "qbit(l0)" in editor.hover("file:///c:/spelt twice.qls", 1, 4)["contents"]["value"]
    editor.close("file:///c:/spelt%20twice.qls")
    assert editor.received(PUBLISH, uri=uri) == {"uri": uri, "diagnostics": []}


def test_paths_survive_the_trip_through_a_uri(tmp_path):
    path = tmp_path / "é 補;#?%41.qls"
    assert path_of(uri_of(path)) == path
    assert path_of("file:///a;b.qls") == Path("/a;b.qls")
    assert path_of("untitled:Untitled-1") is None
    assert path_of("file://[broken/x") is None


def test_an_untitled_buffer_is_checked(editor):
    uri = editor.open("untitled:Untitled-1", PAIR)
    assert codes(editor.diagnostics(uri)) == ["no-arch"]
    assert editor.status(uri)["verdict"] == "unchecked"
    editor.change(uri, "arch grid(3, 1)\n", (0, 0, 0, 0))
    status = editor.status(uri)
    assert (status["verdict"], status["archUri"]) == ("safe", None)
    assert status["arch"]


def test_a_program_is_known_by_its_suffix_too(editor, tmp_path):
    uri = editor.open(tmp_path / "a.qls", UNSAFE, language="")
    assert codes(editor.diagnostics(uri)) == ["unreachable-merge"]


def test_other_files_are_left_alone(editor, tmp_path):
    notes = editor.open(tmp_path / "notes.txt", "neither a graph\nnor a program\n", "plaintext")
    assert editor.hover(notes, 0, 0) is None
    editor.diagnostics(editor.open(tmp_path / "a.qls", SAFE))
    assert editor.already_received(PUBLISH, uri=notes) == []


def test_closing_clears_the_diagnostics(editor, tmp_path):
    uri = editor.open(tmp_path / "a.qls", UNSAFE)
    assert codes(editor.diagnostics(uri)) == ["unreachable-merge"]
    editor.close(uri)
    assert editor.received(PUBLISH, uri=uri)["diagnostics"] == []
    assert editor.hover(uri, 1, 4) is None


def test_opening_twice_takes_the_second_text(editor, tmp_path):
    uri = editor.open(tmp_path / "a.qls", SAFE)
    assert editor.status(uri)["verdict"] == "safe"
    editor.open(uri, UNSAFE)
    assert editor.status(uri)["verdict"] == "unsafe"


def test_diagnostics_are_bounded_and_say_how_many_more(editor, tmp_path):
    text = "arch grid(1, 1)\n" + "".join(f"H(q{n});\n" for n in range(MAX_DIAGNOSTICS + 1234))
    *shown, note = editor.diagnostics(editor.open(tmp_path / "a.qls", text))
    assert codes(shown) == ["unknown-name"] * MAX_DIAGNOSTICS
    assert note["message"].startswith("1,234 more problems are not shown")


def test_nesting_near_the_limit_is_checked(editor, tmp_path):
    depth = MAX_NESTING * 9 // 10
    text = "arch grid(1, 1)\nlet q = init(l0) in\n" + "if true {\n" * depth + "H(q)" + "}" * depth
    uri = editor.open(tmp_path / "a.qls", text)
    assert editor.diagnostics(uri) == []
    assert "qbit(l0)" in editor.hover(uri, depth + 2, 2)["contents"]["value"]
    assert editor.hover(uri, 2, 0) is not None
