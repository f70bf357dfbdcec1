"""Requests that an edit overtakes. A hung analysis keeps them waiting until it is released."""

import random

import pytest
from lsprotocol import types

from qls.base.lines import LineIndex
from qls.lsp.marks import Mark, edit_between
from qls.lsp.positions import Positions
from support.lsp import FAULTY_SERVER, Editor, at, position

TEXT = "// hang\narch grid(2, 1)\nlet a = init(l0) in let b = init(l1) in\nH(a); H(b)"
ON_B = (3, 8)


def waiting(editor, path, method, **params):
    uri = editor.open(path, TEXT)
    assert editor.result("test/stalled")
    return uri, editor.request(f"textDocument/{method}", {**at(uri, *ON_B), **params})


def answer(editor, asked):
    editor.result("test/release")
    return editor.response(asked)


@pytest.mark.parametrize("is_whole", [False, True])
def test_a_rename_fits_the_text_that_the_editor_has_now(editor, tmp_path, is_whole):
    uri, asked = waiting(editor, tmp_path / "a.qls", "rename", newName="c")
    if is_whole:
        editor.change(uri, TEXT.replace("H(a)", "X(b);\n/*𝜓*/H(a)"))
    else:
        editor.change(uri, "X(b);\n/*𝜓*/", (3, 0, 3, 0))
    editor.change(uri, "; Z(b)", (4, 16, 4, 16))
    [change] = answer(editor, asked)["result"]["documentChanges"]
    assert change["textDocument"]["version"] == 3
    places = [(2, 24), (3, 2), (4, 14), (4, 20)]
    assert [edit["range"]["start"] for edit in change["edits"]] == [position(*p) for p in places]


def test_a_rename_is_refused_if_its_name_was_replaced(editor, tmp_path):
    uri, asked = waiting(editor, tmp_path / "a.qls", "rename", newName="c")
    editor.change(uri, "a", (3, 8, 3, 9))
    assert "was edited" in answer(editor, asked)["error"]["message"]


@pytest.mark.parametrize(
    "method", ["references", "documentSymbol", "foldingRange", "codeLens", "formatting"]
)
def test_the_answer_is_that_of_asking_again(editor, tmp_path, method):
    params = {
        "context": {"includeDeclaration": True},
        "options": {"tabSize": 4, "insertSpaces": True},
    }
    uri, asked = waiting(editor, tmp_path / "a.qls", method, **params)
    editor.change(uri, "[x] def f(q: qbit(x)) {\nH(q);\nH(q)\n}\n", (2, 0, 2, 0))
    found = answer(editor, asked)["result"]
    assert found
    assert found == editor.result(f"textDocument/{method}", {**at(uri, 7, 8), **params})


def test_closing_answers_null(editor, tmp_path):
    uri, asked = waiting(editor, tmp_path / "a.qls", "documentSymbol")
    editor.close(uri)
    assert answer(editor, asked)["result"] is None


def test_a_request_that_was_started_again_can_be_cancelled(editor, tmp_path):
    uri, asked = waiting(editor, tmp_path / "a.qls", "documentSymbol")
    editor.change(uri, "\n", (1, 0, 1, 0))
    editor.notify("$/cancelRequest", {"id": asked})
    assert editor.response(asked)["error"]["code"] == types.LSPErrorCodes.RequestCancelled


def test_a_request_that_the_client_repeats_is_dropped(tmp_path):
    support = {"cancel": True, "retryOnContentModified": ["textDocument/foldingRange"]}
    with Editor(FAULTY_SERVER) as editor:
        editor.initialize(capabilities={"general": {"staleRequestSupport": support}})
        uri, asked = waiting(editor, tmp_path / "a.qls", "foldingRange")
        editor.change(uri, "\n", (1, 0, 1, 0))
        assert editor.response(asked)["error"]["code"] == types.LSPErrorCodes.ContentModified


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
def test_a_mark_stays_on_its_character(encoding):
    rng = random.Random(1)

    def noise():
        return "".join(rng.choices(["a", "é", "𝜓", "\n", "\r\n"], k=rng.randrange(5)))

    def place(text):
        return Positions("", None, LineIndex(text), encoding).position(text.index("!"))

    kept = 0
    for _ in range(300):
        parts = [noise(), noise(), noise(), "!", noise(), noise(), noise()]
        old = "".join(parts)
        parts[rng.choice([1, 5])] = noise()
        new = "".join(parts)
        mark = Mark(types.HoverParams(types.TextDocumentIdentifier(""), place(old)))
        mark.move(edit_between(old, new, encoding), encoding)
        assert mark.is_lost or mark.params.position == place(new), (old, new)
        kept += not mark.is_lost
    assert kept > 200
