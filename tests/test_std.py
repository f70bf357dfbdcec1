"""Each function of `std` is its gate, however its measurements fall."""

from random import Random

import numpy as np
import pytest

from qls.analysis.libraries import standard_library
from qls.reporting.suggestions import STANDARD_CALLS
from qls.runtime.machine import Machine
from qls.runtime.state import QuantumState
from support.programs import analyze
from support.running import every_outcome, is_same_state, program_of, random_state

EIGHTH = np.exp(0.25j * np.pi)
GATES = {
    "cx": np.eye(4)[[0, 1, 3, 2]],
    "cz": np.diag([1, 1, 1, -1]),
    "swap": np.eye(4)[[0, 2, 1, 3]],
    "ccx": np.eye(8)[[0, 1, 2, 3, 4, 5, 7, 6]],
    "t": np.diag([1, EIGHTH]),
    "tdg": np.diag([1, 1 / EIGHTH]),
    "sdg": np.diag([1, -1j]),
    "move": np.eye(2),
}
PLACES, SPARE = ["l8", "l10", "l12"], "l24"
BOTH = pytest.mark.parametrize("sides", ["", " with boundaries"])


def calling(name, sides, wrapper="{}"):
    count = len(GATES[name]).bit_length() - 1 if name in GATES else 1
    qubits, places = "abc"[:count], PLACES[:count]
    lets = "".join(f"let {q} = init({at}) in " for q, at in zip(qubits, places, strict=True))
    locations = ",".join(places + [SPARE] * (name not in ("sdg", "reset")))
    call = wrapper.format(f"{name}[{locations}]({', '.join(qubits)})")
    analysis = analyze(f"arch grid(7, 5){sides}; import std; {lets}{call}")
    assert analysis.verdict == "safe"
    return program_of(analysis), [int(at[1:]) for at in places]


class Prepared(QuantumState):
    """The first qubits that are allocated start in a given state, entangled with one more."""

    REFERENCE = -1

    def __init__(self, choose, vector, count):
        super().__init__(choose)
        self.vector, self.count, self.given, self.last = vector, count, [], None

    def allocate(self, qubit, is_magic):
        self.last = qubit
        if len(self.given) == self.count:
            return super().allocate(qubit, is_magic)
        self.given.append(qubit)
        if len(self.given) == self.count:
            self.prepare([*self.given, self.REFERENCE], self.vector.copy())

    def amplitudes_of(self, qubits):
        return self.amplitudes([*qubits, self.REFERENCE])


def test_these_are_all_of_them():
    assert set(standard_library().functions) == {*GATES, "reset"} == set(STANDARD_CALLS)


@BOTH
@pytest.mark.parametrize("name", [one for one in GATES if one != "ccx"])
def test_a_gadget_is_its_gate_for_every_outcome(name, sides):
    program, places = calling(name, sides)
    vector = random_state(Random(name), len(places) + 1)
    expected, total = np.kron(GATES[name], np.eye(2)) @ vector, 0
    for chance, _, state in every_outcome(program, lambda c: Prepared(c, vector, len(places))):
        qubits = [state.last] if name == "move" else state.given
        assert is_same_state(expected, state.amplitudes_of(qubits))
        total += chance
    assert total == pytest.approx(1)


@BOTH
def test_ccx_is_the_toffoli_gate(sides):
    """It has 2^32 outcomes, but measures only in calls, and each callee is exact for all of its."""
    assert "measure" not in standard_library().syntax.text.split("def ccx")[1].split("}")[0]
    program, _ = calling("ccx", sides)
    for seed in range(6):
        rng = Random(seed)
        vector = random_state(rng, 4)
        state = Prepared(lambda _, rng=rng: rng.random() < 0.5, vector, 3)
        Machine(program, state).run()
        expected = np.kron(GATES["ccx"], np.eye(2)) @ vector
        assert is_same_state(expected, state.amplitudes_of(state.given))


@BOTH
def test_reset_gives_zero_for_both_outcomes(sides):
    program, _ = calling("reset", sides)
    vector = random_state(Random(0), 2)
    runs = list(every_outcome(program, lambda choose: Prepared(choose, vector, 1)))
    assert len(runs) == 2
    for _, _, state in runs:
        assert np.allclose(state.amplitudes_of(state.given)[2:], 0)


def test_no_gate_turns_its_qubits_so_each_can_stand_in_a_loop():
    for name in {*GATES, "reset"} - {"move"}:
        calling(name, " with boundaries", "while true {{ {} }}")
