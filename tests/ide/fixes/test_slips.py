"""Each fix for a syntax or type error, on a small program."""

import pytest

from support.fixing import check_fix, check_no_fix, offered

GRID = "3x2"
A = "let a = init(l0) in\n"
AB = A + "let b = init(l2) in\n"

SYNTAX = [
    ("Insert `;`", A + "H(a)$0<|;> // first\nX(a)"),
    ("Insert `in`", "let a = init(l0)$0<| in>\nH(a)"),
    ("Insert `in`", "let a = init(l0)$0<| in >H(a)"),
    ("Insert `);`", A + "H(a$0<|);>\nX(a)"),
    ("Insert `,`", AB + "let m = measure[Z,Z](a$0<|,> b) in m"),
    ("Insert `()`", "if true then let m = true in$0<| ()> else ()"),
    ("Change `;` to `in`", "let a = init(l0)$0<;| in>\nH(a)"),
    ("Change `in` to `;`", A + "H(a)$0< in|;>\nX(a)"),
    ("Use straight quotes", 'arch $0<“|">graph.txt<”|">;\n()'),
    ("Use straight quotes", "arch $0<'|\">graph.txt<'|\">\n()"),
    ("Use plain punctuation", A + "H$0<（|(>a<）|)><；|;>\nX(a)"),
    ("Start the comment with `//`", "$0<#|//> a note\n()"),
    ("Write the bases in capitals", AB + "let m = measure[$0<z|Z>,<x|X>](a, b) in m"),
    ("Change `Let` to `let`", "$0<Let|let> a = init(l0) in\nH(a)"),
    ("Change `whle` to `while`", A + "$0<whle|while> true { H(a) }"),
    ("Change `fre` to `free`", A + "$0<fre|free> a;\n()"),
    ("Change `esle` to `else`", A + "if true { H(a) } $0<esle|else> { X(a) }"),
]

NAMES = [
    ("Change `contorl` to `control`", "let control = init(l0) in H($0<contorl|control>)"),
    ("Change `h` to `H`", A + "$0<h|H>(a)"),
    ("Change `L0` to `l0`", "let a = init($0<L0|l0>) in H(a)"),
    ("Change `True` to `true`", "if $0<True|true> { () }"),
    ("Change `filp` to `flip`", "[x] def flip(q: qbit(x)) { X(q) }\n" + A + "$0<filp|flip>[l0](a)"),
    ("Change `mesure` to `measure`", A + "let m = $0<mesure|measure>[Z](a) in m"),
    ("Change `Init` to `init`", "let a = $0<Init|init>(l0) in H(a)"),
    ("Change `LX` to `lx`", "[lx] def f() { let t = init($0<LX|lx>) in free t }\n()"),
]

IN_ARM = "Free `t` at the end of the arm"
IN_OTHER_ARM = "Free `a` in the other arm too"
FREES = [
    (IN_ARM, "$0if true {\n    let t = init(l1) in\n    H(t)<|;> // last<|\n    free t>\n}"),
    (IN_ARM, "$0if true { () } else { let t = init(l1) in <()|free t> }"),
    (IN_ARM, "$0if true { let t = init(l1) in H(t);<| free t;> }"),
    (IN_ARM, "$0if true then let t = init(l1) in H(t)<|; free t> else ()"),
    (IN_ARM, "$0if true { let t = init(l1) in <|(>if true then let u = true in H(t)<|); free t> }"),
    (
        IN_ARM,
        "$0if true { let t = init(l1) in let m = measure[Z](t) in <|free t; >m } else { true }",
    ),
    (
        IN_ARM,
        "[x] def read(q: qbit(x)) { let result = measure[Z](q) in result }\n"
        "$0if true { let t = init(l1) in <|let result2 = >read[l1](t)<| in free t; result2> }"
        " else { true }",
    ),
    (
        "Free `t` and `u` at the end of the arm",
        "$0if true { let t = init(l1) in let u = init(l2) in H(t)<|; free t; free u> }",
    ),
    (IN_OTHER_ARM, A + "$0if true { free a } else { H(a)<|; free a> }"),
    (IN_OTHER_ARM, A + "$0if true then <|(>H(a)<|; free a)> else free a"),
    (IN_OTHER_ARM, A + "$0if true { free a }<| else { free a }>; ()"),
    (IN_OTHER_ARM, A + "$0if true then free a<| else free a>; ()"),
    (
        IN_OTHER_ARM,
        A + "$0if true then <|(>let u = true in free a; if u then ()<|) else free a>",
    ),
    (
        "Free `t` at the end of the loop's body",
        "let r = mkref true in\n$0while *r {\n  let t = init(l0) in\n  r := false<|;\n  free t>\n}",
    ),
    (
        "Free `t` at the end of the loop's guard",
        "$0while let t = init(l0) in let m = measure[X](t) in <|free t; >m { () }",
    ),
    ("Free `t` at the end of its scope", "(let $0t = init(l0) in H(t)<|; free t>); true"),
    ("Free `a` before its name is hidden", "let $0a = init(l0) in\n<|free a;\n>let a = true in a"),
]

