"""What PennyLane, Qiskit, pytket and Stim write."""

import operator
import re

import pytest
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, qasm2, qasm3
from qiskit.circuit.classical import expr, types

from support.qasm import VERSION_2, VERSION_3, imported, ones, refusal, shots
from support.qiskit_reference import agrees, branches, check, on_bell_pairs

HQSLIB = 'OPENQASM 2.0; include "hqslib1.inc"; '


def test_gphase_in_version_2(tmp_path):
    circuit = f"{VERSION_2}qreg q[2]; creg c[1]; h q[0]; %s cx q[0], q[1]; %s"
    phases = "gphase(-0.785) q[0]; gphase(0.3) q[0],q[1];", "gphase(0.7) ; if (c==0) gphase(1);"
    check(tmp_path, circuit % phases, meaning=circuit % ("", ""))
    check(tmp_path, on_bell_pairs(VERSION_2, "gphase(pi)", 1, "gate gphase(a) b { rx(a) b; }"))


@pytest.mark.parametrize(
    ("printed", "meant"),
    [
        ("rz(1.5707963)", "rz(pi/2)"),
        ("rx(-0.78539816)", "rx(-pi/4)"),
        ("ry(10.995574)", "ry(7*pi/2)"),
        ("u3(3.1415927, 2.3561945, 4.712389)", "u3(pi, 3*pi/4, 3*pi/2)"),
        ("rz(1.57079633)", "rz(pi/2)"),
    ],
)
def test_eight_digits(tmp_path, printed, meant):
    circuit, meaning = (on_bell_pairs(VERSION_2, gate, 1) for gate in (printed, meant))
    check(tmp_path, circuit, meaning=meaning)
    assert "is taken to be a multiple of pi/4" in imported(tmp_path, circuit)


@pytest.mark.parametrize("angle", ["1.570796", "1.5707964", "1.570796305", "1e-8", "pi/2+1e-8"])
def test_an_angle_that_is_only_near_stays_refused(tmp_path, angle):
    assert "`--epsilon" in refusal(tmp_path, f"{VERSION_2}qreg q[1]; rz({angle}) q;")


@pytest.mark.parametrize(
    "body",
    [
        "qreg e[0]; creg n[0]; h e; cx e, q[0]; reset e; measure e -> n; barrier e;",
        "creg n[0]; if (n == 0) x q[0];",
        "; h q[0];; gate g a { h a; }; g q[1];",
        "gate g(a,) b, c, { rx(a,) b; cx b, c,; } g(pi,) q[0], q[1],;",
        "gate g() a { h() a; } g() q; barrier;",
        "rx(1e0*pi) q[0]; ry(.5*pi) q[1]; rz(+pi) q[0]; rx(2.*pi) q[1];",
        "include 'qelib1.inc'; h q;",
    ],
)
def test_slips_that_qiskit_forgives(tmp_path, body):
    header = "OPENQASM 2.0; " if "include" in body else VERSION_2
    check(tmp_path, f"{header}qreg q[2]; {body}")


def test_version_2_without_its_first_line(tmp_path):
    check(tmp_path, 'include "qelib1.inc"; qreg input[1]; rx(1/2*pi) input; rz(pi/2^2) input;')


@pytest.mark.parametrize(
    ("gate", "meant", "width"),
    [
        ("Rz(0.25*pi)", "t", 1),
        ("U1q(0.5*pi, 0)", "rx(pi/2)", 1),
        ("U1q(0.25*pi, 0.5*pi)", "ry(pi/4)", 1),
        ("ZZ", "rzz(pi/2)", 2),
        ("RZZ(pi/2^2)", "rzz(pi/4)", 2),
    ],
)
def test_hqslib1(tmp_path, gate, meant, width):
    meaning = on_bell_pairs(VERSION_2, meant, width)
    check(tmp_path, on_bell_pairs(HQSLIB, gate, width), meaning=meaning)


def test_hqslib1_has_assignments_and_directives(tmp_path):
    body = """qreg q[2]; creg a[3]; creg b[3]; a = 5; b = (a ^ 3); a[1] = b[1] ^ b[0];
        sleep(0.1) q[0]; order2 q[0], q[1]; if (b >= 6) x q[0]; measure q[0] -> b[0];"""
    assert ones(tmp_path, HQSLIB.replace("1.inc", "1_dev.inc") + body) == "a_0 a_1 a_2 b_0 b_1 b_2"


