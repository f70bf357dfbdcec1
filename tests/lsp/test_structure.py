"""Symbols, folding and selection ranges."""

from qls.base.effort import MOST_CHARACTERS
from support.lsp import Editor
from support.lsp_features import Marked

PROGRAM = """\
// One comment
// on two lines.
arch grid(3, 1)
[l, spare]
def f(q: qbit(l),
      bit: bool) {
    let m = measure[Z](q) in // Not one
    // with this.
    if m {
        X(q)
    } else {
        Z(q)
    }
}
/* A block
   comment. */
let a = init(l0) in
if true then
    let b = init(l1) in
    free b
"""
PADDING = "let filler = true in\n" * (MOST_CHARACTERS // 20)


def test_outline(check):
    function = [
        "f [l, spare](q: qbit(l), bit: bool)",
        "  l",
        "  spare",
        "  q qbit(l)",
        "  bit bool",
    ]
    check("outline", PROGRAM, [*function, "  m measure[Z](q)", "a init(l0)", "b init(l1)"])
    check("outline", PROGRAM + PADDING, function[:1])
    check("outline", "def f(q: ) { () }\nlet a = init(\n()", ["f (q: )", "  q", "a"])


def test_folding(check):
    comments = [(0, 1, "comment"), (14, 15, "comment")]
    check("folds", PROGRAM, sorted([*comments, (4, 5), (5, 12), (8, 9), (10, 11), (17, 19)]))
    check("folds", "def f() {\n    H(q);\n    H(\n\ndef g() { () }", [(0, 2)])


def test_a_large_file_folds_its_functions_and_long_blocks(check):
    source = "def f() {\n()\n}\nif a {\n()\n};\nwhile a {\n" + PADDING + "()\n}"
    check("folds", source, [(0, 1), (6, source.count("\n") - 1)])


def test_selection_grows_through_the_tree(check):
    call, arm = "cx[l0, l1](a, bb)", "{ cx[l0, l1](a, bb); () }"
    steps = ["bb", "a, bb", "(a, bb)", call, call + ";", arm[2:-2], arm, f"if m {arm}"]
    source = f"let m = true in if m {arm}\n"
    check("selections", source.replace("bb", "bb$0"), [*steps, source])
    check("selections", "H(a);\nH($0q", ["q", "(q", "H(q", "H(a);\nH(q"])
    check("selections", "$0", [""])


def test_workspace_symbols_come_from_open_and_saved_programs(tmp_path):
    def search(query):
        found = editor.result("workspace/symbol", {"query": query})
        places = ((one["name"], one["location"]) for one in found)
        return [
            (name, at["uri"].split("/")[-1], at["range"]["start"]["line"]) for name, at in places
        ]

    for folder in ("sub", ".hidden"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "saved.qls").write_text("\ndef teleport() { () }", encoding="utf-16")
    (tmp_path / "open.qls").write_text("def stale() { () }")
    (tmp_path / "binary.qls").write_bytes(bytes(range(256)))
    (tmp_path / "deep.qls").write_text("(" * 5000)
    with Editor() as editor:
        editor.initialize(rootUri=tmp_path.as_uri())
        assert search("stale") == [("stale", "open.qls", 0)]
        editor.open(tmp_path / "open.qls", "def t_gate() { () }\ndef half(")
        opened = [("t_gate", "open.qls", 0), ("half", "open.qls", 1)]
        assert search("") == [*opened, ("teleport", "saved.qls", 1)]
        assert search("TLP") == [("teleport", "saved.qls", 1)]
        (tmp_path / "sub" / "saved.qls").write_text("def moved() { () }")
        assert search("") == [*opened, ("moved", "saved.qls", 0)]


def test_a_plain_client_gets_plain_answers(tmp_path):
    source = "[l] def f(q: qbit(l)) { f$0[l](q); f }\n" + PADDING + "()"
    with Editor() as editor:
        editor.initialize()
        with Marked(editor, tmp_path / "large.qls", source) as large:
            last_line = sum(large.ask("semanticTokens/full")["data"][::5])
            assert 1000 < last_line < source.count("\n")
        with Marked(editor, tmp_path / "a.qls", "[l] def f(q: qbit(l)) { $0f[l](q) }") as document:
            symbols = document.ask("documentSymbol")
            owners = [(one["name"], one.get("containerName")) for one in symbols]
            assert owners == [("f", None), ("l", "f"), ("q", "f")]
            edits = document.ask("rename", newName="g")["changes"][document.uri]
            assert document.edited(edits) == "[l] def g(q: qbit(l)) { g[l](q) }"
        with Marked(editor, tmp_path / "a.qls", "def go(b: bool) { () } g$0") as document:
            assert document.accept("go").endswith("} go")
        with Marked(editor, tmp_path / "a.qls", "def go(b: bool) { () } go($0") as document:
            [signature] = document.ask("signatureHelp")["signatures"]
            assert signature["parameters"] == [{"label": "b: bool"}]
