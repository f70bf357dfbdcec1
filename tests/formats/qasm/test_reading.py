"""What the statements of OpenQASM 2 and 3 mean. Each circuit leaves nothing to chance."""

import itertools
import operator
import re

import pytest

from support.qasm import VERSION_2, VERSION_3, imported, ones

FOUR = "qreg q[4]; creg c[4]; "
READ = " measure q -> c;"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("x q;", "c_0 c_1 c_2 c_3"),
        ("qreg r[4]; x r[1]; x r[2]; cx r, q;", "c_1 c_2"),
        ("qreg r[1]; x r; cx r[0], q; reset q[1];", "c_0 c_2 c_3"),
        ("h q; reset q;", ""),
        ("x q[1]; measure q -> c; if (c == 2) x q[0]; if (c == 1) x q[3];", "c_0 c_1"),
        ("if (c == 16) x q[0];", ""),
        # `^` is a power that binds tightly, and `/` never rounds.
        ("rx(4*pi/2^2) q[0]; rx(-2^2*pi/4) q[1]; rx(1/2*pi*2) q[2];", "c_0 c_1 c_2"),
        ("rx(ln(exp(pi))) q[0]; rx(sqrt(4)*pi*sin(pi/6)) q[3];", "c_0 c_3"),
        ("rx(3.141592653589793) q[1]; rx(314.15926536e-2) q[2];", "c_1 c_2"),
        ("gate g(tau) a { rx(tau/2) a; } g(2*pi) q[0]; g(4*pi) q[1];", "c_0"),
        ("opaque magic(a) b, c; gate never a { rz(0.1) a; } x q[0];", "c_0"),
        # A definition hides the standard gate, but not from the gates before it.
        ("gate g a { z a; } gate z a { z a; x a; } g q[0]; z q[1];", "c_1"),
    ],
)
def test_version_2(tmp_path, body, expected):
    assert ones(tmp_path, VERSION_2 + FOUR + body + READ) == expected


@pytest.mark.parametrize(
    "word", ["input", "in", "ctrl", "cal", "defcal", "pragma", "bit", "end", "angle", "true", "im"]
)
def test_keywords_of_version_3_are_names_in_version_2(tmp_path, word):
    circuit = f"gate g {word} {{ x {word}; }} qreg {word}[1]; creg c[1]; g {word}; "
    assert ones(tmp_path, f"{VERSION_2}{circuit}measure {word} -> c;") == "c_0"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("x q[1:2];", "c_1 c_2"),
        ("x q[0:2:3];", "c_0 c_2"),
        ("x q[-1]; x q[:1];", "c_0 c_1 c_3"),
        ("x q[0]; cx q[0:1], q[3:-1:2];", "c_0 c_3"),
        ("x q[{0, 3}];", "c_0 c_3"),
        ("let both = q[3:3] ++ q[0:1]; x both[0]; x both[2];", "c_1 c_3"),
        ("const int n = 7; x q[n / 2]; x q[n % 2];", "c_1 c_3"),
        ("const float half = π / 2; rx(half) q[0]; rx(τ / 4) q[0];", "c_0"),
        ("x q[0]; for int i in [0:1] cx q[i], q[i + 1];", "c_0 c_1 c_2"),
        ("for uint i in {3, 1} { x q[i]; }", "c_1 c_3"),
        ("for int i in [0:3] { if (i < 3 && i != 1) x q[i + 1]; }", "c_1 c_3"),
        ("gate g a { for int i in [1:4] { rx(pi / 4) a; } } g q[2];", "c_2"),
        ("while (!c[0]) { reset q[0]; h q[0]; c[0] = measure q[0]; }", "c_0"),
        ("if (c[0]) x q[0]; else if (c[1]) x q[1]; else x q[2];", "c_2"),
        ("if (c == 0) if (c[0]) x q[0]; else x q[1];", "c_1"),
        ('bit[3] b = "011"; if (b == 3) x q[0];', "c_0 b_0 b_1"),
        ("bit[2] b = 1; bit[2] d = b; d[1] ^= d[0]; b = 2;", "b_1 d_0 d_1"),
        ("x q[2]; bit b = measure q[2]; bool n = !b; measure q[0];", "c_2 b"),
        ("output bit b; x $3; cx $3, $0; b = measure $0;", "b"),
        # A local bit is 0 again in each round.
        ("while (!c[1]) { bit b; if (b) x q[3]; b = 1; c[1] = c[0]; c[0] = 1; }", "b"),
    ],
)
def test_version_3(tmp_path, body, expected):
    assert ones(tmp_path, VERSION_3 + FOUR + body + READ) == expected


def check_truth_table(folder, test, holds):
    rounds = f"for uint v in [0:7] {{ c = v; if ({test}) r[v] = 1; }} c = 0;"
    circuit = f"{VERSION_3}qubit q; bit[3] c; bit[8] r; {rounds}"
    assert ones(folder, circuit) == " ".join(f"r_{v}" for v in range(8) if holds(v)), test


