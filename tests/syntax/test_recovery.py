"""One slip gives one error that says what was expected, and the rest of the file is checked."""

import pytest

from support.programs import analyze, found_errors

FRAME = """\
arch grid(3, 2);
[x] def flip(q: qbit(x)) { X(q) }
let a = init(l0) in
let b = init(l2) in
%s
X(a);
H(nobody)
"""


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("H(a)", "expected `;`"),
        ("H(a;", "expected `)`"),
        ("Ha);", "expected"),
        ("let c = init(l1)", "expected `in`"),
        ("let c = init(l1);", "ends with `in`"),
        ("let c = init(l1 in", "expected `)`"),
        ("let c init(l1) in", "expected `=`"),
        ("let = init(l1) in", "expected a name"),
        ("let in = true in", "keyword"),
        ("leta = true in", "let x = ... in"),
        ("let m =", "expected an expression"),
        ("let m = measure[Z,Z](a,", "expected a name"),
        ("let m = measure[Z,Z](a b) in", "expected `,`"),
        ("let m = measure[z,z](a, b) in", "capital letter"),
        ("let m = measure[W](a) in", "`X`, `Y` or `Z`"),
        ("mkref true;", "needs a name"),
        ("if true { H(a) }", "expected `;`"),
        ("if true { H(a);", "never closed"),
        ("if true { };", "write `()`"),
        ("if let c = true in ();; c { () };", "found `;`"),
        ("while true do (H(a);", "never closed"),
        ("flip[l0(a);", "expected `]`"),
        ("/* open", "never closed"),
        ("# note", "a comment starts with `//`"),
        ("H(a)；", "write the plain `;`"),
        ("def late() { () }", "before the main expression"),
        ("arch grid(1, 1);", "must come first"),
        ("}", "found `}`"),
    ],
)
def test_one_slip_gives_one_error(line, words):
    analysis = analyze(FRAME % line)
    assert found_errors(analysis) == [(5, "syntax"), (7, "unknown-name")]
    slip = analysis.diagnostics()[0]
    assert words in f"{slip.message} {slip.help}"


@pytest.mark.parametrize(
    "function",
    [
        "[x] def f(q: qbit(x) { X(q) }",
        "[x] def f(q qbit(x)) { X(q) }",
        "[x def f(q: qbit(x)) { X(q) }",
        "[x] def f(q: qubit(x)) { X(q) }",
        "[x] def f(q: qbit(x)) { X(q }",
        "[x] def f(q: qbit(x)) {\n    X(q)",
    ],
)
def test_a_broken_function_causes_no_error_at_its_calls(function):
    text = f"arch grid(1, 1);\n{function}\nlet a = init(l0) in\nf[l0](a);\nH(nobody)"
    last_line = text.count("\n") + 1
    assert found_errors(analyze(text)) == [(2, "syntax"), (last_line, "unknown-name")]


def test_an_open_parenthesis_is_not_blamed_on_braces():
    body = "if true {\n" + "X(a);\n" * 12 + "()\n};\n"
    analysis = analyze(f"arch grid(1, 1);\nlet a = init(l0) in\nwhile true do (\n{body}()")
    assert found_errors(analysis) == [(3, "syntax")]


@pytest.mark.parametrize("text", ["() ()", "true )", "if true then let a = true in else ()"])
def test_text_left_over_or_missing_is_an_error(text):
    assert found_errors(analyze(text, "1x1")) == [(1, "syntax")]


def test_curly_quotes_are_named():
    (error,) = analyze("arch “graph.txt”;\n()").diagnostics()
    assert "left double quotation mark" in error.message
    assert "straight quotes" in error.help
