"""Operators, annotations, qubits without a name, and Y."""

import pytest

from qls.analysis.document import Analyzer
from qls.arch.resolve import ArchResolver
from support.programs import analyze, check, found_errors


@pytest.mark.parametrize(
    "text",
    [
        "let r = mkref true in r ^ true //~ type-mismatch",
        "!() //~ type-mismatch",
        "let m: ref bool = true in //~ type-mismatch\n*m",
        "let q: bool = init(l0) in //~ type-mismatch\nH(q)",
        "let q: qbit(l9) = init(l0) in //~ unknown-location\nH(q)",
        "let q: ref qbit(l0) = init(l0) in //~ qubit-in-ref",
        "let r = mkref init(l0) in //~ qubit-in-ref",
        "def f() -> bool { () } //~ type-mismatch\nif f() { () }",
        "[k,l] def f() -> qbit(k) { init(l) } //~ type-mismatch",
        "def f() -> qbit(l0) { () } //~ unknown-location",
        "def f(m: bool) -> bool { if m { f(m) } else { m } }",
        "def f() -> unit { let m = true in }",
        "init(l0); let q = init(l0) in //~ location-occupied",
        "let q = if true { init(l0) } else { minit(l0) } in free q; let p = init(l0) in",
        "if true { init(l0) } else { init(l1) } //~ type-mismatch",
        "while (init(l0); true) { () } //~ loop-mismatch",
        "let q = init(l0) in (free q; true) || measure[Z](q) //~ use-after-free",
        "let q = init(l0) in par { measure[Z](q) ^ true; Y(q) } //~ par-conflict",
        "par { init(l0); init(l1) }",
        "let m = true in Y(m) //~ type-mismatch",
    ],
)
def test_typing(text):
    check(text, "3x1")


def test_a_mismatch_names_the_operator_that_binds_the_operand():
    (error,) = analyze("true || () == true", "1x1").diagnostics()
    assert error.message == "an operand of `==` must be `bool`, but this is `unit`"


def test_a_last_let_leaks_its_qubit_only_if_the_program_goes_on():
    assert analyze("let q = init(l0) in", "1x1").diagnostics() == []
    leaky = analyze("(let q = init(l0) in); ()", "1x1")
    assert found_errors(leaky, "warning") == [(1, "leaked-qubit")]


def test_a_function_hides_the_y_gate_as_soon_as_it_is_written():
    analyzer, resolver = Analyzer(), ArchResolver(None, "1x1")
    main = "let q = init(l0) in\n" + "H(q);\n" * 300 + "Y(q)"
    for header, errors in [("", []), ("def Y() { () } ", [(302, "arity")]), ("", [])]:
        assert found_errors(analyzer.analyze(header + main, resolver)) == errors


def test_y_is_a_name_of_any_kind():
    check("[Y] def Y(Y: qbit(Y)) { H(Y) } let Y = init(l0) in Y[l0](Y); measure[Y](Y)", "1x1")


SIDES = "arch grid(3, 2) with boundaries;\nlet a = init(l0) in let b = init(l2) in\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "let w = init(l3) in measure[Y,X](a, b)",
            "no free route between `a` at l0 and `b` at l2",
        ),
        ("let c = init(l1) in measure[Y,X](a, c)", "no free route between `a` at l0 and `c` at l1"),
        ("measure[Y,X](a, b) via [l1]", "the route meets `a` at l0 on only one kind of side"),
        ("measure[Y](a) via [l3]", "the route meets `a` at l0 on only one kind of side"),
        ("measure[Y,X](a, b) via []", "`via []` names no route, and `a` at l0 and `b` at l2 need"),
        ("let w = init(l5) in measure[Y,Z](a, b)", "the Z sides of `b` are above and below"),
    ],
)
def test_a_failing_y_merge_names_each_qubit_once_and_never_turns_it(text, message):
    (error,) = analyze(SIDES + text).diagnostics()
    assert message in f"{error.message} {error.detail}"
    assert "to measure `a` in Y, a route must touch an X and a Z side" in error.help
    assert "sides of `a`" not in error.help


def test_without_boundaries_y_is_like_any_basis():
    check("let a = init(l0) in let b = init(l1) in measure[Y,Y](a, b) via []", "2x1")
