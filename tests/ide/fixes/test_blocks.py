"""Fixes and rewrites in and around `par` blocks."""

import pytest

from qls.arch.resolve import ArchResolver
from qls.ide.fixes.edits import applied
from qls.ide.fixes.rewrites import rewrites
from support.fixing import check_fix, check_no_fix, offered
from support.programs import analyze

CROSS = "arch grid(3, 3);\nlet a = init(l1) in let b = init(l7) in\n"
CROSS += "let c = init(l3) in let d = init(l5) in\n"
CORNERS = "arch grid(3, 3);\nlet a = init(l0) in let b = init(l2) in\n"
CORNERS += "let c = init(l6) in let d = init(l8) in\n"
AB, CD = "let m = measure[Z,Z](a, b) in", "let n = measure[Z,Z](c, d) in"
RUN = "Run `c ~ d` after the block"


@pytest.mark.parametrize(
    "fixture",
    [
        f"$0par {{\n    {AB}\n<    {CD} // why\n|>}};<|\n{CD} // why>\nn",
        f"$0par {{\n    {AB}\n<    {CD}\n|>}}<|;\n{CD}\n()>\n",
        f"$0par {{ {AB} <{CD} |>}};<| {CD}> n",
        f"if true then <|(>$0par {{ {AB} <{CD} |>}}<|; {CD} ())> else H(a)",
        f"$0par {{ {AB} par {{ <{CD} |>}} }};<| {CD}> n",
    ],
)
def test_an_arm_runs_after_the_block(fixture):
    check_fix(RUN, CROSS + fixture)


def test_a_conflict_at_a_call_is_mended_in_the_function():
    arch, qubits = CROSS.split("\n", 1)
    header = "[p,q,r,s] def f(a: qbit(p), b: qbit(q), c: qbit(r), d: qbit(s))"
    body = f"par {{ {AB} <{CD} |>}};<| {CD}> n"
    check_fix(RUN, f"{arch}\n{header} {{ {body} }}\n{qubits}$0f[l1,l7,l3,l5](a, b, c, d)")


def test_several_arms_go_where_one_is_not_enough():
    pairs = [(0, 6), (7, 13), (14, 20)]
    text = "arch grid(7, 3); let top = init(l3) in let bottom = init(l17) in\n"
    text += "".join(f"let q{one} = init(l{one}) in " for pair in pairs for one in pair)
    arms = "".join(f"let m{a} = measure[Z,Z](q{a}, q{b}) in " for a, b in pairs)
    fixes = offered(f"{text}\n$0par {{ {arms}}}")
    (title,) = fixes
    assert title.count("~") == 2
    assert analyze(fixes[title]).verdict == "safe"


def test_an_arm_does_not_pass_one_that_it_has_something_in_common_with():
    check_fix("Run `S(a)` after the block", CROSS + "par { H(a); <$0S(a); |>H(b) };<| S(a);> ()")
    assert "Run `S(a)` after the block" not in offered(CROSS + "par { H(a);\n$0S(a);\nX(a) }")
    racing = f"let r = mkref true in\n$0par {{ r := ({AB} m); r := ({CD} n); r := false }}; *r"
    assert [*offered(CROSS + racing)] == ["Run `r := …` and `r := …` after the block"]


def test_a_named_route_is_changed():
    first = "let m = measure[Z,Z](a, b) via [l1,l4] in"
    second = "let n = measure[Z,Z](c, d) via [l7<,l4|>] in"
    check_fix("Reroute `c ~ d`", f"{CORNERS}$0par {{ {first} {second} }}")


def test_no_fix_trades_a_blocked_merge_for_a_conflict():
    text = f"{CROSS}let wall = init(l4) in let e = init(l0) in let f = init(l2) in\n"
    check_no_fix("Free", text + f"par {{ {AB.replace('measure', '$0measure')} {CD} }}")


def test_lifetimes_end_outside_the_block():
    line = "arch grid(3, 1);\nlet a = init(l0) in let b = init(l2) in\n"
    merge = AB.replace("measure", "$0measure")
    check_fix(
        "Allocate `wall` after the merge",
        f"{line}par {{ {merge} <let wall = init(l1) in |>}};\n<|let wall = init(l1) in\n>H(wall)",
    )
    check_fix(
        "Free `wall` before the merge",
        f"{line}let wall = init(l1) in\n<|free wall;\n>par {{ <free wall; |>{merge} }}",
    )


def test_a_rotation_goes_before_the_block():
    check_fix(
        "Rotate `a` and `b` before the merge",
        "arch grid(3, 1) with boundaries;\nlet a = init(l0) in let b = init(l2) in\n"
        "<|rotate[l1](a); rotate[l1](b);\n>par { let m = $0measure[Z,Z](a, b) in }",
    )


def rewritten(marked):
    """The selection is between `«` and `»`."""
    start, end = marked.index("«"), marked.index("»") - 1
    text = marked.replace("«", "").replace("»", "")
    found = rewrites(analyze(text), start, end, ArchResolver())
    return {fix.title.split()[0]: applied(text, fix.edits) for fix in found}


def test_the_routes_are_written():
    named = f"{AB[:-3]} via [l1] in {CD[:-3]} via [l7] in"
    assert rewritten(f"{CORNERS}par {{«» {AB} {CD} }}") == {"Write": f"{CORNERS}par {{ {named} }}"}
    assert rewritten(f"{CORNERS}par {{«» {named} }}") == {}
    assert rewritten(f"{CROSS}par {{«» {AB} {CD} }}") == {}


def test_steps_are_wrapped_only_if_that_is_safe_and_changes_nothing():
    block = f"{CORNERS}par {{\n    {AB}\n    {CD} // why\n}};\nm"
    assert rewritten(f"{CORNERS}«{AB}\n{CD} // why\n»m") == {"Run": block}
    assert rewritten(f"{CORNERS}«{AB}\n{CD} // why\nm»") == {"Run": block}
    assert rewritten(f"{CROSS}«{AB}\n{CD}»\nm") == {}
    assert rewritten(f"{CORNERS}«{AB}\nif m {{ X(c) }};»\n()") == {}
    assert rewritten(f"{CORNERS}let r = mkref true in «r := false; r := true;» *r") == {}
