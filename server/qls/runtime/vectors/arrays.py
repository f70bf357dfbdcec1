"""State vectors as NumPy's arrays."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.complex128]

MAX_QUBITS = 24
LIMIT_NOTE = ""

_PHASES = {"Z": np.array([[1], [-1]], complex), "S": np.array([[1], [1j]])}
_SIEVE_ENTRIES = 32


def of(amplitudes: Sequence[complex]) -> Vector:
    return np.array(amplitudes, complex)


def applied(gate: str, vector: Vector, position: int) -> Vector:
    split = vector.reshape(1 << position, 2, -1)
    if gate == "X":
        result = split[:, ::-1]
    elif gate == "H":
        result = (split * _PHASES["Z"] + split[:, ::-1]) * math.sqrt(0.5)
    else:
        result = split * _PHASES[gate]
    return result.reshape(-1)


def halves(vector: Vector, position: int) -> tuple[Vector, Vector]:
    """The amplitudes of the other qubits where this one is 0, and where it is 1."""
    split = vector.reshape(1 << position, 2, -1)
    return split[:, 0].reshape(-1), split[:, 1].reshape(-1)


def inner(one: Vector, other: Vector) -> complex:
    return complex(np.vdot(one, other))


def tensor(one: Vector, other: Vector) -> Vector:
    return np.multiply.outer(one, other).reshape(-1)


def scaled(vector: Vector, factor: complex) -> Vector:
    return vector * factor


def plus(one: Vector, factor: complex, other: Vector) -> Vector:
    total = other * factor
    total += one
    return total


def reordered(vector: Vector, positions: Sequence[int]) -> Vector:
    return vector.reshape([2] * len(positions)).transpose(positions).reshape(-1)


def likely_unentangled(vector: Vector, rounding: float) -> list[bool]:
    """A quick sieve: whether each qubit's halves are parallel at a few of their entries."""
    sizes = np.abs(vector)
    pivot = int(sizes.argmax())
    support = np.flatnonzero(sizes > rounding)
    others = support[:: len(support) // _SIEVE_ENTRIES | 1]
    bits = 1 << np.arange(len(vector).bit_length() - 1)[::-1, None]
    minors = vector[pivot & ~bits] * vector[others | bits]
    minors -= vector[pivot | bits] * vector[others & ~bits]
    return list(np.abs(minors).max(axis=1) < rounding)
