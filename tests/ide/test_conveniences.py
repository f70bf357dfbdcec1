"""Operators, annotations, `init[X]` and Y in the editor."""

import pytest

from qls.fmt.formatter import formatted
from qls.ide.completion.signature_help import signature_help
from qls.ide.completion.suggestions import completions
from qls.ide.hover.lookup import hover
from qls.ide.inlay_hints import inlay_hints
from qls.ide.navigation.rename import RenameError, rename
from qls.ide.semantic_tokens import Kind, Trait, semantic_tokens
from support.fixing import check_fix
from support.programs import analyze, cursor

START = "let a = init(l0) in let b = init(l2) in let m = true in\n"
FRESH = "[l] def f() -> qbit(l) { let q: qbit(l) = init[X](l) in q }\n"


def at(marked):
    text, offset = cursor(marked)
    return analyze(text, "3x2"), offset


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (START + "m $0^ m && m", "Exclusive or"),
        (START + "m ^ m $0&& m", "Both are always evaluated"),
        (START + "$0!m", "Not"),
        (START + "m ^ $0measure[Y,Z](a, b)", "Y⊗Z"),
        (START + "$0Y(a)", "Pauli Y"),
        (START + "$0init[X](l1)", "|+⟩"),
        (START + "let c: qbit($0l0) = a in", "is held here by `a`"),
        ("[l] def f() -> qbit($0l) { init(l) }", "must be free at each call"),
        ("// Mine.\ndef Y() { () }\n$0Y()", "Mine"),
    ],
)
def test_hover(text, words):
    assert words in hover(*at(text)).markdown


@pytest.mark.parametrize(
    ("text", "wanted", "unwanted"),
    [
        ("measure[$0", "X Y Z", "a"),
        ("let c = init[$0", "X Z", "Y"),
        ("let c = init[X]($0", "l1", "l0 a"),
        ("Y($0", "a b", "m l1"),
        ("$0", "Y", ""),
        ("if m ^ $0", "m measure true", "a let"),
        ("let c: $0", "bool qbit ref unit", "m"),
        ("let c: qbit($0", "l0 l1", "a"),
    ],
)
def test_completion(text, wanted, unwanted):
    labels = {item.label for item in completions(*at(START + text)).items}
    assert labels >= set(wanted.split()) and labels.isdisjoint(unwanted.split())


def test_signature_help():
    assert signature_help(*at(START + "init[X]($0")).label == "init[basis](l) -> qbit(l)"
    assert signature_help(*at(START + "Y($0")).label == "Y(q: qbit) -> unit"


def test_colours():
    text = FRESH + START + "Y(a); m != !m"
    tokens = list(semantic_tokens(analyze(text, "3x2"), 0, len(text)))
    looks = {(text[one.start : one.end], one.kind) for one in tokens}
    assert looks >= {("->", Kind.OPERATOR), ("!=", Kind.OPERATOR), ("!", Kind.OPERATOR)}
    assert {kind for word, kind in looks if word == "qbit"} == {Kind.TYPE}
    assert {kind for word, kind in looks if word == "l"} == {Kind.LOCATION_PARAMETER}
    assert ("X", Kind.KEYWORD) in looks
    assert next(one for one in tokens if text[one.start] == "Y").traits == Trait.BUILT_IN


def test_an_annotation_needs_no_hint():
    text = FRESH + "let a: qbit(l0) = f[l0]() in let b = f[l1]() in"
    hints = inlay_hints(analyze(text, "3x2"), 0, len(text))
    assert [hint.label for hint in hints] == [": qbit(l1)"]


def test_rename_reaches_annotations_and_never_captures_the_y_gate():
    assert len(rename(*at("[$0" + FRESH[1:]), "Y")) == 4
    with pytest.raises(RenameError, match="would then mean this function"):
        rename(*at("def $0f() { () } let a = init(l0) in Y(a)"), "Y")


WALLED = "let a = init(l0) in let b = init(l2) in let w = init(l4) in\n"


@pytest.mark.parametrize(
    ("title", "text"),
    [
        ("Change `not` to `!`", START + "if $0<not |!>m { X(a) }"),
        ("Change `not` to `!`", START + "if $0<not|!>(m) { X(a) }"),
        ("Change `and` to `&&`", START + "if m $0<and|&&> m { X(a) }"),
        ("Change `;` to `in`", START + "let n = measure[Z](a)$0<;| in>"),
        ("Write `l1`", START + "let c = init($0<1|l1>) in"),
        ("Change `y` to `Y`", START + "$0<y|Y>(a)"),
        ("Free `c` at the end of its scope", "(let $0c = init(l0) in<| free c>); ()"),
        ("Free `c` at the end of the arm", "$0if true { let c = init(l0) in<| free c> }"),
        (
            "Move `c` from l1 to l3",
            WALLED + "let c: qbit(<l1|l3>) = (init(<l1|l3>)) in $0measure[Z,Z](a, b)",
        ),
        (
            "Allocate `c` after the merge",
            WALLED
            + "<let c = init(l1) in |>let m = $0measure[Z,Z](a, b) in<|\nlet c = init(l1) in>",
        ),
    ],
)
def test_fix(title, text):
    check_fix(title, text, "3x2")


@pytest.mark.parametrize(
    ("text", "result"),
    [
        (
            "let m:ref bool=mkref(a^!(b)&&(*r==c))in",
            "let m: ref bool = mkref a ^ !b && (*r == c) in",
        ),
        ("!(a||b)^(r:=a)^*(a^b)", "!(a || b) ^ (r := a) ^ *(a ^ b)"),
        ("if(meas[Y](q)^m)then r:=a&&b", "if measure[Y](q) ^ m { r := a && b }"),
        ("def f()->ref unit{init [X] (l)}", "def f() -> ref unit {\n    init[X](l)\n}"),
        ("(let x=a in);x", "(\n    let x = a in\n);\nx"),
        ("if a then let x=a in", "if a {\n    let x = a in\n}"),
        ("a // why\n^ b", "a // why\n    ^ b"),
    ],
)
def test_format(text, result):
    assert formatted(text) == formatted(result) == result + "\n"
