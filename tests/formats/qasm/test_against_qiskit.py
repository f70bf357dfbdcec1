"""The gates, their modifiers and random circuits mean what they do in Qiskit."""

import json
import math
import re
from collections import Counter
from random import Random

import numpy as np
import pytest
from qiskit.circuit import library
from qiskit.quantum_info import Operator

from qls.cli.main import main
from qls.formats.qasm.gates.standard import ALIASES, STANDARD_GATES
from support.paths import DATA, needs_data
from support.qasm import VERSION_2, VERSION_3, imported
from support.qiskit_reference import agrees, branches, check, load, on_bell_pairs


def with_angles(name, random):
    """A controlled rotation halves its angles."""
    gate = STANDARD_GATES[ALIASES.get(name, name)]
    unit = "pi/2" if name[0] == "c" else "pi/4"
    angles = [f"{random.randint(-9, 9)}*{unit}" for _ in range(gate.angle_count)]
    if name == "u0":
        angles = ["2"]
    return f"{name}({', '.join(angles)})" if angles else name, gate.qubit_count


@pytest.mark.parametrize("name", [*STANDARD_GATES, *ALIASES])
def test_standard_gate(tmp_path, name):
    random = Random(name)
    header = VERSION_3 if name in ("phase", "cphase") else VERSION_2
    for gate, width in sorted({with_angles(name, random) for _ in range(8)}):
        check(tmp_path, on_bell_pairs(header, gate, width), count=2)


@pytest.mark.parametrize(
    "gate", ["u3(0, 0.3, pi/4-0.3)", "u3(pi, 0.3, 0.3)", "u3(-3*pi, 1, 1+pi/4)"]
)
def test_angles_that_cancel(tmp_path, gate):
    check(tmp_path, on_bell_pairs(VERSION_2, gate, 1))


MODIFIED = [
    *(
        f"ctrl @ {gate}:2"
        for gate in [
            "x",
            "y",
            "z",
            "h",
            "s",
            "sdg",
            "sx",
            "p(pi/2)",
            "u1(pi)",
            "rx(pi)",
            "ry(pi/2)",
        ]
    ),
    *(
        f"inv @ {gate}:1"
        for gate in ["s", "sdg", "t", "tdg", "sx", "y", "rx(pi/4)", "U(pi/4,pi/2,3*pi/4)"]
    ),
    *("ctrl @ rz(2*pi):2", "inv @ ctrl @ sx:2", "inv @ cry(pi/2):2", "inv @ ctrl @ s:2"),
    *("ctrl(2) @ x:3", "ctrl @ cz:3", "ctrl @ swap:3", "negctrl @ ctrl @ x:3", "negctrl(2) @ z:3"),
    *("ctrl(3) @ x:4", "ctrl(2) @ cz:4", "negctrl(2) @ ccx:5", "ctrl(2) @ h:3", "ctrl @ cswap:4"),
    *("ctrl @ t:2", "inv @ ctrl(2) @ tdg:3", "ctrl(2) @ p(3*pi/4):3", "inv @ ctrl @ cry(pi/2):3"),
    *(
        "ctrl @ U(pi, 0, pi):2",
        "ctrl(2) @ U(pi/2, pi, pi/2):3",
        "ctrl(2) @ rz(pi):3",
        "ctrl @ id:2",
    ),
    *("ctrl @ u2(0, pi):2", "ctrl @ u3(pi, pi/2, pi):2"),
    *("ctrl(2) @ mine(pi/2):4", "inv @ ctrl(2) @ sx:3"),
    *("pow(3) @ t:1", "pow(-3) @ t:1", "pow(0) @ h:1", "inv @ pow(2) @ inv @ t:1"),
    *("inv @ mine(pi/4):2", "ctrl @ mine(pi/2):3", "negctrl @ inv @ outer:3", "pow(2) @ outer:2"),
]
DEFINITIONS = """
gate mine(angle_) a, b { h a; rz(angle_) b; negctrl @ x a, b; s a; gphase(pi/4); }
gate outer a, b { inv @ mine(pi/2) b, a; y a; }
"""


@pytest.mark.filterwarnings("ignore::DeprecationWarning:qiskit")
@pytest.mark.parametrize("case", MODIFIED)
def test_modifiers(tmp_path, case):
    gate, width = case.split(":")
    check(tmp_path, on_bell_pairs(VERSION_3, gate, int(width), DEFINITIONS), count=2)


@pytest.mark.parametrize("case", ["c3x:4", "c4x:5", "c3sqrtx:4"])
def test_many_controls(tmp_path, case):
    gate, width = case.split(":")
    check(tmp_path, on_bell_pairs(VERSION_2, gate, int(width)), count=1)