SCRATCH = "{ let t = init($0{}) in free t }\n"
PARAMETERS = [
    (
        "Add `l4` to the locations of `f`",
        "[x<|,l4>] def f(q: qbit(x)) " + SCRATCH.replace("{}", "l4") + A + "f[l0<|,l4>](a)",
    ),
    (
        "Add `y` to the locations of `f`",
        "[x<|,y>] def f(q: qbit(x)) "
        + SCRATCH.replace("{}", "y")
        + A
        + "f[l0<|,l1>](a);\nlet b = init(l1) in f[l0<|,l3>](a)",
    ),
    (
        "Add `x` and `y` to the locations of `f`",
        "<|[x,y]\n>def f(p: qbit($0x), q: qbit(y)) { () }\n" + AB + "f<|[l2,l0]>(b, a)",
    ),
    (
        "Add `y` to the locations of `f`",
        "[<|y>] def f() "
        + SCRATCH.replace("{}", "y")
        + "[x<|,y>] def g(q: qbit(x)) { f<[]|[y]>() }\n"
        + A
        + "g[l0<|,l1>](a)",
    ),
    (
        "Add `y` to the locations of `f`",
        "[x<|,y>] def f(q: qbit(x)) {\nlet t = init($0y) in let m = measure[X](t) in free t;\n"
        "if m { f[x<|,y>](q) } }\n" + A + "f[l0<|,l1>](a)",
    ),
    (
        "Add `y` to the locations of `f`",
        "[<|y,>x] def f(q: qbit(x)) " + SCRATCH.replace("{}", "y") + A + "f[l1,l0](a)",
    ),
    (
        "Pass the locations `[l0,l2,l1]`",
        "[x,y,z] def f(p: qbit(x), q: qbit(y)) { () }\n" + AB + "$0f[l0,l2<|,l1>](a, b)",
    ),
    (
        "Pass the locations `[l5,l2,l0]`",
        "[z,x,y] def f(p: qbit(x), q: qbit(y)) { () }\n" + AB + "$0f<[l5]|[l5,l2,l0]>(b, a)",
    ),
    ("Pass the locations `[l1]`", A + "$0rotate<|[l1]>(a)"),
]


@pytest.mark.parametrize(("title", "fixture"), SYNTAX + NAMES + FREES + PARAMETERS)
def test_fix(title, fixture):
    check_fix(title, fixture, GRID)


@pytest.mark.parametrize(
    "fixture",
    [
        A + "$0SX(a)",
        A + "$0RZ(a)",
        A + "H($0nothing_like_it)",
        # The only name that is close is no qubit.
        "let flag = true in H($0flog)",
        # No `free` mends a loop that frees what it did not allocate.
        A + "$0while true { free a }",
    ],
)
def test_no_fix(fixture):
    check_no_fix("", fixture, GRID)


def test_the_arch_line_names_the_smallest_grid_on_which_every_merge_works():
    merge = "let c = init(l1) in let m = measure[Z,Z](a, b) in m"
    check_fix("Add `arch grid(3, 2);`", "<|arch grid(3, 2);\n>$0let a = init(l5) in H(a)")
    check_fix("Add `arch grid(2, 2);`", "<|arch grid(2, 2);\n>$0" + AB + merge)
    across = "let a = init(l0) in let b = init(l3) in let c = init(l2) in " + merge
    check_fix("Add `arch grid(3, 2);`", "<|arch grid(3, 2);\n>$0" + across)


def test_no_grid_is_offered_for_locations_that_no_grid_has():
    check_no_fix("", "$0let a = init(north) in H(a)")


def test_only_the_errors_on_the_cursors_line_are_fixed_and_the_nearest_comes_first():
    assert list(offered(A + "h(a);\nx(a); $0z(a);\ns(a)", GRID)) == [
        "Change `z` to `Z`",
        "Change `x` to `X`",
    ]


def test_the_error_at_the_cursor_is_found_in_a_program_on_one_line():
    check_fix("Change `h` to `H`", "let a = init(l0) in " + "X(a); " * 5000 + "$0<h|H>(a)", GRID)
