import re

import pytest

from qls.ide.completion.items import Kind
from qls.ide.completion.suggestions import completions
from support.programs import analyze, cursor

PAIR = "arch grid(3, 1);\nlet a = init(l0) in\nlet b = init(l2) in\n"


def expansions(marked):
    """The whole text after taking each snippet with its defaults, by label."""
    text, offset = cursor(marked)
    found = completions(analyze(text), offset)
    return {
        item.label: text[: found.start]
        + re.sub(r"\$\{\d:(.*?)\}", r"\1", item.snippet)
        + text[offset:]
        for item in found.items
        if item.kind is Kind.SNIPPET
    }


@pytest.mark.parametrize(
    ("line", "label", "result"),
    [
        ("mer$0", "merge", "let m = measure[Z,Z](a, b) in"),
        ("let p = mer$0", "merge", "let p = measure[Z,Z](a, b) in"),
        ("let p = mer$0 in p", "merge", "let p = measure[Z,Z](a, b) in p"),
        ("let p = mea$0 // why", "measure", "let p = measure[Z](b) in // why"),
        ("let p = mi$0", "minit", "let p = minit(l1) in"),
        ("if true { ini$0 }", "init", "if true { let q = init(l1) in }"),
        ("free a; mer$0", "merge", "free a; let m = measure[Z,Z](b, other) in"),
        ("if mer$0", "merge", "if measure[Z,Z](a, b)"),
        ("let p = true ^ mea$0", "measure", "let p = true ^ measure[Z](b)"),
        ("if true { () } else i$0", "if", "if true { () } else if m { () }"),
    ],
)
def test_a_snippet_adds_only_what_is_missing(line, label, result):
    for rest in ("", "\n()\n"):
        assert expansions(PAIR + line + rest)[label] == PAIR + result + rest


@pytest.mark.parametrize(
    "line",
    ["let i$0", "H(m$0", "let q = init(l1) i$0", "let q = ini$0(l1) in", "*mer$0", "// mer$0"],
)
def test_no_snippet_is_offered_where_it_cannot_stand(line):
    assert expansions(PAIR + line) == {}


def test_declarations_are_offered_only_before_the_main_expression():
    assert {"arch", "def"} <= expansions("$0").keys()
    assert {"arch", "def"} & expansions("arch grid(1, 1);\n$0").keys() == {"def"}
    assert not {"arch", "def"} & expansions(PAIR + "$0").keys()


@pytest.mark.parametrize("marked", ["$0", PAIR + "$0", PAIR + "if true {\n$0\n}"])
def test_every_snippet_parses(marked):
    found = expansions(marked)
    assert len(found) >= 7
    for text in found.values():
        analysis = analyze(re.sub(r" in(?=\n\}|\Z)", " in ()", text))
        assert "syntax" not in [one.code for one in analysis.diagnostics()], text


def test_a_finished_word_comes_first():
    text = PAIR + "let again = true in a"
    assert completions(analyze(text), len(text)).items[0].label == "a"