@pytest.mark.parametrize(
    ("name", "gate"),
    [
        ("sxdg", library.SXdgGate()),
        ("rzz(pi/2)", library.RZZGate(math.pi / 2)),
        ("rxx(pi)", library.RXXGate(math.pi)),
        ("inv @ cu(pi, 0, pi, pi/4)", library.CUGate(math.pi, 0, math.pi, math.pi / 4).inverse()),
        ("rccx", library.RCCXGate()),
        ("rc3x", library.RC3XGate()),
    ],
)
def test_a_control_against_the_gates_matrix(tmp_path, name, gate):
    width = gate.num_qubits + 1
    reference = load(on_bell_pairs(VERSION_2, "barrier", width))
    controlled = np.kron(np.eye(2 ** (width - 1)), np.diag([1, 0]))
    reference.unitary(controlled + np.kron(Operator(gate).data, np.diag([0, 1])), range(width))
    program = imported(tmp_path, on_bell_pairs(VERSION_3, f"ctrl @ {name}", width))
    assert agrees(program, branches(reference), 1)


COMMON = [
    "x",
    "y",
    "z",
    "h",
    "h",
    "h",
    "s",
    "sdg",
    "t",
    "t",
    "tdg",
    "sx",
    "rx",
    "ry",
    "rz",
    "u3",
    "cx",
    "cx",
    "cz",
    "cy",
    "ch",
    "swap",
    "ccx",
    "cswap",
    "crz",
    "cp",
]


def random_circuit(seed):
    random = Random(seed)
    is_new = seed % 2
    qubits = ["q[0]", "q[1]", "r[0]", "r[1]"]

    def gate(operands, customs=()):
        name, width = with_angles(random.choice(COMMON), random)
        if customs and random.random() < 0.2:
            name, width = random.choice(customs), 3
            name = f"{'inv @ ' * is_new * random.randint(0, 1)}{name}({random.randint(-4, 4)}*pi/4)"
        return f"{name} {', '.join(random.sample(operands, width))};"

    def operation():
        qubit, bit = random.choice(qubits), f"c[{random.randrange(3)}]"
        rare = [f"measure {qubit} -> {bit};"] * 3 + [f"reset {qubit};", "h r;", "cx q, r;"]
        return random.choice(rare) if random.random() < 0.25 else gate(qubits, ["f", "g"])

    def conditional():
        if not is_new:
            return f"if (c == {random.randrange(4)}) {gate(qubits, ['f', 'g'])}"
        test = random.choice([f"c == {random.randrange(4)}", "c[0]", "!c[1]", "c[2] == false"])
        return f"if ({test}) {{ {operation()} {operation()} }} else {{ {operation()} }}"

    lines = [VERSION_3 if is_new else VERSION_2]
    for name, customs in ("f", []), ("g", ["f"]):
        body = " ".join(gate(["i", "j", "k"], customs) for _ in range(3))
        lines.append(f"gate {name}(w) i, j, k {{ rx(-w) j; {body} }}")
    lines.append("qreg q[2]; qreg r[2]; creg c[3]; h q; t q; ry(pi/4) r;")
    lines += [conditional() if random.random() < 0.25 else operation() for _ in range(14)]
    return "\n".join(lines)


@pytest.mark.parametrize("seed", range(30))
def test_random_circuit_ends_in_the_same_state(tmp_path, seed):
    check(tmp_path, random_circuit(seed))


@pytest.mark.parametrize("seed", range(100, 104))
def test_qls_run_gives_the_same_distribution(tmp_path, capsys, seed):
    circuit, count = random_circuit(seed) + "measure q[0] -> c[0]; measure r[1] -> c[1];", 150
    expected = Counter()
    for bits, state in branches(load(circuit)):
        expected[tuple(sorted(bits.items()))] += np.linalg.norm(state) ** 2
    imported(tmp_path, circuit)
    options = ["--shots", str(count), "--seed", "1", "--format", "json"]
    assert main(["run", str(tmp_path / "circuit.qls"), *options]) == 0
    results = json.loads(capsys.readouterr().out)["results"]
    seen = Counter({tuple(sorted(one["refs"].items())): one["count"] for one in results})
    assert set(seen) <= set(expected)
    for bits, chance in expected.items():
        deviation = math.sqrt(count * chance * abs(1 - chance))
        assert abs(seen[bits] - count * chance) <= 3.5 * deviation + 1


def test_the_comparison_notices_any_wrong_correction(tmp_path):
    circuit = on_bell_pairs(VERSION_2, "t q[0]; cx", 2) + "qreg e[1]; h e; reset e;"
    program, ends = imported(tmp_path, circuit), branches(load(circuit))
    assert agrees(program, ends, 20)
    corrections = list(re.finditer(r"(?<=\{ )([XZS])\((\w+)\)(?= \})", program))
    assert len(corrections) == 6
    for found in corrections:
        gate, qubit = found.groups()
        others = [f"{other}({qubit})" for other in "XZS" if other != gate]
        inverse = [f"S({qubit}); Z({qubit})"] if gate == "S" else []
        for wrong in ["()", *others, *inverse]:
            mutant = program[: found.start()] + wrong + program[found.end() :]
            assert not agrees(mutant, ends, 20), (found[0], wrong)


@needs_data
@pytest.mark.parametrize(
    "name", ["adder_n4", "adder_n10", "cc_n12", "qec_sm_n5", "teleportation_n3", "toffoli_n3"]
)
def test_sample(tmp_path, name):
    check(tmp_path, (DATA / "qasm" / f"{name}.qasm").read_text(encoding="utf-8"))
