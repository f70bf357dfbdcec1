"""Knows an X with many controls by its matrix.

Qiskit exports one as a custom gate full of small rotations. With work qubits it needs none.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from operator import add, sub

from qls.formats.qasm.circuit import Function, Gadget, calls
from qls.formats.qasm.gates import gadgets
from qls.formats.qasm.gates.rotations import EIGHTHS

# The matrix has 4^n entries, and this is plain Python.
MAX_QUBITS = 8
_MAX_GATES = 5000
_NOISE = 1e-13


def is_controlled_x(function: Function, angles: Mapping[Function, float]) -> bool:
    """Whether it flips its last qubit just when all others are 1, up to a global phase."""
    width = len(function.qubits)
    states = range(2**width)
    # Row `n` of the matrix is `factors[n] * rows[n]`, so that only H touches the entries.
    rows: list[list[complex]] = [[complex(n == m) for m in states] for n in states]
    factors = [1 + 0j] * len(states)
    for number, (gate, masks) in enumerate(
        _steps(function, [1 << n for n in range(width)], angles)
    ):
        if number > _MAX_GATES:
            return False
        target, needed = masks[-1], sum(masks)
        for one in (state for state in states if state & needed == needed):
            zero = one - target
            if gate is gadgets.H:
                upper, lower = (
                    list(map(complex(factors[n] * math.sqrt(0.5)).__mul__, rows[n]))
                    for n in (zero, one)
                )
                rows[zero], rows[one] = list(map(add, upper, lower)), list(map(sub, upper, lower))
                factors[zero] = factors[one] = 1
            elif gate in (gadgets.X, gadgets.CX):
                rows[zero], rows[one] = rows[one], rows[zero]
                factors[zero], factors[one] = factors[one], factors[zero]
            else:
                angle = angles[gate] if isinstance(gate, Function) else EIGHTHS[gate] * math.pi / 4
                factors[one] *= cmath.exp(1j * angle)
    target, phase = len(states) // 2, factors[0] * rows[0][0]
    wanted = [n ^ target if n % target == target - 1 else n for n in states]
    return all(
        abs(factors[n] * entry - phase * (m == wanted[n])) < _NOISE
        for n in states
        for m, entry in enumerate(rows[n])
    )


def _steps(
    function: Function, masks: Sequence[int], angles: Mapping[Function, float]
) -> Iterator[tuple[Gadget | Function, list[int]]]:
    mask_of = dict(zip(function.qubits, masks, strict=True))
    for callee, qubits, _ in calls(function.body):
        inner = [mask_of[qubit] for qubit in qubits]
        if isinstance(callee, Gadget) or callee in angles:
            yield callee, inner
        else:
            yield from _steps(callee, inner, angles)
