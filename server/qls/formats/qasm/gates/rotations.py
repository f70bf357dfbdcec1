"""Rotations that Clifford+T gates can only approximate.

Errors add up, at worst, so `epsilon` is split evenly among all the rotations that the circuit
performs. Their number is known only at the end: until then each has a function with no body.
The synthesiser is not trusted. The error of each sequence is worked out here from its gates.
"""

from __future__ import annotations

import cmath
import math
from collections import Counter
from decimal import ROUND_CEILING, Context, Decimal, localcontext
from operator import attrgetter
from typing import NamedTuple

from qls.formats.interface import ImportRefused
from qls.formats.qasm.circuit import Call, Function, Gadget, Loop, Operation, Wire, calls, nested
from qls.formats.qasm.gates import gadgets
from qls.formats.qasm.gates.angles import angle_text, angle_word
from qls.reporting.words import counted

# Below this, the rounding of an angle to a float would be much of a rotation's error.
SMALLEST_ERROR = 1e-13
_ATTEMPTS = 4
# How far each gate turns the state |1>, in eighths of a turn.
EIGHTHS = {gadgets.T: 1, gadgets.S: 2, gadgets.Z: 4}


class Approximation(NamedTuple):
    """`error` bounds the operator norm, up to a global phase. A loop counts as one round."""

    error: float
    rotations: int
    repeats: bool


class Rotations:
    """`angles` has the angle about Z for each function that was handed out."""

    def __init__(self) -> None:
        self.angles: dict[Function, float] = {}
        self._functions: dict[float, Function] = {}

    def function(self, angle: float) -> Function:
        if angle not in self._functions:
            about = f"`rz({angle_text(angle)})`, approximated by Clifford+T gates."
            function = Function(f"rz_{angle_word(angle)}", about, (Wire("a"),), [], True)
            self._functions[angle], self.angles[function] = function, angle
        return self._functions[angle]

    def synthesise(self, body: list[Operation], epsilon: float) -> Approximation:
        """Gives a body to each rotation that `body` reaches. Raises `ImportRefused`."""
        known: dict[Function, Counter[Function]] = {}
        uses = self._uses(body, known) if self.angles else Counter()
        count, total = uses.total(), 0.0
        if count > epsilon / SMALLEST_ERROR:
            problem = f"an error of {epsilon:g} is too small to share among "
            least = rounded_up(min(count, 10**300) * SMALLEST_ERROR * 1.001)
            hint = f"angles have 16 digits, so `--epsilon` must be {least} or more"
            raise ImportRefused(f"{problem}{counted(count, 'rotation')}\n  help: {hint}")
        for function, times in uses.items():
            # The margin keeps the total within epsilon when it is rounded up to three digits.
            gates, error = _sequence(self.angles[function], 0.99 * epsilon / count)
            function.body.extend(
                map({g: Call(g, function.qubits) for g in gates}.__getitem__, gates)
            )
            total += times * error
        bodies = [body, *(function.body for function in known)] if uses else []
        loops = (one for part in bodies for one in nested(part) if isinstance(one, Loop))
        return Approximation(total, count, any(self._uses(one.body, known) for one in loops))

    def _uses(
        self, body: list[Operation], known: dict[Function, Counter[Function]]
    ) -> Counter[Function]:
        uses = Counter[Function]()
        for callee, times in Counter(map(attrgetter("callee"), calls(body))).items():
            if callee in self.angles:
                uses[callee] += times
            elif isinstance(callee, Function):
                if callee not in known:
                    known[callee] = self._uses(callee.body, known)
                for rotation, inner in known[callee].items():
                    uses[rotation] += times * inner
        return uses


def rounded_up(error: float) -> str:
    return f"{float(Context(prec=3, rounding=ROUND_CEILING).create_decimal(repr(error))):g}"


def distance(gates: list[Gadget], angle: float) -> float:
    """From the product of `gates` to `rz(angle)`, in operator norm, at the best global phase."""
    with localcontext(Context(prec=40)):
        # The product's first column, as real and imaginary parts, and its determinant as a turn.
        a, b, c, d, eighths = Decimal(1), Decimal(0), Decimal(0), Decimal(0), 0
        root = Decimal("0.5").sqrt()
        for gate in gates:
            eighths += EIGHTHS.get(gate, 4)
            if gate is gadgets.H:
                a, b, c, d = (a + c) * root, (b + d) * root, (a - c) * root, (b - d) * root
            elif gate is gadgets.X:
                a, b, c, d = c, d, a, b
            else:
                for _ in range(EIGHTHS[gate]):
                    c, d = (c - d) * root, (c + d) * root
    # With a determinant of 1, two such matrices are as far apart as their first columns.
    top = complex(a, b) * cmath.exp(-1j * math.pi / 8 * (eighths % 8))
    wanted = cmath.exp(-0.5j * angle)
    rounding = 2e-15 + math.ulp(angle)
    return math.hypot(min(abs(top - wanted), abs(top + wanted)), c, d) + rounding


def _sequence(angle: float, allowed: float) -> tuple[list[Gadget], float]:
    eighths = round(angle / (math.pi / 4)) % 8
    gates = [gate for gate, turn in EIGHTHS.items() if eighths & turn]
    for attempt in range(_ATTEMPTS + 1):
        if (error := distance(gates, angle)) <= allowed:
            return gates, error
        gates = _gridsynth(cmath.phase(cmath.exp(1j * angle)), allowed / 2**attempt)
    problem = f"no sequence was found for `rz({angle_text(angle)})` within {allowed:.3g}"
    raise ImportRefused(f"{problem}\n  help: use a larger `--epsilon`")


def _gridsynth(angle: float, allowed: float) -> list[Gadget]:
    try:
        from qiskit.synthesis import gridsynth_rz
    except ImportError as error:
        raise ImportRefused(
            f"`--epsilon` needs Qiskit's gridsynth, which did not load ({error})\n"
            '  help: install qls with its `epsilon` extra, or run `pip install "qiskit>=2.3"`'
        ) from None
    by_name = {gate.name.lower(): gate for gate in (gadgets.H, gadgets.X, *EIGHTHS)}
    return [by_name[step.name] for step in gridsynth_rz(angle, allowed).data]
