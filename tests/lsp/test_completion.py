import pytest

from qls.ide.completion.suggestions import MOST_ITEMS
from support.lsp_features import Marked

# l0 l1 l2
# l3 l4 l5
FUNCTIONS = """\
arch grid(3, 2)
[lc, lt, la] def cx(c: qbit(lc), t: qbit(lt)) { () }
def note(bit: bool, flag: ref bool) { () }
"""
PRELUDE = f"""{FUNCTIONS}\
let a = init(l0) in let b = init(l5) in let gone = init(l1) in free gone;
let old = init(l2) in let c = old in
let m = measure[Z](a) in let r = mkref m in
"""
GATES_AND_FUNCTIONS = ["X", "Z", "H", "S", "cx", "note", "rotate", "Y"]


def ends(line):
    """The line, with whatever may follow it while it is being typed."""
    return [PRELUDE + line + rest for rest in ("", "\n", "\nH(b);\nlet late = init(l3) in\n()\n")]


@pytest.mark.parametrize(
    ("line", "names"),
    [
        ("H($0", "c b a"),
        ("H($0)", "c b a"),
        ("H($0);", "c b a"),
        ("free $0", "c b a"),
        ("free($0", "c b a"),
        ("H(b$0", "b"),
        ("let n = measure[Z,Z](b, $0", "c a"),
        ("let n = measure[Z,Z]($0, b) in", "c a"),
        ("let n = measure[Z,$0", "X Y Z"),
        ("let q = init($0", "l1 l3 l4"),
        ("let q = minit(l$0) in", "l1 l3 l4"),
        ("let q = init(l4$0", "l4"),
        ("let n = measure[Z,Z](a, b) via [l3, $0", "l4 l1"),
        ("if m { free a; H($0) }", "c b"),
        ("if m { free a } else { H($0) }", "c b a"),
        ("if m { let q = init(l1) in H($0q); free q };", "q c b a"),
        ("if m { let q = init(l1) in free q }; H($0", "c b a"),
        ("if m {\n    let q = init(l3) in\n    let p = init($0", "l1 l4"),
        ("if m then let q = init(l1) in H($0", "q c b a"),
        ("while *r { H($0", "c b a"),
        ("cx[l0, l5, l1]($0", "a"),
        ("cx[l0, l5, l1](a, $0)", "b"),
        ("cx[l0, l5, l1](a, b, $0)", ""),
        ("cx[](a, $0)", "c b"),
        ("cx[$0", "l0 l5 l2"),
        ("cx[l0, $0", "l5 l2"),
        ("cx[l0, l5, $0", "l1 l3 l4"),
        ("cx[l5, l2, $0](b, c)", "l4 l1 l3"),
        ("cx[$0, l2, l1](b, c)", "l5"),
        ("note($0", "m"),
        ("note(m, $0", "r"),
        ("rotate[$0](b)", "l4"),
        ("rotate[l4]($0", "c b a"),
        ("unknown($0", "r m c b a"),
        ("let $0", ""),
        ("H(a) $0", ""),
        ("// H($0", ""),
        ("H(/* $0 */", ""),
        ("H(/* note */$0", "c b a"),
    ],
)
def test_only_what_fits_the_state(check, line, names):
    for source in ends(line):
        check("names", source, names.split())


@pytest.mark.parametrize(
    ("line", "variables"),
    [
        ("$0", "r m c b a"),
        ("free a; $0", "r m c b"),
        ("if m { let q = init(l1) in $0 free q };", "q r m c b a"),
        ("let x = $0", "r m c b a"),
        ("if $0", "r m"),
        ("while *$0", "r"),
        ("let half = meas\n$0", "half r m c b a"),
    ],
)
def test_an_expression(check, line, variables):
    for source in ends(line):
        check("names", source, GATES_AND_FUNCTIONS + variables.split())


def test_details(check):
    check("details", PRELUDE + "H($0", {"c": "qbit(l2)", "b": "qbit(l5)", "a": "qbit(l0)"})
    check("details", PRELUDE + "cx[l0, $0", {"l5": "holds b", "l2": "holds c"})


@pytest.mark.parametrize(
    ("line", "label", "result"),
    [
        ("cx[$0](a, b);", "l0, l5, l1", "cx[l0, l5, l1](a, b);"),
        ("cx[l$0](b, a)", "l5, l0, l4", "cx[l5, l0, l4](b, a)"),
        ("cx[l0, $0](a, b);", "l5, l1", "cx[l0, l5, l1](a, b);"),
        ("cx[](a, $0)", "b", "cx[l0, l5, l1](a, b)"),
        ("cx[, ](a, $0)", "b", "cx[l0, l5, l1](a, b)"),
        ("cx(a, $0", "b", "cx[l0, l5, l1](a, b"),
        ("cx[]($0)", "a", "cx[](a)"),
        ("cx[l0, l5, l3](a, $0)", "b", "cx[l0, l5, l3](a, b)"),
        ("c$0(b, c);", "cx", "cx[l5, l2, l4](b, c);"),
        ("rotate($0)", "b", "rotate[l4](b)"),
        ("c$0", "cx", "cx[$2]($1)"),
        ("no$0", "note", "note($1)"),
        ("c$0[l0, l5, l1](a, b);", "cx", "cx[l0, l5, l1](a, b);"),
    ],
)
def test_a_call_gets_its_locations_from_its_arguments(check, line, label, result):
    for source in ends(line):
        check("accept", source, result, label=label)


