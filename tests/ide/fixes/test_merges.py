"""Each fix for a failing merge, on a small program."""

import pytest

from support.fixing import check_fix, check_no_fix, offered

ROW = "arch grid(3, 1);\nlet a = init(l0) in\nlet b = init(l2) in\n"
# `a` and `b` at the ends of the top row, with the cell below the middle one taken.
TWO_ROWS = "arch grid(4, 2);\nlet a = init(l0) in\nlet b = init(l2) in\nlet wall = init(l5) in\n"
MERGE = "let m = $0measure[Z,Z](a, b) in\n"
JOIN = "[x,y] def join(p: qbit(x), q: qbit(y)) { let m = measure[Z,Z](p, q) in () }\n"


def test_every_kind_is_offered_once_and_moving_the_blocker_is_first():
    assert list(offered(TWO_ROWS + "let c = init(l1) in\n" + MERGE + "H(wall)")) == [
        "Move `c` from l1 to l4",
        "Allocate `c` after the merge",
        "Free `c` before the merge",
        "Move `a` from l0 to l3",
        "Move `b` from l2 to l4",
    ]


MOVES = {
    "a blocker": (
        "Move `c` from l1 to l4",
        TWO_ROWS + "let c = init(<l1|l4>) in\n" + MERGE + "H(c)",
    ),
    "with the calls that name it, and no other qubit's use of the location": (
        "Move `c` from l1 to l4",
        "arch grid(4, 2);\n[x] def flip(q: qbit(x)) { X(q) }\n[x] def eat(q: qbit(x)) { free q }\n"
        "let early = init(l1) in flip[l1](early); free early;\n"
        "let a = init(l0) in let b = init(l2) in let wall = init(l5) in\n"
        "let c = init(<l1|l4>) in flip[<l1|l4>](c);\n" + MERGE + "eat[<l1|l4>](c);\n"
        "let late = init(l1) in flip[l1](late)",
    ),
    "made in either arm, and renamed": (
        "Move `d` from l1 to l4",
        TWO_ROWS + "let c = if true { let t = init(<l1|l4>) in t }\n"
        "else { let t = minit(<l1|l4>) in t } in\nlet d = c in\n" + MERGE + "()",
    ),
    "returned by a call": (
        "Move `c` from l1 to l4",
        TWO_ROWS.replace("let a", "[x] def make() { let t = init(x) in t }\nlet a")
        + "let c = make[<l1|l4>]() in\n"
        + MERGE
        + "()",
    ),
    "a function's own qubit, by the location that the call gives it": (
        "Move `aux` from l1 to l4",
        "arch grid(4, 2);\n[x,y,z] def f(p: qbit(x), q: qbit(y)) {\n"
        "let aux = init(z) in let m = measure[Z,Z](p, q) in free aux }\n"
        "let a = init(l0) in let b = init(l2) in let wall = init(l5) in\n"
        "$0f[l0,l2,<l1|l4>](a, b)",
    ),
    "not to where a later qubit goes": (
        "Move `c` from l1 to l3",
        TWO_ROWS + "let c = init(<l1|l3>) in\n" + MERGE + "let d = init(l4) in ()",
    ),
    "two blockers at once": (
        "Move `c` from l1 to l4 and `d` from l2 to l5",
        "arch grid(6, 1);\nlet a = init(l0) in let b = init(l3) in\n"
        "let c = init(<l1|l4>) in let d = init(<l2|l5>) in\n" + MERGE + "()",
    ),
    "a merged qubit": (
        "Move `b` from l2 to l4",
        TWO_ROWS.replace("let a", JOIN + "let a").replace("l2", "<l2|l4>")
        + "let c = init(l1) in\n$0join[l0,<l2|l4>](a, b)",
    ),
    "off a named route": (
        "Move `c` from l1 to l4",
        TWO_ROWS + "let c = init(<l1|l4>) in let m = $0measure[Z,Z](a, b) via [l1] in ()",
    ),
}

