import pytest

from qls.ide.hover.built_ins import MEANINGS
from qls.ide.hover.lookup import hover
from support.programs import analyze, cursor

CX = """\
arch grid(3, 2);
[lx, ly, lz]
def cx(x: qbit(lx), y: qbit(ly)) {
    let z = init(lz) in
    let p = measure[X,X](z, y) in
    if p { Z(x) };
    let q = measure[Z,Z](x, z) in
    free z
}
let a = init(l0) in
let b = init(l2) in
"""


def shown(marked):
    text, offset = cursor(marked)
    return hover(analyze(text), offset).markdown


def test_a_function_shows_its_signature_and_effect():
    assert shown(CX.replace("def cx", "def c$0x") + "()") == (
        "```qls\n[lx, ly, lz] def cx(x: qbit(lx), y: qbit(ly)) -> unit\n```\n\n"
        "**Effect:** `alloc(lz); lz ~ ly; lx ~ lz; free(lz)`\n\n"
        "- needs free: `lz`"
    )


@pytest.mark.parametrize(
    ("above", "comment"),
    [
        ("// Does\n// nothing.\n", "Does nothing."),
        ("// Old.\r\n\r\n/// One.\r\n//\r\n// Two.\r\n", "One.\n\nTwo."),
        ("/**\n * Does\n * nothing.\n */\n", "Does nothing."),
        ("// Far away.\n\n", ""),
        ("def g() { () } // About g.\n", ""),
        ("def g() {\n    () // Inside g.\n}\n// About f.\n", "About f."),
        ("// Map:\n//\n//     a . b\n", "Map:\n\n```text\n    a . b\n```"),
        ("// `a*b` *c* <i> ![x](y) `\n", r"`a*b` \*c\* \<i\> !\[x\](y) \`"),
        ("// - \x1b\n", r"\- \\x1b"),
        ("// " + "a" * 5000 + "\n", "a" * 1000 + "…"),
    ],
    ids=range(10),
)
@pytest.mark.parametrize("start", ["", "arch grid(1, 1);\n"])
def test_a_function_leads_with_its_comment(start, above, comment):
    expected = f"{comment}\n\n```qls\ndef f() -> unit\n```".lstrip()
    assert shown(start + above + "def $0f() { () }\nf()") == expected
    assert shown(start + above + "def f() { () }\n$0f()") == expected


@pytest.mark.parametrize(
    ("marked", "lead"),
    [
        ("$0X(a)", "The Pauli X gate"),
        ("let c = $0init(l1) in ()", "Makes a new qubit in the state |0⟩"),
        ("let c = $0minit(l1) in ()", "Makes a new qubit in the magic state"),
        ("$0free a", "Discards the qubit"),
        ("let m = $0meas[X](a) in m", "Measures X on `a`. `true` means the outcome −1"),
        ("let m = $0measure[X,Z](a, b) in m", "Merges `a` and `b` to measure X⊗Z."),
        ("$0rotate[l1](a)", "Swaps the qubit's X and Z sides"),
        ("let r = $0mkref true in ()", "Makes a reference"),
        ("$0while false { () }", "Repeats"),
    ],
)
def test_a_built_in_leads_with_what_it_does(marked, lead):
    assert shown(CX + marked).startswith(lead)


def test_empty_facts_are_left_out():
    assert shown(CX + "$0H(a)") == MEANINGS["H"]
    assert shown(CX + "$0if true { H(a) }") == MEANINGS["if"]
    text, offset = cursor(CX + "$0()")
    assert hover(analyze(text), offset) is None


@pytest.mark.parametrize(
    ("marked", "parts"),
    [
        ("H($0a)", ["a: qbit(l0)"]),
        ("let $0r = mkref true in ()", ["r: ref bool"]),
        ("free a; H($0a)", ["was freed before"]),
        ("c$0x[l0, l2, l1](a, b)", ["x: qbit(l0)", "`alloc(l1); l1 ~ l2; l0 ~ l1; free(l1)`"]),
        ("cx[$0l0, l2, l1](a, b)", ["is held here by `a`"]),
        ("free a; let c = init($0l0) in ()", ["is free here"]),
        ("let m = mea$0sure[Z,Z](a, b) in m", ["bool", "`l0 ~ l2`", "Route: `l1`"]),
        ("$0if true { free a } else { free a }", ["free(l0) ∨ free(l0)", "`l0` is free"]),
        ("let c = $0init(l1) in ()", ["```qls\nqbit(l1)\n```", "**Effect:** `alloc(l1)`"]),
        ("let m = measure[Z](a) in $0m", ["m: bool", "`true` means the outcome −1"]),
        ("$0while true { let c = init(l1) in free c }", ["(alloc(l1); free(l1))*"]),
        ("let half = ;\nH($0b)", ["b: qbit(l2)"]),
    ],
)
def test_an_expression_shows_what_holds_there(marked, parts):
    markdown = shown(CX + marked)
    assert [part for part in parts if part not in markdown] == [], markdown


def test_what_a_function_consumes_and_leaves():
    markdown = shown("[x, y] def $0hop(q: qbit(x)) { free q; let new = init(y) in new } ()")
    assert "-> qbit(y)" in markdown
    assert "- consumes: `q`\n- leaves: `the result at y`" in markdown


def test_orientation_shows_with_boundaries():
    chip = "arch grid(2, 2) with boundaries;\n"
    assert "- turns: `q`" in shown(chip + "[x] def $0f(q: qbit(x)) { H(q) } ()")
    assert "Z sides left and right" in shown(chip + "let q = init(l0) in H(q); X($0q)")


def test_a_long_effect_is_abridged():
    markdown = shown("[x] def $0f() { " + "let q = init(x) in free q; " * 500 + "() } ()")
    assert markdown.endswith("…`\n\n- needs free: `x`")
    assert len(markdown) < 400
