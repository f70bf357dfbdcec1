import pytest

from qls.formats.qasm.reading import statements as qasm_statements
from support.paths import DATA, needs_data
from support.qasm import VERSION_2, VERSION_3, imported, refusal

DECLARATIONS = "qreg q[3]; qreg r[2]; creg c[3];\n"


def check(folder, header, statement, words):
    problem, hint = refusal(folder, f"{header}{DECLARATIONS}{statement}\n").split("\n")
    assert problem.startswith("circuit.qasm, line 2: ")
    assert hint.startswith("  help: ")
    assert words in problem + hint


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("rz(pi/8) q[0];", "`rz(pi/8)` rotates by an angle that is not a multiple of pi/4"),
        ("rz(0.785398) q[0];", "if 0.785398 stands for pi/4, write it with `pi`"),
        ("rz(pi/2^28) q[0];", "not a multiple of pi/4"),
        ("u3(pi/2, 0.1, 0) q[0];", "`u3(pi/2, 0.1, 0)`"),
        ("cu1(pi/4) q[0], q[1];", "`cu1(pi/4)` needs a rotation by pi/8"),
        ("if (c == 9) rz(0.1) q[0];", "`rz(0.1)`"),
        ("rz(1e300) q[0];", "too large"),
        ("rz(1e999 - 1e999) q[0];", "too large"),
        ("rz(1/0) q[0];", "has no value"),
        ("rz(sqrt(-1)) q[0];", "has no value"),
        ("rz(9^9^9) q[0];", "has no value"),
        ("rz(theta) q[0];", "`theta` is not defined"),
        ("rz(c) q[0];", "before the circuit runs"),
        ("rz q[0];", "`rz` takes 1 angle here, not 0"),
        ("cx q[0];", "`cx` takes 2 qubits here, not 1"),
        ("H q[0];", "did you mean `h`?"),
        ("opaque magic a; magic q[0];", "`magic` is opaque"),
        ("opaque magic a x q[0];", "syntax error"),
        ("gate g a { g a; } g q[0];", "the gate `g` is not defined"),
        ("gate g a { cx a, q[0]; } g r[0];", "a gate cannot use `q`"),
        ("gate g a, a { } g r[0], r[1];", "`a` is declared twice"),
        ("gate g a { } gate g a { }", "defined twice"),
        ("gate g a { reset a; }", "non-unitary"),
        ("creg q[1];", "`q` is declared twice"),
        ("qreg big[999999999999];", "limit of 100,000 qubits"),
        ("h q[3];", "`q[3]` is outside a register of 3 qubits"),
        ("h c[0];", "`c[0]` is not a qubit"),
        ("barrier p;", "`p` is not defined"),
        ("cx q, r;", "registers of 2 and 3 qubits"),
        ("cx q[1], q;", "`cx` is given `q[1]` twice"),
        ("measure r -> c;", "2 qubits into 3 bits"),
        ("measure q[0] -> r[0];", "`r[0]` is not a bit"),
        ("if (q == 1) x r;", "measure it into a bit"),
        ("h q[0]", "look for a missing `;`"),
        ("h q[0]];", "syntax error at `]`"),
        ("include “a.inc”;", "syntax error at `“`"),
        ("h q[0]; \x1b[2J", "syntax error at `\\x1b`"),
        ("/* h q[0];", "syntax error"),
        ("OPENQASM 2.0;", "not the first statement"),
        ('include "absent.inc";', "absent.inc does not exist"),
        ('include "circuit.qasm";', "includes itself"),
    ],
)
def test_version_2(tmp_path, statement, words):
    check(tmp_path, VERSION_2, statement, words)


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("rz(1/2*pi) q[0];", "divides integers"),
        ("const float half = 1/2; rz(half*pi) q[0];", "divides integers"),
        ("rz(pi/2^2) q[0];", "write `**`"),
        ("ctrl(0) @ x q[0];", "wrong number of controls"),
        ("ctrl @ gphase(0.1) q[0];", "not a multiple of pi/4"),
        ("gphase(0.1) nowhere;", "`nowhere` is not defined"),
        ("pow(0.5) @ x q[0];", "fractional power"),
        ("x[20ns] q[0];", "Q_LS has no timing"),
        ("delay[20ns] q;", "is a delay"),
        ("box { x q; }", "is a box"),
        ("defcal x $0 { play; }", "is a calibration"),
        ("#pragma braket noise bit_flip(0.1) q[0]", "is a pragma"),
        ("@noisy\nx q;", "is an annotation"),
        ("input float theta;\nrz(theta) q[0];", "give it a value with `const`"),
        ("extern vote(bit[3]) -> bit;\nif (vote(c)) x q;", "external function"),
        ("while (true) { break; }", "is a jump"),
        ("end;", "is a jump"),
        ("int i = 0; i += 1;", "declare a number that changes as"),
        ("const angle a = pi;", "use `float` for an angle"),
        ("const uint[2] n = 4;", "does not fit"),
        ("c = 8;", "does not fit in 3 bits"),
        ("c = c[2:-1:0];", "overlaps"),
        ("int i; x q[i];", "`i` has no value yet"),
        ("int i; i = c[0]; i = c;", "does not fit in 1 bit"),
        ("int i; i = c; i += 1;", "does not fit in 3 bits"),
        ("float f;", "variable of the type `float`"),
        ("if (c / 2 == 1) x q;", "not supported on measured bits"),
        ("if (c + 1 == 8) x q;", "wraps round"),
        ("if (c[0] + c[1] == 0) x q;", "arithmetic on single bits"),
        ("if ((c | c)[3]) x q;", "outside a value of 3 bits"),
        ("bit[40] w; w = w * w * w;", "too large"),
        ("def f(qubit a) { f(a); } f(q[0]);", "`f` calls itself"),
        ("def f(qubit a) { return; x a; } f(q[0]);", "`return` must come last"),
        ("def f(qubit a) -> bit { x a; } f(q[0]);", "can end without returning"),
        ("def f(qubit a) { } c[0] = f(q[0]);", "returns nothing"),
        ("def f(qubit a) { } f(q);", "takes 1 qubit as `a`, not 3"),
        ("def f(qubit a) { } f(q[0], 1);", "takes 1 argument, not 2"),
        ("def f(qubit a, qubit b) { } f(q[0], q[0]);", "a qubit twice"),
        ("def f() { x q; } f();", "a subroutine cannot use `q`"),
        ("def f() -> bit { return 1; } if (c[0] && f()) x q;", "only in some runs"),
        ("if (int[3](c) == 7) x q;", "cast to `uint`"),
        ("x q[c[0]];", "before the circuit runs"),
        ("x q[2:1];", "is empty"),
        ("x q[0:0:1];", "step of 0"),
        ("x q[0][0];", "too many indices"),
        ("for bit b in c { x q; }", "loop over a range"),
        ("gate g a { if (true) x a; } g q;", "cannot be part of a gate"),
        ("for int i in [0:10**30] { rz(0.1) q; }", "`rz(0.1)`"),
        ("x;", "`x` is not supported"),
    ],
)
def test_version_3(tmp_path, statement, words):
    check(tmp_path, VERSION_3, statement, words)


