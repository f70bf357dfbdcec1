"""Each example gets just the errors that it is meant to, and does what its comments say."""

import math
import random
from itertools import combinations

import numpy as np
import pytest

from qls.runtime.halts import Halt
from qls.runtime.machine import Machine
from qls.runtime.shots import sample
from qls.runtime.state import QuantumState, born_rule
from support.paths import EXAMPLES
from support.programs import analyze, found_errors
from support.running import every_outcome, is_same_state, load, program_of, random_state

PATHS = sorted(EXAMPLES.glob("*.qls"))
FAILING_LINES = {"blocked": [6], "boundaries": [14], "crossing": [16, 24]}
CX = np.eye(4)[[0, 1, 3, 2]]
T = np.diag([1, np.exp(1j * np.pi / 4)])
RARE = math.sin(math.pi / 8) ** 2


def text_of(name):
    return (EXAMPLES / f"{name}.qls").read_text(encoding="utf-8")


def example(name):
    return load(text_of(name), path=EXAMPLES / f"{name}.qls")


def with_main(name, main):
    """The example's functions, with another main expression."""
    return load(text_of(name).rpartition("\n}\n")[0] + "\n}\n" + main)


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_example_checks_and_runs_as_it_is_meant_to(path):
    analysis = analyze(text_of(path.stem), path=path)
    errors = [(line, "unreachable-merge") for line in FAILING_LINES.get(path.stem, [])]
    assert "//~" not in analysis.text
    assert found_errors(analysis) == errors
    assert found_errors(analysis, "warning") == []
    assert analysis.verdict == ("unsafe" if errors else "safe")
    program, stuck = program_of(analysis), []
    try:
        sample(program, 5, seed=0)
    except Halt as halt:
        stuck = [(analysis.lines.position(program.span(halt.site)[0])[0] + 1, halt.code)]
    assert stuck == errors[:1]


def test_readme_lists_every_example():
    readme = (EXAMPLES / "README.md").read_text(encoding="utf-8")
    assert [path.name for path in PATHS if f"({path.name})" not in readme] == []


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize(
    ("name", "call", "matrix", "outcome_count"),
    [
        ("cx", "cx[l0, l2, l1](a, b)", CX, 8),
        ("cx", "cx[l2, l0, l1](b, a)", np.eye(4)[[0, 3, 2, 1]], 8),
        ("t_gate", "t[l0, l1](a)", np.kron(T, np.eye(2)), 4),
    ],
    ids=["cx", "cx reversed", "t"],
)
def test_gate_is_right_for_every_outcome(name, call, matrix, outcome_count, seed):
    """The qubits start out entangled with one that the program cannot see, called -1."""
    given = random_state(random.Random(seed), 3)

    class Loaded(QuantumState):
        def allocate(self, qubit, is_magic):
            if qubit == 0:
                self.prepare([0, 2, -1], given)
            elif qubit == 1:
                super().allocate(qubit, is_magic)

    program = with_main(name, f"let a = init(l0) in let b = init(l2) in {call}")
    states = [state.amplitudes([0, 2, -1]) for _, _, state in every_outcome(program, Loaded)]
    assert len(states) == outcome_count
    assert all(is_same_state(state, np.kron(matrix, np.eye(2)) @ given) for state in states)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("route", {(False,): 1}),
        ("cx", {(None, False, False): 0.5, (None, True, True): 0.5}),
        ("t_gate", {(False,): 1 - RARE, (True,): RARE}),
        ("many_qubits", {(None, False, False, False): 0.5, (None, True, True, True): 0.5}),
        ("via", {(None, False, False): 0.5, (None, True, True): 0.5}),
        ("imports", {(False,): 1}),
        ("rotate", {(False,): 1}),
        ("layout", {(False,): 0.5, (True,): 0.5}),
    ],
)
def test_exact_distribution(name, expected):
    found = {}
    for probability, outcome, _ in every_outcome(example(name)):
        key = (outcome.value, *dict(outcome.refs).values())
        found[key] = found.get(key, 0) + probability
    assert found == pytest.approx(expected)


def test_toffoli_works_out_the_and():
    assert {outcome.value for outcome in sample(example("toffoli"), 20, seed=0)} == {True}


def test_recursion_keeps_the_state():
    assert {outcome.value for outcome in sample(example("recursion"), 100, seed=0)} == {True}


def test_repeat_until_success_always_ends_in_the_magic_state():
    program = load(text_of("repeat_until_success").partition("\nS(q);")[0] + "\n()")
    for seed in range(30):
        state = QuantumState(born_rule(random.Random(seed)))
        Machine(program, state).run()
        assert is_same_state(state.amplitudes([0]), T @ [math.sqrt(0.5), math.sqrt(0.5)])


class FaultyFactory(QuantumState):
    """Gives a Z error to the magic states with these numbers, and to no other."""

    def __init__(self, faults):
        super().__init__(born_rule(random.Random(repr(faults))))
        self.faults = faults
        self.made = 0

    def allocate(self, qubit, is_magic):
        super().allocate(qubit, is_magic)
        if is_magic and self.made in self.faults:
            self.apply("Z", qubit)
        self.made += is_magic


@pytest.mark.parametrize(("fault_count", "undetected"), [(0, 0), (1, 0), (2, 0), (3, 35)])
def test_distillation_catches_any_two_faults(fault_count, undetected):
    text = text_of("distillation").replace("fault[spare]() in", "false in")
    program = load(text.partition("\nlet raw")[0] + "distil[l0, l1, l2, l3, l4, l12]()")
    magic = T @ [math.sqrt(0.5), math.sqrt(0.5)]
    faulty_outputs = 0
    for faults in combinations(range(15), fault_count):
        state = FaultyFactory(faults)
        Machine(program, state).run()
        is_good = is_same_state(state.amplitudes([0]), magic)
        faulty_outputs += not is_good
        assert state.made == (30 if faults and is_good else 15)
    assert faulty_outputs == undetected


def test_distillation_lowers_the_fault_rate_when_run():
    shots = [dict(outcome.refs) for outcome in sample(example("distillation"), 200, 1).elements()]
    raw = sum(shot["raw_is_faulty"] for shot in shots)
    distilled = sum(shot["distilled_is_faulty"] for shot in shots)
    assert 6 <= raw <= 22
    assert distilled < raw / 3


def test_parallel_makes_two_bell_pairs():
    outcomes = {outcome.unused for _, outcome, _ in every_outcome(example("parallel"))}
    assert outcomes == {(("ab_differ", False), ("cd_differ", False))}
