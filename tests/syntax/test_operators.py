"""How operators and a last `let` parse, and that a chain of operators has no limit."""

import pytest

from qls.base.limits import MAX_NESTING
from qls.fmt.formatter import formatted
from qls.fmt.outline import outline
from qls.ide.hover.lookup import hover
from qls.syntax.parser import parse
from qls.syntax.statements import StatementReader
from support.programs import analyze, found_errors
from support.running import distribution

# A statement that holds this is too long to be one shape, and is read the other way.
LONG = "(); " * 20


@pytest.mark.parametrize(
    ("text", "bracketed"),
    [
        ("*r != m", "(*r) != m"),
        ("!a ^ b", "(!a) ^ b"),
        ("!*r && **s", "(!(*r)) && (*(*s))"),
        ("r := a ^ b", "r := (a ^ b)"),
        ("*r := a", "*(r := a)"),
        ("*let x = r in x", "*(let x = r in x)"),
        ("let r = mkref a ^ b in r", "let r = mkref (a ^ b) in r"),
        ("if a then b else c ^ d", "if a then b else (c ^ d)"),
        ("if a { b } else { c } ^ d", "(if a { b } else { c }) ^ d"),
        ("if a ^ par { b }", "if (a ^ (par)) { b }"),
        ("if !par { b }", "if (!(par)) { b }"),
        ("measure[Z](a) via [l] ^ b", "(measure[Z](a) via [l]) ^ b"),
        ("let x=!a in x", "let x = !a in x"),
    ],
)
def test_grouping(text, bracketed):
    assert not parse(text).faults
    assert outline(parse(text)) == outline(parse(bracketed))


@pytest.mark.parametrize("padding", ["", LONG])
@pytest.mark.parametrize(
    ("text", "parses"),
    [
        ("(@let x = a in)", True),
        ("if a { @let x = a in } else { () }", True),
        ("if a then let y = a in @let x = a in", True),
        ("(if a then let y = a in @let x = a in); ()", True),
        ("if a then let y = a in @let x = a in else ()", False),
        ("let y = let z = a in @let x = a in in y", False),
        ("if @let x = a in { () }", False),
        ("if a then let y = a in @let x = a in; ()", False),
        ("if a then let y = a in @a; ^ a", False),
    ],
)
def test_a_let_needs_no_body_only_at_the_end_of_a_file_or_bracket(text, parses, padding):
    assert (not parse(text.replace("@", padding)).faults) == parses


def test_a_long_chain_is_no_nesting():
    chain = " ^ ".join(["!m && (m || m)"] * 3 * MAX_NESTING)
    text = f"arch grid(1, 1);\n\nlet m = true in\n{chain} == true\n"
    analysis = analyze(text)
    assert analysis.verdict == "safe"
    assert "Exclusive or" in hover(analysis, text.rindex("^")).markdown
    assert formatted(text) == text
    assert distribution(text) == {False: 1}


@pytest.mark.parametrize("opener", ["m ^ (", "!(m && "])
def test_brackets_within_chains_nest_up_to_the_limit(opener):
    def nested(depth):
        return analyze(f"let m = true in {opener * depth}m{')' * depth}", "1x1")

    deepest = nested(MAX_NESTING // (2 if opener == "m ^ (" else 3) - 2)
    assert deepest.verdict == "safe"
    assert hover(deepest, deepest.text.rindex("m")) is not None
    assert found_errors(nested(2 * MAX_NESTING)) == [(1, "limit")]


def test_bases_with_y_take_the_fast_path(monkeypatch):
    parse("let m = measure[Y,Z,Y](a, b, c) in")
    monkeypatch.setattr(StatementReader, "read", None)
    (statement,) = parse("let m = measure[Y,Y,X,Y](a, b, c, d) in").root.segments[0].statements
    assert [statement.words[slot] for slot in statement.shape.node.value.bases] == [*"YYXY"]