def test_a_fault_in_a_gate_names_both_lines_once(tmp_path):
    (tmp_path / "lib.inc").write_text("gate inner(a) b {\n rz(a/2) b;\n}")
    body = 'include "lib.inc";\ngate outer b { inner(pi/4) b; }\nouter q[0];\nouter q[1];'
    problem, _ = refusal(tmp_path, VERSION_2 + DECLARATIONS + body).split("\n")
    assert problem.startswith("lib.inc, line 2: `rz(pi/8)`")
    assert problem.endswith("(reached from `outer` at circuit.qasm, line 4)")


def test_each_line_is_reported_even_if_its_text_was_seen_before(tmp_path):
    lines = refusal(tmp_path, VERSION_2 + DECLARATIONS + "rz(1) q;\r\n\r\n" * 12).split("\n")
    places = [line.partition(":")[0] for line in lines if line.startswith("circuit")]
    assert places == [f"circuit.qasm, line {number}" for number in range(2, 22, 2)]
    assert lines[-1] == "and 2 more lines"


def test_reading_stops_once_enough_is_refused(tmp_path):
    message = refusal(tmp_path, VERSION_2 + DECLARATIONS + "rz(1) q;\n" * 5000)
    assert message.endswith("and at least 190 more lines")


def test_a_missing_semicolon(tmp_path):
    message = refusal(tmp_path, f"{VERSION_2}{DECLARATIONS}h q[0]\nh q[1];")
    assert message == "circuit.qasm, line 3: syntax error at `h`\n  help: line 2 may lack its `;`"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "declares no qubits"),
        ("OPENQASM 4.0; qubit q;", "OpenQASM 4.0 is not supported"),
        ("\0\1\2", "binary file"),
    ],
)
def test_not_a_circuit(tmp_path, text, words):
    assert words in refusal(tmp_path, text)


@pytest.mark.parametrize("statement", ["for int i in [0:10**30] { }", "pow(99999) @ x q;"])
def test_repetition_has_a_limit(tmp_path, monkeypatch, statement):
    monkeypatch.setattr(qasm_statements, "MAX_STEPS", 1000)
    check(tmp_path, VERSION_3, statement, "limit of 1,000 steps")


REFUSED_SAMPLES = {
    "ipea_n2": "line 9: `u1(-3*pi/8)`",
    "oq3_rus": "line 37: `rz(2.21429743559)`",
    "oq3_teleport": "line 12: `U(0.3, 0.2, 0.1)`",
    "qft_n4": "line 12: `cu1(pi/4)`",
}


@needs_data
@pytest.mark.parametrize("path", sorted(DATA.glob("qasm/*.qasm")), ids=lambda path: path.stem)
def test_a_sample_is_safe_or_refused_for_a_reason(tmp_path, path):
    circuit = path.read_text(encoding="utf-8")
    if path.stem in REFUSED_SAMPLES:
        assert REFUSED_SAMPLES[path.stem] in refusal(tmp_path, circuit)
        if path.stem == "oq3_rus":
            assert "`pi - arccos(3 / 5)` divides integers" in refusal(
                tmp_path, circuit, epsilon=0.01
            )
        else:
            assert "Total error: at most" in imported(tmp_path, circuit, epsilon=0.01)
    else:
        assert "measure_into[" in imported(tmp_path, circuit)
