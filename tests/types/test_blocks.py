"""`par`: its syntax, its scope and what its arms may have in common."""

import random

import pytest

import workloads
from qls.analysis.document import Analyzer
from qls.arch.resolve import ArchResolver
from qls.base.limits import MAX_NESTING
from qls.fmt.formatter import formatted
from qls.ide.completion.suggestions import completions
from qls.ide.fixes.rewrites import rewrites
from qls.ide.fixes.search import quick_fixes
from qls.ide.hover.lookup import hover
from qls.ide.semantic_tokens import Kind, semantic_tokens
from support.programs import analyze, check, cursor, found_errors

CHIP = "arch grid(3, 3); let a = init(l0) in let b = init(l2) in\n"
CHIP += "let c = init(l6) in let d = init(l8) in\n"
LONG = "H(a); " * 30


@pytest.mark.parametrize("body", ["H(a)", LONG + "H(a)"])
@pytest.mark.parametrize(
    "form",
    [
        "let par = true in if par { BODY }",
        "let par = false in while par { BODY }; par",
        "let par = mkref true in if *par { BODY } else if *par { BODY }",
        "let par = true in if H(b); par { BODY }",
        "if let par = true in par { BODY }",
        "let par = true in if if par then par else par { BODY }",
        "let par = true in if if par { par } else { par } { BODY }",
        "let par = true in if par then par { H(b); H(c) } else par { H(c) }; BODY",
        "let par = true in while (par { H(b) }; par) do par { H(b) }; BODY",
        "let par = init(l1) in par { free par }; BODY",
    ],
)
def test_par_is_a_name_in_a_condition(form, body):
    text = CHIP + form.replace("BODY", body)
    assert check(text).verdict == check(formatted(text)).verdict == "safe"


def test_a_bare_block_in_a_condition_gets_advice():
    first, *_ = analyze(CHIP + "while par { H(a) }; true { () }").diagnostics()
    assert "needs `( )`" in first.help


def test_a_function_may_be_called_par():
    check("[x] def par(q: qbit(x)) { H(q) } let q = init(l0) in par { par[l0](q) }", "1x1")


@pytest.mark.parametrize(
    "text",
    [
        "par {}; par { () }",
        "par { par { let m = true in }; }; m",
        "let u = par { let m = true in } in m",
        "(par { let m = true in });\nm //~ unknown-name",
        "if true then par { let m = true in };\nm //~ unknown-name",
        "if true { par { let m = true in } };\nm //~ unknown-name",
        "par { (let m = true in ()) };\nm //~ unknown-name",
        "par { (H(a); H(a)) }",
        "let m = true in par { if m { X(a) }; if m { X(b) } }",
        "let r = mkref true in par { r := false; r := *r }",
        "par { let m = true in (let m = false in if m { X(a) }) }",
        "par { let m = true in let m = false in }",
        "let m = true in par { if m { X(a) };\nlet m = false in //~ par-conflict\n}",
        "par { par { let m = true in };\nif m { X(a) } //~ par-conflict\n}",
        "par { let e = a in\nH(e) //~ par-conflict\n}",
        "par { free a;\nlet e = init(l0) in //~ par-conflict\n}",
        "par { rotate[l1](a);\nrotate[l1](b) //~ par-conflict\n}",
        f"par {{ while false {{ {LONG} () }};\nS(a) //~ par-conflict\n}}",
        "par { H(c);\npar { H(a); H(c) } //~ par-conflict\n}",
    ],
)
def test_scope_and_conflicts(text):
    check(CHIP + text)
    if "//~" not in text:
        check(formatted(CHIP + text))
    assert formatted(formatted(CHIP + text)) == formatted(CHIP + text)


def test_the_value_of_every_arm_is_discarded():
    assert found_errors(analyze(CHIP + "par { true }"), "warning") == [(3, "discarded-value")]


def test_a_recursive_call_may_be_an_arm():
    check("""arch grid(3, 3);
        [p,q,r,s] def f(a: qbit(p), b: qbit(q), c: qbit(r), d: qbit(s)) {
            par { g[p,q](a, b); let n = measure[Z,Z](c, d) in };
            if n { f[p,r,q,s](a, c, b, d) }
        }
        [p,q] def g(a: qbit(p), b: qbit(q)) {
            let m = measure[Z,Z](a, b) in
            par { if m { g[q,p](b, a) }; () }
        }
        let a = init(l1) in let b = init(l3) in let c = init(l7) in let d = init(l5) in
        f[l1,l3,l7,l5](a, b, c, d) //~ route-conflict
    """)


