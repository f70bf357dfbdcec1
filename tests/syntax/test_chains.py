"""A chain of `else if` has no limit on its length, and means what nested blocks do."""

import random
import sys

import pytest

from qls.analysis.cost import ProgramCost
from qls.analysis.document import Analyzer
from qls.arch.resolve import ArchResolver
from qls.fmt.formatter import formatted
from qls.ide.hover.lookup import hover
from qls.reporting.effects import EffectWriter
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


def test_the_cost_and_the_effect_of_a_chain_need_no_deep_stack():
    chain = " else ".join(["if m { let q = minit(x) in free q }"] * 600)
    program = analyze(f"[x] def f(m: bool) {{ {chain} }} ()", "1x1").program
    usual = sys.getrecursionlimit()
    sys.setrecursionlimit(300)
    try:
        cost = ProgramCost(program).functions["f"]
        effect = EffectWriter({}, None).text(program.functions["f"].commands, "x".format)
    finally:
        sys.setrecursionlimit(usual)
    assert (cost.magic_states, cost.magic_states_vary, cost.peak_qubits) == (1, True, 1)
    assert effect == "(alloc(x); free(x) ∨ " * 599 + "(alloc(x); free(x))?" + ")" * 599
