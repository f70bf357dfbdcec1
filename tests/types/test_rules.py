"""What tests/cases leaves out: warnings, independent errors, and the absence of cascades."""

import pytest

from support.programs import analyze, check, found_errors

CHIP = "arch grid(3, 2);\n"


def test_independent_errors_are_all_reported():
    check("""arch grid(3, 1);
        let a = init(l0) in
        let wall = init(l1) in
        let b = init(l2) in
        H(nobody); //~ unknown-name
        let c = init(l9) in //~ unknown-location
        if a { () }; //~ type-mismatch
        let m = measure[Z,Z](a, b) in //~ unreachable-merge
        free a;
        X(a) //~ use-after-free
    """)


@pytest.mark.parametrize(
    "text",
    [
        "let a = init(l9) in //~ unknown-location\nH(a); let m = measure[Z](a) in free a",
        "let a = nothing in //~ unknown-name\nif a { H(a) }; free a",
        "let a = init(l0) in\nfree b; //~ unknown-name\nlet c = init(l0) in ()",
        "let a = init(l0) in\ndrop[l0](a); //~ unknown-name\nlet c = init(l0) in ()",
        "let a = init(l0) in\nif true { free a }; //~ branch-mismatch\n"
        "H(a); let b = init(l0) in ()",
        "let a = init(l0) in\nlet b = init(l0) in //~ location-occupied\nfree a; free b",
        "let q = init(l0) in\nwhile (free q; true) { //~ loop-mismatch\n"
        "let p = init(l0) in free p }",
        "let q = init(l0) in\nwhile (free q; true) { //~ loop-mismatch\nH(q); free q }",
        "[x] drop(q: qbit(x)) { free q; true } [x] borrow() { () } let q = init(l0) in\n"
        "while drop[l0](q) { borrow[l0]() } //~ loop-mismatch",
        "let q = init(l0) in\nwhile (let p = q in free p; true) { //~ loop-mismatch\n"
        "let p = init(l0) in free p }",
        "let q = init(l0) in\nwhile (free q; let p = init(l0) in true) { //~ loop-mismatch\n"
        "free q }",
        "while (let p = init(l0) in true) { //~ loop-mismatch\nlet p = init(l0) in free p }",
        "[x] f(q: qbit(x)) { free p } //~ unknown-name\n"
        "let a = init(l0) in f[l0](a); let b = init(l0) in ()",
    ],
)
def test_one_error_causes_no_second(text):
    assert check(CHIP + text).verdict == "error"


@pytest.mark.parametrize(
    ("text", "warnings"),
    [
        ("let a = init(l0) in let a = init(l1) in ()", ["leaked-qubit"]),
        ("(let a = init(l0) in H(a)); ()", ["leaked-qubit"]),
        ("[x] f() { let a = init(x) in () } ()", ["leaked-qubit"]),
        ("true; ()", ["discarded-value"]),
        ("let a = init(l0) in H(a)", []),
        ("if true { let a = init(l0) in () } else { let b = init(l0) in () }", []),
        ("let b = (let a = init(l0) in a) in free b", []),
        ("let m = (true;) in if m { () }", []),
    ],
)
def test_warnings_leave_the_verdict_safe(text, warnings):
    analysis = analyze(CHIP + text)
    assert [code for _, code in found_errors(analysis, "warning")] == warnings
    assert analysis.verdict == "safe"


@pytest.mark.parametrize(
    ("text", "help"),
    [
        ("let q = init(l0) in h(q)", "did you mean `H`?"),
        ("let q = init(L0) in ()", "did you mean `l0`?"),
        ("let ancilla = init(l0) in H(ancila)", "did you mean `ancilla`?"),
        ("let q = init(l6) in ()", "the locations are l0 to l5, row by row"),
        ("let r = mkref true in if r { () }", "read the reference with `*`"),
        ("let q = init(l0) in T(q)", "add `import std;`, and call it as in `t[l0,spare](q)`"),
    ],
)
def test_a_near_miss_names_the_fix(text, help):
    assert [diagnostic.help for diagnostic in analyze(CHIP + text).diagnostics()] == [help]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("[x] f(q: qbit(x)) { if true { free q; let p = init(x) in p } else { q } }", "branch"),
        ("[x] f(q: qbit(x)) { if true { H(q) } }", "branch"),
        ("let q = init(l0) in if true { rotate[l1](q) }; X(q)", "branch"),
        ("let q = init(l0) in let r = if true { let p = q in H(p); p } else { q } in ()", "branch"),
        (
            "[x] renew(q: qbit(x)) { free q; let p = init(x) in p } "
            "[x] f(q: qbit(x)) { if true { q } else { renew[x](q) } }",
            "branch",
        ),
        ("[x] turn(q: qbit(x)) { H(q) } let q = init(l0) in while true { turn[l0](q) }", "loop"),
        ("let q = init(l0) in while (H(q); true) { H(q) }", "loop"),
    ],
)
def test_sides_must_agree_only_with_boundaries(text, code):
    assert check(CHIP + text).verdict == "safe"
    check(f"arch grid(3, 2) with boundaries; {text} //~ {code}-mismatch")


@pytest.mark.parametrize(
    "text",
    [
        "[x] f(q: qbit(x)) { if true { free q; let p = init(x) in () } else { let p = q in () } }",
        "let q = init(l0) in let r = if true { free q; let p = init(l0) in p } else { q } in X(r)",
        "let q = init(l0) in if true { H(q); let p = q in () }; ()",
        "let q = init(l0) in if true { H(q) } else { rotate[l1](q) }; X(q)",
    ],
)
def test_sides_may_differ_for_a_qubit_that_no_name_reaches_or_agree_by_other_means(text):
    assert check("arch grid(3, 2) with boundaries;" + text).verdict == "safe"


def test_types_are_checked_with_no_graph_but_the_verdict_is_never_safe():
    assert analyze("let a = init(anywhere) in free a").verdict == "unchecked"
    analysis = analyze("let a = init(l0) in free a; free a")
    assert [code for _, code in found_errors(analysis)] == ["no-arch", "use-after-free"]


def test_a_mismatch_points_at_the_keyword_and_the_allocation():
    text = CHIP + "while true { let q = init(l0) in H(q) }"
    (error,) = analyze(text).diagnostics()
    assert text[error.start : error.end] == "while"
    assert [text[label.start : label.end] for label in error.related] == ["q"]


@pytest.mark.parametrize("is_outer_name_there", [False, True])
def test_a_long_scope_gives_back_the_names_that_it_hid(is_outer_name_there):
    outer = "let a = init(l0) in\n" * is_outer_name_there
    scope = "if true {\nlet a = true in\n" + "if a { () };\n" * 300 + "()\n};\n"
    check(CHIP + outer + scope + "free a" + " //~ unknown-name" * (not is_outer_name_there))
