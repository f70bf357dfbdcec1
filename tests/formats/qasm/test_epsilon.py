"""The stated error is a true bound: the program's state is compared with Qiskit's matrix."""

import math
import re
from random import Random

import numpy as np
import pytest
from qiskit.quantum_info import Operator

from qls.formats.qasm.gates import gadgets, rotations
from support.qasm import VERSION_2, VERSION_3, imported, refusal, shots
from support.qiskit_reference import load, on_bell_pairs


def stated_error(program):
    return float(re.search(r"^// Total error: (?:at most )?([\d.e-]*\d)", program, re.MULTILINE)[1])


def errors(folder, header, gate, width, epsilon, definitions=""):
    """The true error, in operator norm at the best global phase, and the stated one."""
    program = imported(folder, on_bell_pairs(header, gate, width, definitions), epsilon=epsilon)
    ((_, state),) = shots(program, 1)
    size = 2**width
    ours = state()[: size * size].reshape(size, size).T * math.sqrt(size)
    qubits = ", ".join(f"q[{n}]" for n in range(width))
    exact = Operator(load(f"{header}{definitions} qreg q[{width}]; {gate} {qubits};")).data
    difference = exact.conj().T @ ours
    phases = np.angle(np.linalg.eigvals(difference / difference[0, 0]))
    return 2 * math.sin(np.ptp(phases) / 4), stated_error(program)


@pytest.mark.parametrize("epsilon", [0.3, 1e-2, 1e-5, 1e-10])
@pytest.mark.parametrize("angle", ["0.3", "-pi/8", "1000.5", "0.7854"])
def test_one_rotation_has_the_very_error_that_is_stated(tmp_path, angle, epsilon):
    true, stated = errors(tmp_path, VERSION_2, f"rz({angle})", 1, epsilon)
    assert true <= stated <= epsilon
    assert stated <= 1.011 * true + 2e-13


GATES = [
    *("rx(0.3):1", "ry(-2):1", "u3(1, 2, 3):1", "u2(0.1, 0.2):1", "u3(pi, 0.1, 0.7):1"),
    *("cp(pi/4):2", "crx(1):2", "cry(1):2", "crz(7):2", "cu(1, 2, 3, 4):2", "inv @ U(1, 2, 3):1"),
    *("ctrl(2) @ rz(0.3):3", "inv @ ctrl(2) @ p(0.3):3", "ctrl @ U(1, 2, 3):2"),
    *("pow(9) @ rz(0.1):1", "inv @ twice(0.2):2", "ctrl @ twice(0.2):3"),
    # Angles that pass for exact without the option.
    *("rz(1.5707963):1", "pow(20) @ rz(0.7853981634):1", "U(3.1415926536, 0.3, 0.3):1"),
]
TWICE = "gate twice(w) a, b { rx(w) a; cx a, b; rx(w) a; rz(3*w) b; gphase(w); }"


@pytest.mark.filterwarnings("ignore::DeprecationWarning:qiskit")
@pytest.mark.parametrize("case", GATES)
def test_the_total_is_a_bound(tmp_path, case):
    gate, width = case.split(":")
    true, stated = errors(tmp_path, VERSION_3, gate, int(width), 1e-3, TWICE)
    assert 0 < true <= stated <= 1e-3


def test_the_distance_of_any_sequence():
    random, root = Random(0), math.sqrt(0.5)
    matrices = {
        gadgets.H: np.array([[root, root], [root, -root]]),
        gadgets.X: np.array([[0, 1], [1, 0]]),
        gadgets.Z: np.diag([1, -1]),
        gadgets.S: np.diag([1, 1j]),
        gadgets.T: np.diag([1, root + root * 1j]),
    }
    for _ in range(100):
        gates, angle = random.choices(list(matrices), k=random.randrange(9)), random.uniform(-9, 9)
        product = np.diag([1, np.exp(-1j * angle)])
        for gate in reversed(gates):
            product = product @ matrices[gate]
        one, other = np.linalg.eigvals(product)
        expected = 2 * math.sin(abs(np.angle(one / other)) / 4)
        assert rotations.distance(gates, angle) == pytest.approx(expected, abs=1e-12)


def test_a_wrong_sequence_from_the_synthesiser_is_never_used(tmp_path, monkeypatch):
    monkeypatch.setattr(rotations, "_gridsynth", lambda *_: [gadgets.H])
    message = refusal(tmp_path, f"{VERSION_2}qreg q[1]; rz(0.3) q;", epsilon=0.01)
    assert "no sequence was found for `rz(0.3)`" in message


def test_an_exact_circuit_stays_as_it_is(tmp_path):
    circuit = f"{VERSION_2}qreg q[2]; rz({7 * math.pi / 4}) q[0]; cu3(pi, pi/2, 0) q[0], q[1];"
    lines = imported(tmp_path, circuit, epsilon=0.1).splitlines()
    lines.remove("// Total error: 0. No rotation had to be approximated.")
    assert lines == imported(tmp_path, circuit).splitlines()


def test_every_use_counts_and_a_loop_is_flagged(tmp_path):
    start = f"{VERSION_3}qubit[2] q; bit c; gate g a {{ rz(0.1) a; rz(0.2) a; }}"
    program = imported(tmp_path, f"{start} g q; g q; if (c) g q[0]; while (c) x q;", epsilon=0.1)
    assert "from 10 rotations" in program
    assert "one round" not in program
    looping = f"{start} def f(qubit a) {{ bit b; while (b) g a; }} f(q[0]);"
    assert "one round of each `while`" in imported(tmp_path, looping, epsilon=0.1)


def test_an_error_too_small_for_floats(tmp_path):
    circuit = f"{VERSION_2}qreg q[30]; rz(0.3) q;"
    least = re.search(r"must be (\S+) or more", refusal(tmp_path, circuit, epsilon=1e-12))[1]
    assert stated_error(imported(tmp_path, circuit, epsilon=float(least))) <= float(least)