def test_a_copy_of_hqslib1_beside_the_circuit(tmp_path):
    circuit = f"{HQSLIB}qreg q[1]; creg c[1]; U1q(pi, 0) q; measure q -> c;"
    (tmp_path / "hqslib1.inc").write_text("opaque U1q(theta, phi) q;")
    assert ones(tmp_path, circuit) == "c_0"
    (tmp_path / "hqslib1.inc").write_text("gate U1q(theta, phi) q { }")
    assert ones(tmp_path, circuit) == ""


STIM = """
def mx(qubit q0) -> bit { bit b; h q0; measure q0 -> b; h q0; return b; }
def mxx(qubit q0, qubit q1) -> bit { bit b; cx q0, q1; b = mx(q0); cx q0, q1; return b; }
def rx(qubit q0) { reset q0; h q0; }
"""


def test_stims_subroutines(tmp_path):
    start = f"{VERSION_3}qreg q[3]; creg rec[2]; h q; t q; cx q[0], q[2];"
    calls = "rec[0] = mxx(q[0], q[1]); rx(q[2]); rx(pi/2) q[2]; rec[1] = mx(q[1]) ^ 1;"
    meaning = """cx q[0], q[1]; h q[0]; rec[0] = measure q[0]; h q[0]; cx q[0], q[1];
        reset q[2]; h q[2]; rx(pi/2) q[2]; h q[1]; x q[1]; rec[1] = measure q[1]; x q[1]; h q[1];"""
    check(tmp_path, start + STIM + calls, count=12, meaning=start + meaning)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("def f(qubit[2] a) -> bit[2] { x a[1]; return measure a; } c[1:2] = f(q[2:3]);", "c_2"),
        ("def f(qubit[4] a, int n, float w) { rx(w) a[n]; } f(q, 2, pi); c = measure q;", "c_2"),
        ("def f(bit[2] a) -> bit { a[0] = !a[0]; return a[0]; } c[3] = f(c[0:1]);", "c_3"),
        ('def f(bit[2] a) -> bit { return a[1]; } c[0] = f("10"); c[1] = f("01");', "c_0"),
        ("def f(bit a) -> bit { if (a) return 0; else return 1; } c[0] = f(c[0]);", "c_0"),
        ("def f() -> bit { bit b; b = !b; return b; } c[0] = f(); c[1] = f();", "c_0 c_1"),
        ("def f() -> bit { return 1; } c[0] = 1; c[0] ^= f();", "f_result"),
        ("def f() -> bit { return 1; } bit b = f(); if (f()) c[2] = b;", "c_2 b f_result"),
        ("def f(qubit a) -> bit { h a; return measure a; } while (f(q[0])) { }", ""),
        (
            "def f(qubit[4] a) { x a[:2]; c3x a[0], a[1], a[2], a[3]; } f(q); c[0] = measure q[3];",
            "c_0",
        ),
        ("int n; n = 2; switch (n) { case 1, 2 { c = 1; } default { c = 2; } }", "c_0 n_1"),
        ("switch (2) { case 1 { x q[9]; } case 2 { c = 4; } default { c = 2; } }", "c_2"),
        ("switch (c) { case 0 { c = 1; } case 1 { c = 2; } }", "c_0"),
        ("c = 15; int n = c; if (n + 1 == 16 && n - 16 < 0) c = 0; n = 2;", "n_1"),
        ("uint[2] n; for int i in [0:4] n += 1;", "n_0"),
        ("int[3] n; n = -2; if (n + 5 == 3 && n >> 1 == -1 && n < c) c = 1;", "c_0 n_1 n_2"),
        ("c = 3; c <<= 1; c[0:1] = c[1:2];", "c_0 c_1 c_2"),
    ],
)
def test_subroutines_and_variables(tmp_path, body, expected):
    assert ones(tmp_path, f"{VERSION_3}qubit[4] q; bit[4] c; {body}") == expected


