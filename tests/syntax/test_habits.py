"""What Q_LS lacks gets one error, which says what to do, and the rest is still checked."""

import pytest

import qls
from support.programs import analyze, found_errors

FRAME = "arch grid(3, 2);\nlet a = init(l0) in let m = true in let r = mkref m in\n%s\nH(nope)"


@pytest.mark.parametrize(
    ("text", "message", "help"),
    [
        ("for i in 0..3 {\n  H(q[i]);\n  X(q[i])\n}", "no `for` loop", "qls.Schedule"),
        ("for q in qs { H(q) };", "no `for` loop", "`while`"),
        ("for (i = 0; i < 3; i++) {\nH(a);\n}", "no `for` loop", "qls.Schedule"),
        ("for i in range(3):\n    H(a)\n    X(a)", "no `for` loop", "qls.Schedule"),
        ("let q[0] = init(l1) in", "no arrays", "qls.Schedule"),
        ("let qs = [a, b] in", "no arrays", "qls.Schedule"),
        ("H(q[0]);", "no arrays", "qls.Schedule"),
        ("r[0] := true;", "no arrays", "qls.Schedule"),
        ("let x = measure[Z](a);", "expected `in`", "ends with `in`"),
        ("if not m { X(a) };", "no operator `not`", "`!`"),
        ("if not *r { X(a) };", "no operator `not`", "`!`"),
        ("if not(m) { X(a) };", "`not`", "`!`"),
        ("if not (m ^ m) { X(a) };", "no operator `not`", "`!`"),
        ("if not (*r) { X(a) };", "no operator `not`", "`!`"),
        ("if (m) and (m) { X(a) };", "no operator `and`", "`&&`"),
        ("let x = m or *r in", "no operator `or`", "`||`"),
        ("if m & m { X(a) };", "no operator `&`", "`&&`"),
        ("if m = m { X(a) };", "does not compare", "`==`"),
        ("if m ^ { X(a) };", "expected an expression", ""),
        ("let c = init(2) in H(c);", "expected a name", "`l2`"),
        ("let c = init[Y](l1) in", "`X` or `Z`", "`init[X]` and then `S`"),
        ("CX(a, a);", "no function or gate `CX`", "`import std;`"),
        ("cnot(a, a);", "no function or gate `cnot`", "`cx[l0,l2,spare](a, b)`"),
        ("T(a);", "no function or gate `T`", "`t[l0,spare](q)`"),
        ("Y(a, a);", "takes 1 argument", "`Y(q)`"),
    ],
)
def test_one_error_says_what_to_do(text, message, help):
    first, last = analyze(FRAME % text).diagnostics()
    assert message in first.message and help in first.help
    assert "`nope`" in last.message


def test_the_builder_that_the_errors_name_exists():
    assert "Schedule" in qls.__all__


def test_the_words_are_still_names():
    text = """
        def not(b: bool) { !b }
        def for(and: bool, or: bool) { if and { let x = not(or) in } }
        let and = true in let not = and in let for = not(not) in
        for(and, for)
    """
    assert found_errors(analyze(text, "1x1")) == []