OPERATORS = dict(
    zip(["==", "!=", "<", "<=", ">", ">="], ["eq", "ne", "lt", "le", "gt", "ge"], strict=True)
)


@pytest.mark.parametrize("sign", OPERATORS)
def test_comparisons(tmp_path, sign):
    holds = getattr(operator, OPERATORS[sign])
    for n in (-1, 0, 3, 6, 8):
        check_truth_table(tmp_path, f"c {sign} {n}", lambda v, n=n: holds(v, n))
    for n in (-3, 2):
        check_truth_table(tmp_path, f"int[3](c) {sign} {n}", lambda v, n=n: holds((v ^ 4) - 4, n))
    check_truth_table(tmp_path, f"5 {sign} uint[3](c)", lambda v: holds(5, v))
    check_truth_table(tmp_path, f"c[1] {sign} 1", lambda v: holds(v >> 1 & 1, 1))


@pytest.mark.parametrize(
    ("test", "holds"),
    [
        ("c", lambda v: v),
        ("!bool(c[1:2])", lambda v: v < 2),
        ('c == "110"', lambda v: v == 6),
        ("int(c) == 7", lambda v: v == 7),
        ("c[0] && !c[2] || c == 4", lambda v: v in (1, 3, 4)),
        ("c[0] ^ c[1] ^ c[2]", lambda v: v.bit_count() % 2),
        ("(c[0] ^ (c[1] | ~c[2])) == 0", lambda v: v in (1, 3, 4, 7)),
        ("c[0] == c[2]", lambda v: v & 1 == v >> 2),
        ("true && (c[0] & c[1]) != false", lambda v: v & 3 == 3),
    ],
)
def test_logic(tmp_path, test, holds):
    check_truth_table(tmp_path, test, holds)


def test_a_wide_register_and_a_long_parity(tmp_path):
    parity = " ^ ".join(f"c[{index}]" for index in range(60))
    body = f"qubit q; bit[1200] c; bit[2] r; c[7] = 1; if (c == 128) r[0] = 1; r[1] = {parity};"
    assert ones(tmp_path, VERSION_3 + body) == "c_7 r_0 r_1"


def test_names_that_collide(tmp_path):
    circuit = """
        gate free init, then, spare { cx init, then; cx then, spare; }
        gate rotate X { x X; }  gate H S { rotate S; }  gate measure_into l_a, a { cx l_a, a; }
        qubit minit; qubit q_0; qubit[1] q; qubit 補助;
        bit c_0; bit[1] c; bit mkref; bit mkref_; bit l0;
        H minit; free minit, q_0, 補助; measure_into q_0, q[0]; x q_0;
        c_0 = measure q_0; c = measure q; mkref = measure 補助; l0 = measure minit;
    """
    assert ones(tmp_path, VERSION_3 + circuit) == "c_0 mkref__v2 l0"


def test_one_function_for_each_gate(tmp_path):
    body = "gate g(a) b { rz(a) b; } g(pi/4) q; g(pi/4) q; g(-pi) q[0]; cx q[0], q[1];"
    program = imported(tmp_path, VERSION_2 + FOUR + body)
    functions = re.findall(r"^def (\w+)", program, re.MULTILINE)
    assert functions == ["t", "rz_pi_4", "g_pi_4", "rz_minus_pi", "g_minus_pi", "cx"]
    assert "\nlet c_3 = mkref false in\n" in program


@pytest.mark.parametrize(
    ("body", "trace"),
    [
        ("barrier q;", "// barrier"),
        ("if (c[0]) barrier q;", "// barrier"),
        ("gphase(0.3);", "// `gphase(0.3)` changes only the global phase."),
        ("pow(0) @ x q[0];", "// `pow(0) @ x q[0]` is the identity."),
        ("rz(1e-11) q[0];", "// 1e-11 is taken to be a multiple of pi/4."),
        ("gate idle a { }", "// The gate `idle` is defined but never used."),
        ("id q[0];", "id[l0](q_0)"),
    ],
)
def test_what_has_no_effect_leaves_a_trace(tmp_path, body, trace):
    assert trace in imported(tmp_path, VERSION_3 + FOUR + body)


def test_includes_start_from_the_including_file(tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "outer.inc").write_text('include "inner.inc"; gate g a { f a; }')
    (tmp_path / "lib" / "inner.inc").write_text("gate f in { rx(2^2*pi/4) in; }", "utf-16")
    assert ones(tmp_path, f'{VERSION_2}include "lib/outer.inc"; {FOUR} g q[1]; {READ}') == "c_1"


def test_line_ends_and_odd_blanks(tmp_path):
    lines = [VERSION_2, "// a comment; with a semicolon", "gate g a", "{ h a; }", FOUR, "g q;", ""]
    expected = imported(tmp_path, "\n".join(lines))
    for end, blank in itertools.product(["\r\n", "\r"], ["\t", "\xa0"]):
        assert imported(tmp_path, end.join(lines).replace(" ", blank) + "\x1a") == expected
