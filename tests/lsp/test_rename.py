import pytest


@pytest.mark.parametrize(
    ("source", "to"),
    [
        ("let «$0q» = init(l0) in H(«q»); /* q */ let q = «q» in H(q)", "補助"),
        ("[l] def f(«q»: qbit(l)) { H(«$0q») } let q = init(l0) in f[l0](q)", "l"),
        ("[«l»] def f(q: qbit(«$0l»)) { f[«l»](q) } [l] def g() { f[l]() }", "q"),
        ("def «f»() { «$0f»() } let f = true in «f»()", "g"),
        # It hides a name that is not used again, or is hidden after its own last use.
        ("let a = true in let «$0b» = a in «b»", "a"),
        ("let «$0a» = true in let b = «a» in b", "b"),
        ("let «$0q» = init(l0) in\r\nlet m = measure[Z,Z](«q», \r\nfree «q»", "p"),
    ],
)
def test_rename(check, source, to):
    pieces = source.replace("$0", "").replace("»", "«").split("«")
    check("rename", source, to.join(pieces[::2]), to=to)


@pytest.mark.parametrize(
    ("source", "to", "refusal"),
    [
        (
            "let a = true in let $0b = a in\na",
            "a",
            "the `a` on line 2 would then mean this variable",
        ),
        ("let $0a = true in\ntypo", "typo", "the `typo` on line 2 would then mean this variable"),
        ("let $0a = () in let b = a in\na", "b", "the `a` on line 2 would then mean another `b`"),
        (
            "def f($0a: bool) { let b = a in a }",
            "b",
            "the `a` on line 1 would then mean another `b`",
        ),
        ("def f($0a: bool, b: bool) { () }", "b", "there is already a parameter `b`"),
        ("[$0a, b] def f() { () }", "b", "the name of the location `b` is taken; see line 1"),
        ("[$0a] def f() { g[l0]() }", "l0", "the `l0` on line 1 would then mean this location"),
        (
            "def $0f() { () }\ndef g() { () }",
            "g",
            "the name of the function `g` is taken; see line 2",
        ),
        (
            "def $0f() { () } rotate[l](q)",
            "rotate",
            "the `rotate` on line 1 would then mean this function",
        ),
        ("let $0a = true in a", "free", "`free` is a keyword"),
        ("let $0a = true in a", "H", "`H` is a keyword"),
        *(
            ("let $0a = true in a", to, f"`{to}` is not a name: use letters, digits and `_`")
            for to in ("", "12", "a b", "a-b", "b//")
        ),
    ],
)
def test_a_capture_or_a_bad_name_is_refused(check, source, to, refusal):
    check("rename", source, refusal, to=to)


def test_prepare(check):
    check("prepare_rename", "let name = true in «na$0me»")
    check(
        "prepare_rename",
        "let q = init($0l0) in ()",
        "`l0` gets its name from the architecture graph",
    )
    check("prepare_rename", "$0rotate[l0](q)", "`rotate` is built in")
    check("prepare_rename", "H($0q)", "`q` is not defined")
    only = "only a variable, a function or a location parameter can be renamed"
    check("prepare_rename", "$0H(q)", only)