def test_blocks_nest_up_to_the_limit():
    def nested(depth):
        return CHIP + "par {" * depth + "let m = measure[Z,Z](a, b) in" + "}" * depth + "; m"

    assert analyze(nested(MAX_NESTING - 1)).verdict == "safe"
    assert found_errors(analyze(nested(MAX_NESTING + 1))) == [(3, "limit")]


@pytest.mark.parametrize("rest", ["", "\n};\nm"])
def test_a_block_is_typed_key_by_key(rest):
    keys = "par {\n    let m = measure[Z,Z](a, b) in\n    par { H(c) };\n    S(d)"
    analyzer, resolver = Analyzer(), ArchResolver()
    for count in range(len("par {"), len(keys) + 1):
        text, at = CHIP + keys[:count] + rest, len(CHIP) + count
        analysis = analyzer.analyze(text, resolver)
        completions(analysis, at)
        hover(analysis, at - 1)
        quick_fixes(analysis, at, at, resolver)
        list(rewrites(analysis, len(CHIP), at, resolver))
        assert analysis.diagnostics() == analyze(text).diagnostics()
    assert analysis.verdict == ("safe" if rest else "error")


def test_the_format():
    assert formatted(
        "par{let m=meas[Z](a)in(H(b);S(b)); // why\n};par{};par{//c\n};(par{X(a)})"
    ) == (
        "par {\n    let m = measure[Z](a) in\n    (\n        H(b);\n        S(b)\n    ) // why\n"
        "};\npar {};\npar { //c\n};\n(\n    par {\n        X(a)\n    }\n)\n"
    )


def test_hovers_give_the_arms_and_the_shared_route():
    text = "arch grid(5, 4); let a = init(l10) in let b = init(l14) in let c = init(l7) in "
    text += "let d = init(l17) in let e = init(l19) in\n"
    text += "par { let m = measure[Z,Z](a, b) in let n = measure[Z,Z](c, d) in H(e); }"
    analysis = check(text)
    arms = hover(analysis, text.index("par")).markdown
    assert "- `let m = measure[Z,Z](a, b) in` owns `l10, l14`" in arms
    assert "- `H(e)` owns `l19`" in arms
    assert "l10 ~ l14 ∥ l7 ~ l17" in arms
    route = hover(analysis, text.index("measure")).markdown
    assert "l2," in route
    assert "l12" not in route


def test_par_is_coloured_by_its_use():
    text = "let par = true in if par { par { () } }"
    found = semantic_tokens(analyze(text), 0, len(text))
    kinds = [one.kind for one in found if text[one.start : one.end] == "par"]
    assert kinds == [Kind.VARIABLE, Kind.VARIABLE, Kind.KEYWORD]


@pytest.mark.parametrize(
    ("marked", "label"),
    [
        ("pa$0", "par"),
        ("par { H($0 }", "a"),
        ("par {\n$0\n}", "merge"),
        ("par { $0", "d"),
        ("par { let out = true in };\nif ou$0", "out"),
    ],
)
def test_completion(marked, label):
    text, offset = cursor(CHIP + marked)
    assert label in [item.label for item in completions(analyze(text), offset).items]


@pytest.mark.parametrize("line", ["S(q1);", "S(nobody);", "let m =", "if true {"])
def test_an_edit_in_a_long_block_does_a_bounded_amount_of_work(line):
    def program(arms):
        qubits = [f"let q{n} = init(l{n}) in" for n in range(2000)]
        return "\n".join(["arch grid(50, 50);", *qubits, "par {", *arms, "};", "m7"])

    arms = [f"    let m{n} = measure[Z](q{n}) in" for n in range(2, 2000)]
    analyzer, resolver = Analyzer(), ArchResolver()
    assert analyzer.analyze(program(arms), resolver).verdict == "safe"
    analysis = analyzer.analyze(program([*arms[:900], "    " + line, *arms[900:]]), resolver)
    assert analysis.diagnostic_count == (line != "S(q1);")
    assert analysis.syntax.parsed_statements <= 12


def test_an_edit_in_one_of_many_blocks_visits_few_others():
    text = "\n".join(workloads.routed(3000, random.Random(1)))
    analyzer, resolver = (
        Analyzer(),
        ArchResolver(override="{0}x{0}".format(workloads.SIDE["routed"])),
    )
    analyzer.analyze(text, resolver)
    at = text.index("Z,X", len(text) // 2)
    analysis = analyzer.analyze(f"{text[:at]}X{text[at + 1 :]}", resolver)
    assert analysis.verdict == "safe"
    assert analysis.program.typed_statements < 100
    assert analyzer.connectivity.unfolded_steps < 200
