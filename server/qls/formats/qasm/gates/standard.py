"""The gates of qelib1.inc and stdgates.inc, each in terms of simpler ones.

A decomposition on one qubit is exact only up to a global phase. So a control is never pushed into
one: `CONTROLLED` names the gate to use. Those of `TAKE_CONTROLS` are exact, phase included.
"""

from __future__ import annotations

from collections.abc import Callable
from math import pi
from typing import NamedTuple

from qls.formats.qasm.gates import gadgets
from qls.formats.qasm.gates.angles import is_exact


class StandardGate(NamedTuple):
    """`steps` takes the angles and gives text such as `h b; p(0.5) a`, on the qubits `a` to `d`."""

    angle_count: int
    qubit_count: int
    steps: Callable[..., str]


# By the eighths of a turn.
PHASES = ("", "t a", "s a", "s a; t a", "z a", "z a; t a", "sdg a", "tdg a")


def _phase(angle: float, qubit: str = "a") -> str:
    return f"p({angle!r}) {qubit}"


def _euler(theta: float, phi: float, lam: float, qubit: str = "a") -> str:
    # Where theta is a multiple of pi, only the sum or the difference of the others matters.
    if is_exact(theta, 2 * pi):
        return _phase(phi + lam, qubit)
    if is_exact(theta, pi):
        return f"{_phase(lam - phi + pi, qubit)}; x {qubit}"
    tilt = f"h {qubit}; {_phase(theta, qubit)}; h {qubit}"
    return f"{_phase(lam - pi / 2, qubit)}; {tilt}; {_phase(phi + pi / 2, qubit)}"


def _controlled_rz(angle: float) -> str:
    return f"{_phase(angle / 2, 'b')}; cx a b; {_phase(-angle / 2, 'b')}; cx a b"


def _controlled_euler(theta: float, phi: float, lam: float, gamma: float = 0) -> str:
    before, between = _phase((lam - phi) / 2, "b"), f"u3({-theta / 2!r},0,{-(phi + lam) / 2!r}) b"
    after = f"u3({theta / 2!r},{phi!r},0) b"
    return f"{before}; cx a b; {between}; cx a b; {after}; {_phase(gamma + (phi + lam) / 2)}"


def _controlled_phase(angle: float) -> str:
    return f"{_phase(angle / 2)}; {_controlled_rz(angle)}"


def _zz(angle: float) -> str:
    return f"cx a b; rz({angle!r}) b; cx a b"


def _fixed(qubit_count: int, steps: str) -> StandardGate:
    return StandardGate(0, qubit_count, lambda: steps)


# A T or its inverse on each parity of a, b and c: 4abc = a + b + c - a^b - a^c - b^c + a^b^c.
_CCZ = "t a; t b; t c; cx a b; tdg b; cx a b; cx a c; tdg c; cx b c; t c; cx a c; tdg c; cx b c"
_RC3X_END = "h d; t d; cx c d; tdg d; h d"
_RC3X_HALF = "cx a d; t d; cx b d; tdg d"

GADGETS = {
    "x": gadgets.X,
    "z": gadgets.Z,
    "h": gadgets.H,
    "s": gadgets.S,
    "t": gadgets.T,
    "cx": gadgets.CX,
}

STANDARD_GATES = {
    **{name: _fixed(1, f"{name} a") for name in "xzhst"},
    "cx": _fixed(2, "cx a b"),
    "id": _fixed(1, ""),
    "y": _fixed(1, "z a; x a"),
    "sdg": _fixed(1, "s a; z a"),
    "tdg": _fixed(1, "t a; sdg a"),
    "sx": _fixed(1, "h a; s a; h a"),
    "sxdg": _fixed(1, "h a; sdg a; h a"),
    "cy": _fixed(2, "sdg b; cx a b; s b"),
    "cz": _fixed(2, "h b; cx a b; h b"),
    "ch": _fixed(2, "s b; h b; t b; cx a b; tdg b; h b; sdg b"),
    "cs": _fixed(2, _controlled_phase(pi / 2)),
    "csdg": _fixed(2, _controlled_phase(-pi / 2)),
    "csx": _fixed(2, "h b; cs a b; h b"),
    "swap": _fixed(2, "cx a b; cx b a; cx a b"),
    "ccz": _fixed(3, _CCZ),
    "ccx": _fixed(3, f"h c; {_CCZ}; h c"),
    "cswap": _fixed(3, "cx c b; ccx a b c; cx c b"),
    "rccx": _fixed(3, "h c; t c; cx b c; tdg c; cx a c; t c; cx b c; tdg c; h c"),
    "rc3x": _fixed(4, f"{_RC3X_END}; {_RC3X_HALF}; {_RC3X_HALF}; {_RC3X_END}"),
    "u0": StandardGate(1, 1, lambda _: ""),
    "p": StandardGate(1, 1, _phase),
    "rz": StandardGate(1, 1, _phase),
    "rx": StandardGate(1, 1, lambda angle: f"h a; {_phase(angle)}; h a"),
    "ry": StandardGate(1, 1, lambda angle: _euler(angle, 0, 0)),
    "u2": StandardGate(2, 1, lambda phi, lam: _euler(pi / 2, phi, lam)),
    "u3": StandardGate(3, 1, _euler),
    "cp": StandardGate(1, 2, _controlled_phase),
    "crz": StandardGate(1, 2, _controlled_rz),
    "crx": StandardGate(1, 2, lambda angle: f"h b; {_controlled_rz(angle)}; h b"),
    "cry": StandardGate(1, 2, lambda angle: f"sx b; {_controlled_rz(angle)}; sxdg b"),
    "cu3": StandardGate(3, 2, _controlled_euler),
    "cu": StandardGate(4, 2, _controlled_euler),
    "rzz": StandardGate(1, 2, _zz),
    "rxx": StandardGate(1, 2, lambda angle: f"h a; h b; {_zz(angle)}; h a; h b"),
}

ALIASES = {"CX": "cx", "U": "u3", "u": "u3", "u1": "p", "phase": "p", "cu1": "cp", "cphase": "cp"}
# In qelib1.inc, but with no Clifford+T circuit on their own qubits: a gate and its controls.
MANY_CONTROLS = {"c3x": ("x", 3), "c4x": ("x", 4), "c3sqrtx": ("sx", 3)}

CONTROLLED = {
    name: f"c{name}"
    for name in (
        "x",
        "y",
        "z",
        "h",
        "s",
        "sdg",
        "sx",
        "cx",
        "cz",
        "swap",
        "p",
        "rx",
        "ry",
        "rz",
        "u3",
    )
}
UNCONTROLLED = {controlled: (name, 1) for name, controlled in CONTROLLED.items()} | MANY_CONTROLS
TAKE_CONTROLS = ("id", "u0", "cu", "rzz", "rxx", "rccx", "rc3x")
_SELF_INVERSE = ("id", "x", "y", "z", "h", "cx", "cy", "cz", "ch", "swap", "ccx", "ccz", "cswap")
INVERSES = {
    **{name: name for name in _SELF_INVERSE},
    **{name: f"{name}dg" for name in ("s", "t", "sx", "cs")},
    **{f"{name}dg": name for name in ("s", "t", "sx", "cs")},
}
