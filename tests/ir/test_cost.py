import random

import pytest

from qls.analysis.cost import ProgramCost
from qls.analysis.document import Analyzer
from qls.arch.resolve import ArchResolver
from qls.ir.cost import Tallies
from qls.reporting.effects import EffectWriter
from support.programs import analyze

START = "arch grid(4, 4)\n{}\nlet a = init(l0) in let b = init(l1) in let c = init(l2) in\n"
MERGE = "(let m = measure[Z,Z](a, b) in ())"
PARAMETERS = "[x, y] def {}(a: qbit(x), b: qbit(y))"


def cost(body, functions=""):
    return analyze(START.format(functions) + body).cost()


def magic(location):
    return f"(let t = minit({location}) in free t)"


@pytest.mark.parametrize(
    ("body", "steps", "merges", "magic_states", "peak"),
    [
        ("H(a); X(a); let m = measure[Z](a) via [l4] in m", 0, 0, 0, 3),
        (f"{MERGE}; S(a); rotate[l4](a)", 6, 1, 0, 3),
        (f"free c; {magic('l2')}; {magic('l3')}", 0, 0, 2, 3),
        (f"if true {{ {MERGE}; {MERGE} }} else {{ rotate[l4](a); {magic('l3')} }}", 3, 2, 1, 4),
        (f"par {{ ({MERGE}; {MERGE}; {MERGE}); S(c) }}; S(a)", 5, 3, 0, 3),
        (f"par {{ {magic('l3')}; {magic('l4')}; free c }}; {magic('l2')}", 0, 0, 3, 5),
        (f"par {{ {MERGE}; par {{ S(c); {magic('l3')} }} }}", 2, 1, 1, 4),
    ],
)
def test_the_rules(body, steps, merges, magic_states, peak):
    found = cost(body)
    counts = found.steps, found.merges, found.magic_states, found.peak_qubits, found.volume
    assert counts == (steps, merges, magic_states, peak, 16 * steps)


def test_a_qubit_that_is_measured_in_y_counts_once():
    start = "arch grid(3, 3) with boundaries let a = init(l0) in let b = init(l8) in "
    assert analyze(start + "measure[Y](a) via [l1, l4, l3]").cost().merges == 0
    assert analyze(start + "measure[Y,Y](a, b)").cost().merges == 1


def test_each_of_some_recursive_functions_counts_once():
    functions = "\n".join(
        f"{PARAMETERS.format(name)} {{ {work}; if true {{ {other}[x, y](a, b) }} }}"
        for name, work, other in [("f", MERGE, "g"), ("g", "S(a)", "h"), ("h", MERGE, "f")]
    )
    for name in "fgh":
        found = cost(f"{name}[l0, l1](a, b)", functions)
        assert (found.steps, found.merges, found.has_recursion) == (4, 2, True)


def test_calls_are_not_expanded():
    levels = [f"{PARAMETERS.format('f0')} {{ {MERGE} }}"] + [
        f"{PARAMETERS.format(f'f{n + 1}')} {{ f{n}[x, y](a, b); f{n}[x, y](a, b) }}"
        for n in range(100)
    ]
    assert cost("f100[l0, l1](a, b)", "\n".join(levels)).merges == 2**100


@pytest.mark.parametrize("most", [None, 3])
def test_the_time_that_s_takes_is_no_part_of_an_effect(most):
    text = START.format("") + "S(a); if true { S(b) }; while true { S(c) }; par { S(a); S(b) }"
    program = analyze(text).program
    effect = EffectWriter({}, most).text(program.commands, program.locations.name)
    assert effect == "alloc(l0); alloc(l1); alloc(l2)"


def test_edits_give_the_cost_of_a_fresh_count_and_count_little():
    choose = random.Random(1).choice
    steps = [MERGE, "S(a)", magic("l3"), "f[l0, l1](a, b)", f"if true {{ {MERGE} }}"]
    lines, body = [choose(steps) for _ in range(600)], MERGE
    analyzer, resolver = Analyzer(), ArchResolver(None, None)
    for edit in range(7):
        edits_function = edit % 3 == 0
        if edits_function:
            body += "; S(b)"
        else:
            lines[choose(range(600))] = "rotate[l4](a)"
        text = START.format(f"{PARAMETERS.format('f')} {{ {body} }}") + ";\n".join(lines)
        analysis, counted_runs = analyzer.analyze(text, resolver), []
        functions = ProgramCost(analysis.program).functions
        tally = Tallies(functions, lambda runs=counted_runs: runs.append(1)).of(
            analysis.program.commands
        )
        assert tally.cost(16) == analyze(text).cost()
        assert len(counted_runs) > 5 if edits_function else len(counted_runs) <= 3
