"""A chain of `else if` has no limit on its length, and means what nested blocks do."""

import random

import pytest

from qls.analysis.document import Analyzer
from qls.arch.resolve import ArchResolver
from qls.fmt.formatter import formatted
from qls.ide.hover.lookup import hover
from support.programs import analyze, found_errors

START = (
    "arch grid(3, 1);\nlet a = init(l0) in let b = init(l2) in let m = measure[Z](a) in\n"
    "let c = init(l1) in\n"
)
MERGE = "let n = measure[Z,Z](a, b) in ()"


@pytest.mark.parametrize(
    ("link", "end"), [("if m {{ {} }}\nelse ", "{ () }"), ("if m then ({})\nelse ", "()")]
)
def test_a_long_chain_is_checked_and_formatted(link, end):
    text = START + "".join(map(link.format, ["H(a)"] * 1200 + [MERGE])) + end
    analysis = analyze(text)
    assert found_errors(analysis) == [(1204, "unreachable-merge")]
    assert hover(analysis, text.rindex("if m")) is not None
    assert formatted(text, analysis.syntax).count("else if") == 1200


def test_a_chain_is_typed_as_nested_blocks_are():
    conditions = ["m", "m", "(free c; m)", "(let k = measure[Z](b) in k)", "a"]
    arms = ["()", "()", "H(a)", "free c", "free b", MERGE, "true", "let d = c in free d"]
    rng = random.Random(0)
    analyzer, resolver, verdicts = Analyzer(), ArchResolver(), set()
    for _ in range(150):
        usual = rng.choice(arms)
        links = [
            f"if {rng.choice(conditions)} {{ {rng.choice([usual, usual, rng.choice(arms)])} }}\n"
            for _ in range(rng.randint(2, 4))
        ]
        end = f"else {{ {usual} }}", f";\nH(c);\n{MERGE}"
        chain = analyzer.analyze(START + "else ".join(links) + "".join(end), resolver)
        nested = analyze(START + "else { ".join(links) + ("}" * (len(links) - 1)).join(end))
        assert sorted(found_errors(chain)) == sorted(found_errors(nested)), chain.text
        verdicts.add(chain.verdict)
    assert len(verdicts) > 1