LIFETIMES = {
    "freed after its last use": (
        "Free `c` before the merge",
        ROW + "let c = init(l1) in\nH(c); // last\n<|free c;\n>X(a);\n" + MERGE + "<free c;\n|>m",
    ),
    "freed where it never was": (
        "Free `c` before the merge",
        ROW + "let c = init(l1) in <|free c; >" + MERGE + "m",
    ),
    "freed outside the loop that holds the merge": (
        "Free `c` before the merge",
        ROW + "let c = init(l1) in\n<|free c;\n>while true {\n    " + MERGE + "()};\n<free c|()>",
    ),
    "freed inside the arm that uses it": (
        "Free `c` before the merge",
        ROW
        + "let c = init(l1) in\nif true {\n    H(c);\n<|    free c;\n>    "
        + MERGE
        + "<    free c;\n|>    X(a)\n} else { free c }",
    ),
    "freed in the other arms too": (
        "Free `c` before the merge",
        ROW + "let c = init(l1) in\nif true { X(c)<|; free c> } else {\n"
        "if true { H(c); <|free c; >" + MERGE + "() }<| else { free c }> };\n<free c;\n|>H(a)",
    ),
    "freed in its function": (
        "Free `t` before the merge",
        "arch grid(3, 1);\n[x,y,z] def f(p: qbit(x), q: qbit(y)) {\n"
        "  let t = init(z) in\n<|  free t;\n>  let m = measure[Z,Z](p, q) in\n"
        "<  free t;\n|>  m\n}\n"
        "let a = init(l0) in let b = init(l2) in $0f[l0,l2,l1](a, b)",
    ),
    "freed before its name is hidden": (
        "Free `c` before the merge",
        ROW + "let c = init(l1) in\n<|free c;\n>let c = true in\n" + MERGE + "c",
    ),
    "freed in the scope that leaked it": (
        "Free `c` before the merge",
        ROW + "(let c = init(l1) in H(c)<|; free c>);\n" + MERGE + "m",
    ),
    "allocated before its first use, with its comment": (
        "Allocate `c` after the merge",
        ROW
        + "<let c = minit(l1) in // magic\n|>"
        + MERGE
        + "X(a);\n<|let c = minit(l1) in // magic\n>H(c)",
    ),
    "allocated just after the merge if it is never used": (
        "Allocate `c` after the merge",
        ROW + "<let c = init(l1) in\n|>" + MERGE + "<|let c = init(l1) in\n>m",
    ),
    "allocated later in a bare chain, which must stay in its arm": (
        "Allocate `c` after the merge",
        ROW + "if true then <let c = init(l1) in |(>X(a); let m = $0measure[Z,Z](a, b) in "
        "<|let c = init(l1) in >H(c); free c<|)> else ()",
    ),
}

SIDES = "arch grid(3, 2) with boundaries;\n"
NEIGHBOURS = "let a = init(l0) in\nlet b = init(l1) in\nlet wall = init(l4) in\n"
WRONG_SIDE = "let m = $0measure[Z,X](a, b) in\n"
ROTATIONS = {
    "before the merge": (
        "Rotate `a` before the merge",
        SIDES + NEIGHBOURS + "<|rotate[l3](a);\n>" + WRONG_SIDE + "m",
    ),
    "and back, in a loop": (
        "Rotate `a` before the merge, and back after it",
        SIDES
        + NEIGHBOURS
        + "while true {\n  <|rotate[l3](a);\n  >"
        + WRONG_SIDE
        + "  <|rotate[l3](a);\n  >()\n}",
    ),
    "in a bare chain": (
        "Rotate `a` before the merge, and back after it",
        SIDES + NEIGHBOURS + "if true then <|(rotate[l3](a); >let m = $0measure[Z,X](a, b) in "
        "<|rotate[l3](a); >X(b)<|)>",
    ),
    "in a function that has a location to borrow": (
        "Rotate `a` before the merge",
        SIDES + "[x,y,z] def f(p: qbit(x), q: qbit(y)) {\n"
        "<|rotate[z](p);\n>let m = measure[Z,X](p, q) in m }\n"
        + NEIGHBOURS
        + "$0f[l0,l1,l3](a, b)",
    ),
    "at the call of one that has none": (
        "Rotate `a` before the merge",
        SIDES + JOIN.replace("Z,Z", "Z,X") + NEIGHBOURS + "<|rotate[l3](a);\n>$0join[l0,l1](a, b)",
    ),
    "for `via []`": (
        "Rotate `a` before the merge",
        SIDES + NEIGHBOURS + "<|rotate[l3](a);\n>let m = $0measure[Z,X](a, b) via [] in m",
    ),
}