def test_a_function_sees_only_its_own_names(check):
    header = FUNCTIONS + "[x, y, z] def f(p: qbit(x), bit: bool) {\n    "
    for rest in ("", "\n}\nlet a = init(l0) in ()"):
        check("names", header + "let q = init($0" + rest, ["y", "z"])
        check("names", header + "let q = init(z) in H($0" + rest, ["q", "p"])
    source = header + "let q = init(z) in cx[$0](q, p)\n}"
    check("accept", source, "    let q = init(z) in cx[z, x, y](q, p)", label="z, x, y")


def test_a_half_typed_header(check):
    check("names", "[x, y] def f(p: qbit(x), q: qbit($0", ["y"])
    check("names", "[x, y] def f(p: qbit(x), q: ) {\n    let n = true in H($0)\n}", ["n", "q", "p"])
    check("names", "[x, $0", [])
    check("names", "def f($0", [])


STATEMENTS = "false free if init let meas measure minit true while"


@pytest.mark.parametrize(
    ("source", "keywords"),
    [
        ("$0", "arch def " + STATEMENTS.replace("if", "if import")),
        (FUNCTIONS + "$0", "def " + STATEMENTS),
        (PRELUDE + "$0", STATEMENTS),
        (PRELUDE + "wh$0\nH(a)", "while"),
        (PRELUDE + "let x = $0", "false free if init let meas measure minit mkref true while"),
        (PRELUDE + "let x = init(l1) $0", "in"),
        (PRELUDE + "let x = init(l1) i$0\nH(a)", "in"),
        (PRELUDE + "let x = measure[Z,Z](a, b) $0", "in via"),
        (PRELUDE + "if m $0", "then"),
        (PRELUDE + "if m th$0", "then"),
        (PRELUDE + "while *r $0", "do"),
        (PRELUDE + "if m { H(a) } $0", "else"),
        (PRELUDE + "if m { H(a) }\nels$0", "else"),
        (PRELUDE + "if m { H(a) } else $0", "if"),
        (PRELUDE + "if m { $0 }", STATEMENTS),
        ("arch $0", "grid"),
        ("arch grid(2, 2) wit$0", "with"),
        ("arch grid(2, 2) with $0", "boundaries"),
        ('arch "a $0.txt"', ""),
        ("[l] $0", "def"),
        ("def f(x: $0", "bool qbit ref unit"),
    ],
)
def test_the_parser_supplies_the_keywords(check, source, keywords):
    check("keywords", source, keywords)


def test_a_space_or_a_bracket_opens_the_list_only_where_one_kind_of_name_fits(check):
    check("names", PRELUDE + "free $0", ["c", "b", "a"], trigger=" ")
    check("items", PRELUDE + "H(a); $0", [], trigger=" ")
    check("items", PRELUDE + "($0)", [], trigger="(")


def test_a_long_list_is_cut_and_narrows_as_one_types(editor, tmp_path, check):
    with Marked(editor, tmp_path / "b.qls", "arch grid(1024, 1024) let q = init($0") as document:
        found = document.ask("completion")
    assert (len(found["items"]), found["isIncomplete"]) == (MOST_ITEMS, True)
    expected = ["l104857", *(f"l104857{digit}" for digit in range(6))]
    check("names", "arch grid(1024, 1024) let q = init(l104857$0", expected)


def test_locations_of_a_graph_file(check, tmp_path):
    (tmp_path / "graph.txt").write_text("west middle east far-east\nwest middle\n")
    check("names", "let q = init(west) in let p = init($0", ["middle", "east"])
    check("names", "let q = init(St$0", ["west", "east"])
    (tmp_path / "dead.layout.txt").write_text("rX" + "r" * 4 + "\n" + "r" * 6 + "\n")
    check("names", 'arch "dead.layout.txt" let q = init(l1$0', ["l10", "l11"])


@pytest.mark.parametrize(
    ("line", "signature"),
    [
        ("cx[$0", "cx[«lc», lt, la](c: qbit(lc), t: qbit(lt)) -> unit"),
        ("cx[l0, l5, l$01](a, b);", "cx[lc, lt, «la»](c: qbit(lc), t: qbit(lt)) -> unit"),
        ("cx[l0, l5, l1, $0", "cx[lc, lt, la](c: qbit(lc), t: qbit(lt)) -> unit"),
        ("cx[l0](a, $0", "cx[lc, lt, la](c: qbit(lc), «t: qbit(lt)») -> unit"),
        ("cx[l0, l5, l1](\n    $0", "cx[lc, lt, la](«c: qbit(lc)», t: qbit(lt)) -> unit"),
        ("if m { note(m,$0) }", "note(bit: bool, «flag: ref bool») -> unit"),
        ("let q = init($0", "init(«l») -> qbit(l)"),
        ("let n = meas[X,Z](a, $0", "meas[basis1, basis2](q1: qbit, «q2: qbit») -> bool"),
        ("let n = meas[X,Z](a, b) via [l1, $0", "via[l1, «l2»]"),
        ("rotate[l4]($0", "rotate[l](«q: qbit») -> unit"),
        ("H($0", "H(«q: qbit») -> unit"),
        ("H(a)$0", ""),
        ("H(\n$0", ""),
        ("unknown($0", ""),
        ("($0", ""),
    ],
)
def test_signature_help(check, line, signature):
    check("signature", PRELUDE + line, signature)
    check("signature", PRELUDE + line + "\nlet late = true in ()", signature)


def test_signature_help_counts_columns_as_the_editor_does(check):
    check("signature", "def 𝜓(𝜑: bool, b: bool) { 𝜓(b, $0", "𝜓(𝜑: bool, «b: bool») -> ?")
    check("signature", "def f($0", "")