def test_qiskits_switch(tmp_path):
    q, c, r = QuantumRegister(3, "q"), ClassicalRegister(3, "c"), ClassicalRegister(3, "r")
    circuit = QuantumCircuit(q, c, r)
    circuit.h(q)
    circuit.measure(q, c)
    circuit.reset(q)
    with circuit.switch(expr.bit_xor(c, 1)) as case:
        with case(0, 5):
            circuit.x(0)
        with case(2):
            circuit.x(1)
        with case(case.DEFAULT):
            circuit.x(2)
    circuit.measure(q, r)
    seen = {
        (value(b, "c"), value(b, "r"))
        for b, _ in shots(imported(tmp_path, qasm3.dumps(circuit)), 50)
    }
    assert seen == {(n, {0: 1, 5: 1, 2: 2}.get(n ^ 1, 4)) for n in range(8)}


def value(bits, register):
    return sum(
        is_set << int(name[2:]) for name, is_set in bits.items() if name[:2] == f"{register}_"
    )


ORDERS = {"less": "lt", "less_equal": "le", "greater": "gt", "greater_equal": "ge"}
EXPRESSIONS = {
    **{
        name: (getattr(expr, name), getattr(operator, sign))
        for name, sign in (ORDERS | {"equal": "eq", "not_equal": "ne"}).items()
    },
    "and": (expr.bit_and, operator.and_),
    "or": (expr.bit_or, operator.or_),
    "xor": (expr.bit_xor, operator.xor),
    "add": (expr.add, lambda c, d: (c + d) % 8),
    "sub": (expr.sub, lambda c, d: (c - d) % 8),
    "mul": (expr.mul, lambda c, d: c * d % 8),
    "left": (expr.shift_left, lambda c, d: (c << d) % 8),
    "right": (expr.shift_right, operator.rshift),
    "index": (expr.index, lambda c, d: c >> d & 1),
    "logic": (lambda c, d: expr.logic_and(c, expr.logic_not(d)), lambda c, d: bool(c and not d)),
    "not": (lambda c, d: expr.less(expr.bit_not(c), 3), lambda c, d: 7 - c < 3),
    "mask": (lambda c, d: expr.equal(expr.bit_and(c, 5), 4), lambda c, d: c & 5 == 4),
    "bit": (lambda c, d: expr.index(expr.bit_or(c, d), 1), lambda c, d: (c | d) >> 1 & 1),
    "cast": (lambda c, d: expr.cast(c, types.Uint(2)), lambda c, d: c % 4),
}


@pytest.mark.parametrize("name", EXPRESSIONS)
def test_qiskits_expressions_on_registers(tmp_path, name):
    build, meaning = EXPRESSIONS[name]
    c, d = ClassicalRegister(3, "c"), ClassicalRegister(3, "d")
    circuit = QuantumCircuit(QuantumRegister(1, "q"), c, d)
    circuit.add_var("v", build(c, d))
    text = re.search(r"^v = (.*);", qasm3.dumps(circuit), re.MULTILINE)[1]
    rounds = f"for uint n in [0:63] {{ c = n % 8; d = n / 8; r[3 * n:3 * n + 2] = {text}; }}"
    program = imported(tmp_path, f"{VERSION_3}qubit q; bit[3] c; bit[3] d; bit[192] r; {rounds}")
    ((bits, _),) = shots(program, 1)
    assert value(bits, "r") == sum(meaning(n % 8, n // 8) << 3 * n for n in range(64))


@pytest.mark.parametrize(("exporter", "controls"), [(qasm2, 3), (qasm3, 4), (qasm2, 5)])
def test_qiskits_mcx_is_exact(tmp_path, exporter, controls):
    circuit = QuantumCircuit(controls + 1)
    circuit.h(range(controls))
    circuit.t(range(controls))
    circuit.mcx(list(range(controls)), controls, ctrl_state=5)
    assert agrees(imported(tmp_path, exporter.dumps(circuit)), branches(circuit), 1)


def test_a_gate_is_not_taken_for_mcx_by_its_name(tmp_path):
    circuit = QuantumCircuit(4)
    circuit.mcx([0, 1, 2], 3)
    text = qasm2.dumps(circuit).replace("p(pi/8) q0;", "p(pi/8 + 1e-9) q0;")
    assert "1e-9" in text
    assert "not a multiple of pi/4" in refusal(tmp_path, text)