ROUTES = {
    "a route that misses": (
        "Leave out `via`",
        TWO_ROWS + "let m = $0measure[Z,Z](a, b)< via [l4]|> in m",
    ),
    "a borrowed location that is too far": (
        "Borrow l3 instead",
        SIDES + NEIGHBOURS + "$0rotate[<l5|l3>](a)",
    ),
}
CASES = MOVES | LIFETIMES | ROTATIONS | ROUTES


@pytest.mark.parametrize("case", CASES)
def test_fix(case):
    check_fix(*CASES[case])


REFUSED = {
    "no room": ("Move", ROW + "let c = init(l1) in\n" + MERGE + "()"),
    "the only other place breaks a later merge": (
        "Move `c`",
        "arch grid(5, 1);\nlet a = init(l0) in let b = init(l2) in let d = init(l4) in\n"
        "let c = init(l1) in\n" + MERGE + "let n = measure[Z,Z](b, d) in ()",
    ),
    "used after the merge": ("Free", ROW + "let c = init(l1) in\n" + MERGE + "H(c)"),
    "the program's result": ("Free", ROW + "let c = init(l1) in\n" + MERGE + "c"),
    "used in the next round": (
        "Free",
        ROW + "let c = init(l1) in while true { H(c); " + MERGE + "() }",
    ),
    "used before the merge": ("Allocate", ROW + "let c = init(l1) in H(c);\n" + MERGE + "H(c)"),
    "it would capture another qubit's uses": (
        "Allocate",
        "arch grid(4, 1);\nlet a = init(l0) in let b = init(l2) in\n"
        "let c = init(l1) in let c = init(l3) in X(c);\n" + MERGE + "let n = measure[Z](c) in n",
    ),
    "nothing to borrow": (
        "Rotate",
        SIDES + NEIGHBOURS + "let below = init(l3) in\n" + WRONG_SIDE + "m",
    ),
    "`rotate` is the program's own function": (
        "Rotate",
        SIDES + "[x] def rotate(q: bool) { () }\n" + NEIGHBOURS + WRONG_SIDE + "m",
    ),
}


@pytest.mark.parametrize("case", REFUSED)
def test_no_fix(case):
    check_no_fix(*REFUSED[case])


def test_another_blocker_is_tried_when_the_named_one_must_stay():
    program = TWO_ROWS + "let c = init(l1) in\n" + MERGE + "H(c)"
    assert "Free `wall` before the merge" in offered(program)


def test_a_qubit_crosses_to_its_partner_but_not_to_a_name_that_no_program_can_write(tmp_path):
    graph = tmp_path / "graph.txt"
    graph.write_text("island in p q\np in\np q\n")
    program = "let a = init(<island|q>) in let b = init(p) in\n" + MERGE + "m"
    check_fix("Move `a` from island to q", program, graph)


def test_a_blocker_keeps_off_the_cells_for_magic_states(tmp_path):
    layout = tmp_path / "chip.layout.txt"
    layout.write_text("rrrr\nXMXX\n")
    program = "let a = init(l0) in let b = init(l2) in let c = init(<l1|l3>) in\n" + MERGE + "m"
    check_fix("Move `c` from l1 to l3", program, layout)


def test_errors_elsewhere_do_not_stop_a_fix():
    program = TWO_ROWS + "let c = init(<l1|l4>) in\n" + MERGE + "H(nobody);\nlet half = "
    check_fix("Move `c` from l1 to l4", program)
