"""Formatting through the real server."""

import re

import pytest

from qls.fmt.formatter import formatted


def format_document(editor, uri):
    options = {"tabSize": 2, "insertSpaces": False}
    return editor.result(
        "textDocument/formatting", {"textDocument": {"uri": uri}, "options": options}
    )


def after(text, edit):
    """Formatting edits replace whole lines, or go to the end of the text."""
    lines = re.findall(r"[^\r\n]*(?:\r\n?|\n|\Z)", text)
    start, end = edit["range"]["start"], edit["range"]["end"]
    assert start["character"] == 0
    assert end["character"] in (0, len(lines[end["line"]].encode("utf-16-le")) // 2)
    rest = lines[end["line"] + bool(end["character"]) :]
    return "".join([*lines[: start["line"]], edit["newText"], *rest])


@pytest.mark.parametrize(
    "text",
    [
        "H(a);\nH(a);\nif c then X(a);\nH(a);\nH(a)\n",
        "H(a);\r\nH(a) ;\r\n\r\n\r\nH(a) // 🙂",
        "H(a);\r\nH(a);\nH(a);\rH(a)\r\n",
        "H(a);\rH(a);\r\nH(a)\r",
        "H(a)\n\n\n",
        "\n\n",
    ],
)
def test_the_edit_gives_the_formatted_text(editor, tmp_path, text):
    (edit,) = format_document(editor, editor.open(tmp_path / "a.qls", text))
    assert after(text, edit) == formatted(text)


def test_lines_far_from_the_change_are_left_out_of_the_edit(editor, tmp_path):
    uri = editor.open(tmp_path / "a.qls", "H(a);\n" * 50 + "X( a );\n" + "H(a);\n" * 50 + "()\n")
    (edit,) = format_document(editor, uri)
    assert (edit["range"]["start"]["line"], edit["range"]["end"]["line"]) == (49, 51)


def test_a_formatted_file_gets_no_edit(editor, tmp_path):
    assert format_document(editor, editor.open(tmp_path / "a.qls", "H(a)\n")) == []


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("H( a );\nX(a) Z(a)", "syntax error: expected `;`, found `Z` (line 2)"),
        ("(" * 2000 + "()" + ")" * 2000, "nested more than the limit"),
    ],
    ids=["syntax", "limit"],
)
def test_a_file_that_does_not_parse_is_left_alone_with_a_message(editor, tmp_path, text, reason):
    assert format_document(editor, editor.open(tmp_path / "a.qls", text)) is None
    assert reason in editor.received("window/showMessage")["message"]


def test_instructions_are_not_formatted(editor, tmp_path):
    assert format_document(editor, editor.open(tmp_path / "a.lli", "HGate  0\n", "lli")) is None
