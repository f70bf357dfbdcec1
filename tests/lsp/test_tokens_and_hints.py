import re

import pytest

from qls.base.effort import MOST_CHARACTERS
from support.lsp import JOINED_GRAPH
from support.lsp_features import Marked

BUILT_IN = "function.defaultLibrary"


@pytest.mark.parametrize(
    ("source", "tokens"),
    [
        ("arch grid(3, 1)", f"arch:keyword grid:{BUILT_IN} 3:number 1:number"),
        ('arch "a" with boundaries', 'arch:keyword "a":string with:keyword boundaries:keyword'),
        (
            "let 𝜓 = init(l0) in H(𝜓)",
            f"let:keyword 𝜓:variable.declaration.qubit =:operator init:{BUILT_IN} l0:enumMember "
            f"in:keyword H:{BUILT_IN} 𝜓:variable.qubit",
        ),
        (
            "[l] f(q: qbit(l), r: ref bool) { rotate[l](q); r := true }",
            "l:typeParameter.declaration f:function.declaration q:parameter.declaration.qubit "
            "qbit:type.defaultLibrary l:typeParameter r:parameter.declaration "
            f"ref:type.defaultLibrary bool:type.defaultLibrary rotate:{BUILT_IN} l:typeParameter "
            "q:parameter.qubit r:parameter.modification :=:operator true:keyword",
        ),
        (
            "let via = meas[X](X) via [",
            f"let:keyword via:variable.declaration =:operator meas:{BUILT_IN} X:keyword "
            "X:variable via:keyword",
        ),
        ("/* a\r\n\r\nb */ f( // c", "/* a:comment b */:comment f:function // c:comment"),
    ],
)
def test_tokens(check, source, tokens):
    check("tokens", source, tokens)


def test_a_range_may_start_inside_a_comment(check):
    source = "let q = init(l0) in /* a\nlet */ H(q);\nH(q) // end\n// last\n"
    check("tokens", source, f"let */:comment H:{BUILT_IN} q:variable.qubit", lines=range(1, 2))
    check("tokens", source, "// last:comment", lines=range(3, 9))


def test_a_large_file_has_tokens_by_range_only(editor, tmp_path):
    count = MOST_CHARACTERS // 5
    with Marked(editor, tmp_path / "a.qls", "let q = init(l0) in\n" + "H(q);\n" * count) as large:
        assert editor.error("textDocument/semanticTokens/full", large.params())["code"] == -32802
        assert large.tokens(range(count, count + 1)) == f"H:{BUILT_IN} q:variable.qubit"


@pytest.mark.parametrize(
    "hinted",
    [
        "let q = init(l0) in let p‹: qbit(l0)› = q in let m = meas[Z](p) in m",
        "let r = mkref true in if *r { let x = () in let s‹: ref bool› = mkref *r in x }",
        "[l] def new()‹ -> qbit(l)› { let q = init(l) in q }\nlet 𝜓‹: qbit(l1)› = new[l1]() in ()",
        "def f(b: bool)‹ -> unit› {\n" + "    let b‹: bool› = b in\n" * 600 + "    ()\n}",
        "let a = init(\nlet b = true in let c = unknown in\nif b {\n  let d‹: bool› = b in",
    ],
    ids=range(5),
)
def test_hints(check, hinted):
    check("hints", re.sub("‹.*?›", "", hinted), hinted)


def test_hints_keep_to_their_range(check):
    source = "def f() {\nlet a = true in\nlet b = a in\nlet c = b in c }"
    check("hints", source, source.replace("let b", "let b‹: bool›"), lines=range(2, 3))


def test_hints_are_refreshed_when_the_graph_changes(editor, tmp_path):
    graph = editor.open(tmp_path / "graph.txt", "l9\n", "plaintext")
    with Marked(editor, tmp_path / "a.qls", "let q = init(l0) in let p = q in ()") as document:
        assert document.hints() == document.text
        editor.unread.clear()
        editor.change(graph, JOINED_GRAPH)
        editor.wait(lambda message: message.get("method") == "workspace/inlayHint/refresh")
        assert document.hints() == "let q = init(l0) in let p‹: qbit(l0)› = q in ()"
