"""Whatever the text, each feature answers, and points only at places that exist."""

import random

import pytest

from support.lsp import SAFE, position
from support.lsp_features import Marked
from support.lsp_programs import shadowing_program
from support.random_programs import damaged, random_program

AT_A_POSITION = [
    "completion",
    "signatureHelp",
    "definition",
    "references",
    "documentHighlight",
    "prepareRename",
    "rename",
    "prepareCallHierarchy",
    "selectionRange",
]
ON_THE_FILE = [
    "documentSymbol",
    "documentLink",
    "foldingRange",
    "inlayHint",
    "semanticTokens/full",
    "semanticTokens/range",
]
REFUSED = -32803


def answer(document, method):
    params = document.params(
        context={"includeDeclaration": True} if method == "references" else None,
        newName="ab",
        positions=[document.cursor],
        range={"start": document.cursor, "end": document.whole["end"]},
    )
    response = document.editor.response(document.editor.request(f"textDocument/{method}", params))
    if "error" in response:
        assert "ename" in method, (method, document.cursor, document.text, response)
        assert response["error"]["code"] == REFUSED, (document.cursor, document.text, response)
    return response.get("result")


def ranges_in(value):
    if isinstance(value, dict) and "start" in value:
        yield value
    elif isinstance(value, dict | list):
        for part in value.values() if isinstance(value, dict) else value:
            yield from ranges_in(part)


def try_everything(document, offsets):
    for count, offset in enumerate(offsets):
        document.cursor = document.position(offset)
        for method in AT_A_POSITION + (ON_THE_FILE if count == 0 else []):
            result = answer(document, method)
            for range_ in ranges_in(result):
                start, end = document.span(range_)
                assert start <= end
                assert range_ == {"start": document.position(start), "end": document.position(end)}
        document.calls("incoming")
        document.calls("outgoing")


@pytest.mark.parametrize("seed", range(12))
def test_damaged_programs(editor, tmp_path, seed):
    rng = random.Random(seed)
    text = rng.choice([random_program, shadowing_program])(rng)
    for _ in range(3):
        before, text = text, damaged(rng, damaged(rng, text))
        pairs = enumerate(zip(before, text, strict=False))
        damage = next((at for at, (old, new) in pairs if old != new), 0)
        offsets = [min(len(text), damage + step) for step in (0, 1, 4)]
        with Marked(editor, tmp_path / "a.qls", text) as document:
            try_everything(document, offsets + rng.choices(range(len(text) + 1), k=3))


@pytest.mark.parametrize(
    "text",
    [
        "",
        "// a",
        "/*",
        '"',
        "}",
        "[",
        "def",
        "arch",
        "let",
        "𝜓(",
        "(" * 2000,
        "if a {" * 300 + "a" + "}" * 299,
    ],
    ids=lambda text: text[:8],
)
def test_scraps(editor, tmp_path, text):
    with Marked(editor, tmp_path / "a.qls", text) as document:
        try_everything(document, [0, len(text) // 2, len(text)])


def test_a_position_past_the_end_means_the_end(editor, tmp_path):
    with Marked(editor, tmp_path / "a.qls", SAFE + "free ") as document:
        document.cursor = position(99, 99)
        assert document.names() == ["b", "a"]


def test_other_documents_get_no_answer(editor, tmp_path):
    for name, text in (("a.lli", "HGate 0\n"), ("graph.txt", "l0 l1\n")):
        document = Marked(editor, tmp_path / name, text, language="")
        for method in AT_A_POSITION + ON_THE_FILE:
            assert answer(document, method) is None
    assert editor.result("workspace/symbol", {"query": "HGate"}) == []
