"""Errors and hovers speak of patches, rows and columns."""

import pytest

from support.lli_programs import DECLARE, analyze
from support.lsp import Editor, codes

TEXT = f"""{DECLARE} 7,8
Init 20 |0>
MultiBodyMeasure 7:X,8:X
MeasureSinglePatch 20 X
MultiBodyMeasure 7:X,8:X
RotateSingleCellPatch 7
"""


def only_error(text, layout):
    (found,) = analyze(text, layout).diagnostics(pictures=True)
    return found


def test_a_blocked_merge():
    found = only_error(TEXT, "QrArQ")
    assert found.message == (
        "no free route between patch 7 (row 0, column 0) and patch 8 (row 0, column 4); "
        "patch 20 (row 0, column 2) blocks the way"
    )
    assert [TEXT[one.start : one.end] for one in found.related] == ["Init 20 |0>"]
    assert found.picture.split() == ["[7]", ".", "20", ".", "[8]"]
    assert found.help == "without patch 20 the route (0,1), (0,2), (0,3) would be free"


def test_a_declared_blocker_is_shown_in_the_declaration():
    text = f"{DECLARE} 0,55,1\nMultiBodyMeasure 0:X,1:X"
    (label,) = only_error(text, "QQQ").related
    assert text[label.start : label.end] == "55"


def test_the_fix_for_a_wrong_side_works():
    found = only_error("MultiBodyMeasure 0:X,1:Z", "QrQ")
    assert "the Z sides of patch 1 are above and below" in found.message
    assert found.help == "put `RotateSingleCellPatch 1` before this line"
    assert analyze("RotateSingleCellPatch 1\nMultiBodyMeasure 0:X,1:Z", "QrQ").verdict == "safe"


@pytest.mark.parametrize(
    ("text", "layout", "words"),
    [
        ("2 0:X,1:X", "QXQ", "the layout itself has no route"),
        ("2 0:X,1:X", "QYQ", "a ready Y state (row 0, column 1) blocks"),
        ("Init 1 +\nSGate 0", "Qr/rA", "S gate, from an X side of patch 0"),
        ("7 0\nHGate 1", "QQ", "patch 0 (row 0, column 0) has no free neighbour"),
        ("HGate 0\nInit 1 +\nInit 2 +", "QA", "every `A` cell is taken; patch 1 (row 0, column 1)"),
        ("3 1 0", "Qr", "the layout has no `M` cell"),
        ("9 1 0", "Qr", "the Z sides of patch 0 are above and below, and no cell is free there"),
    ],
)
def test_other_errors(text, layout, words):
    assert words in only_error(text, layout).message


def hovered(line, column):
    analysis = analyze(TEXT, "QrArQ")
    found = analysis.hover(analysis.lines.line_start(line) + column)
    return found and (TEXT[found.start : found.end], found.markdown)


@pytest.mark.parametrize(
    ("line", "column", "marked", "words"),
    [
        (0, 0, f"{DECLARE} 7,8", "2 qubits"),
        (0, 29, "8", "**Patch 8**, a qubit, is at row 0, column 4."),
        (1, 6, "20", "created on line 2, is at row 0, column 2."),
        (1, 9, "Init 20 |0>", "Creates patch 20."),
        (2, 0, "MultiBodyMeasure 7:X,8:X", "**No free route.**"),
        (4, 0, "MultiBodyMeasure 7:X,8:X", "Route: (0,1), (0,2), (0,3)"),
        (4, 17, "7", "the Z sides of patch 7 are above and below"),
        (5, 0, "RotateSingleCellPatch 7", "It borrows row 0, column 1."),
    ],
)
def test_hover(line, column, marked, words):
    text, markdown = hovered(line, column)
    assert text == marked
    assert words in markdown


def test_no_hover_on_an_empty_line():
    assert hovered(6, 0) is None


def test_the_server_follows_edits_and_the_layout(tmp_path):
    with Editor() as editor:
        editor.initialize()
        uri = editor.open(tmp_path / "p.lli", TEXT, "lli")
        assert codes(editor.diagnostics(uri)) == ["no-arch"]
        editor.open(tmp_path / "p.layout.txt", "QrArQ\n", "plaintext")
        (found,) = editor.diagnostics(uri)
        assert (found["code"], found["range"]["start"]["line"]) == ("unreachable-merge", 2)
        assert "[7]" in editor.hover(uri, 4, 3)["contents"]["value"]
        editor.change(uri, "", (2, 0, 3, 0))
        assert editor.diagnostics(uri) == []
        assert editor.status(uri)["verdict"] == "safe"


def test_an_editor_offers_to_declare_the_qubits_of_a_file_known_by_its_text(tmp_path):
    (tmp_path / "p.layout.txt").write_text("QQ\nrr\n")
    with Editor() as editor:
        literals = {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}}
        editor.initialize(capabilities={"textDocument": {"codeAction": literals}})
        uri = editor.open(tmp_path / "p.txt", "SGate 0\n", "plaintext")
        (found,) = editor.diagnostics(uri)
        request = {"textDocument": {"uri": uri}, "range": found["range"]}
        request["context"] = {"diagnostics": [found]}
        one, two = editor.result("textDocument/codeAction", request)
        assert (one["title"], two["title"]) == ("Declare 1 qubit", "Declare 2 qubits")
        editor.change(uri, two["edit"]["changes"][uri][0]["newText"], (0, 0, 0, 0))
        assert codes(editor.diagnostics(uri)) == ["unreachable-merge"]
