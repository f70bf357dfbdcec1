import pytest

from qls.ide.navigation.highlights import MOST_HIGHLIGHTS
from support.lsp import position
from support.lsp_features import Marked

# More statements than one segment holds.
FILLER = "let filler = true in\n" * 300


@pytest.mark.parametrize(
    "source",
    [
        "let «q» = init(l0) in H($0q)",
        "let «q» = init(l0) in H(q$0)",
        "let «𝜓» = init(l0) in /* 𝜓 */ H(𝜓$0)",
        "let x = true in let «x» = x in $0x",
        "let «x» = true in let x = $0x in x",
        "let «x» = true in (let x = false in x); $0x",
        "let x = true in if x { let «x» = false in $0x }",
        f"let «x» = true in {FILLER} if x {{ let x = x in {FILLER} x }}; {FILLER} $0x",
        "let «r» = mkref true in $0r := false",
        "[l] def f(«q»: qbit(l)) { H($0q) }",
        "[«l»] def f(q: qbit($0l)) { () }",
        "[l] def f() { () } [«l»] def g() { f[$0l]() }",
        "def f() { $0g() } def «g»() { () }",
        "def «f»() { () } let f = true in $0f()",
        "«arch grid(2, 1)» let q = init($0l1) in ()",
        "arch grid(2, 1) let q = init($0l2) in ()",
        "def f() { $0x } let x = true in ()",
        "let q = init(l0) in $0rotate[l1](q)",
        "$0let q = true in ()",
        # Half typed.
        "let «q» = init(\nH($0q)",
        "let «q» = init(l0) in\nlet m = measure[Z,Z]($0q, \nH(q)",
        "[l] def f(«q»: qbit(l), p: ) { H($0q) }",
        "def «f»(q: ) { () }\n$0f(",
        "[«l»] def f() {\n    let q = init($0l",
    ],
)
def test_definition(check, source):
    check("definition", source)


@pytest.mark.parametrize(
    "source",
    [
        "let «$0q» = init(l0) in H(«q»); let q = «q» in H(q) // q",
        "let «x» = true in if «x» { let x = «x» in x } else { «$0x» }",
        f"let «x» = true in while «x» {{ {FILLER} «$0x»; let x = () in {FILLER} x }}; «x»",
        "[l] def f(«q»: qbit(l)) { H(«$0q»); free «q» } [l] def g(q: qbit(l)) { H(q) }",
        "[«l»] def f(q: qbit(«l»)) { f[«$0l»](q) } let l = init(l) in ()",
        "[l0] def f() { f[l0]() } let l0 = init(«$0l0») in free l0; f[«l0»]()",
        "def «f»() { «f»() } def g(f: bool) { «$0f»() } «f»()",
        "def «$0f»() { () } def f() { () } «f»()",
        "«rotate»[l1](q); «$0rotate»[l1](q)",
        "if a {\n    [«l»] if b { let q = init(«$0l») in () }\n}",
        "let «$0q» = init(l0) in\ncx[l0, («q», \nfree «q»",
    ],
)
def test_references_and_highlights(check, source):
    check("references", source)
    check("highlights", source)


def test_references_without_the_declaration(check):
    check("references", "let $0x = true in «x»", with_declaration=False)


def test_bindings_and_assignments_are_writes(check):
    check("highlights", "let «r» = mkref true in «r» := *$0r", only_writes=True)


def test_highlights_are_those_nearest_to_the_cursor(check):
    far, near = "H(q);\n" * 50, "H(«q»);\n" * MOST_HIGHLIGHTS
    check("highlights", f"let q = init(l0) in {far}{near} H(«$0q»); {near}{far}")


@pytest.mark.parametrize(
    ("graph", "line", "columns"),
    [
        ("# a chip\nl0 l1 l2\nl0 l1\n", 1, (6, 8)),
        ("rr\nQr\n", 1, (0, 1)),
        ('{"nodes": [{"id": "l0"},\n{"id": "l2"}], "links": []}', 1, None),
    ],
)
def test_a_location_goes_to_its_line_in_the_graph_file(editor, tmp_path, graph, line, columns):
    (tmp_path / "graph.txt").write_text(graph)
    with Marked(editor, tmp_path / "a.qls", "let q = init($0l2) in ()") as document:
        found = document.ask("definition")
        assert document.ask("references", context={"includeDeclaration": True})[0] == found
    assert (found["uri"], found["range"]["start"]["line"]) == (
        (tmp_path / "graph.txt").as_uri(),
        line,
    )
    if columns:
        assert (found["range"]["start"]["character"], found["range"]["end"]["character"]) == columns


def test_the_editors_copy_of_the_graph_counts(editor, tmp_path):
    (tmp_path / "graph.txt").write_text("l0 l1\n")
    editor.open(tmp_path / "graph.txt", "\n\nl1 l0\n", "plaintext")
    with Marked(editor, tmp_path / "a.qls", "let q = init($0l0) in ()") as document:
        assert document.ask("definition")["range"]["start"] == position(2, 3)


@pytest.mark.parametrize("graph", ["l0 l1\n", "l0 l1\nl0 faulty\n"])
def test_the_arch_path_is_a_link(editor, tmp_path, graph):
    (tmp_path / "my chip é.txt").write_text(graph)
    with Marked(editor, tmp_path / "a.qls", 'arch "my $0chip é.txt"\nlet q = ') as document:
        [link] = document.ask("documentLink")
        assert document.under(link["range"]) == "my chip é.txt"
        assert link["target"] == (tmp_path / "my chip é.txt").as_uri()
        assert document.ask("definition")["uri"] == link["target"]


@pytest.mark.parametrize("source", ['arch "missing.txt"', "arch grid(1, 1)", 'arch "', "()"])
def test_no_link_leads_nowhere(check, source):
    check("ask", source, [], method="documentLink")


CALLS = """\
def leaf() { () }
def twice() { leaf();
    if true { leaf() }; again() }
def again() { twice(); missing() }
leaf();
twice(
"""


def test_call_hierarchy(check):
    at_leaf = CALLS.replace("leaf", "$0leaf", 1)
    at_twice = CALLS.replace("twice();", "$0twice();")
    check("calls", at_leaf, {"twice": [1, 2], "main expression": [4]}, direction="incoming")
    check("calls", at_leaf, {}, direction="outgoing")
    check("calls", at_twice, {"leaf": [1, 2], "again": [2]}, direction="outgoing")
    from_main = ("main expression", "outgoing")
    check("calls", at_leaf, {"leaf": [4], "twice": [5]}, direction="incoming", then=from_main)
    check("calls", "let $0x = true in x", {}, direction="incoming")
