"""State vectors as plain lists. `arrays.py` says what each function does."""

import math
from collections.abc import Sequence
from operator import mul

Vector = list[complex]

# Past this, one shot takes minutes.
MAX_QUBITS = 18
LIMIT_NOTE = " without NumPy"

_HALF = math.sqrt(0.5)
_MATRICES: dict[str, tuple[tuple[complex, complex], ...]] = {
    "X": ((0, 1), (1, 0)),
    "Z": ((1, 0), (0, -1)),
    "S": ((1, 0), (0, 1j)),
    "H": ((_HALF, _HALF), (_HALF, -_HALF)),
}
_SIEVE_ENTRIES = 4


def of(amplitudes: Sequence[complex]) -> Vector:
    return list(map(complex, amplitudes))


def applied(gate: str, vector: Vector, position: int) -> Vector:
    bit = len(vector) >> position + 1
    (a, b), (c, d) = _MATRICES[gate]
    return [
        c * vector[index ^ bit] + d * own if index & bit else a * own + b * vector[index ^ bit]
        for index, own in enumerate(vector)
    ]


def halves(vector: Vector, position: int) -> tuple[Vector, Vector]:
    bit = len(vector) >> position + 1
    return (
        [amplitude for index, amplitude in enumerate(vector) if not index & bit],
        [amplitude for index, amplitude in enumerate(vector) if index & bit],
    )


def inner(one: Vector, other: Vector) -> complex:
    return sum(map(mul, map(complex.conjugate, one), other), 0j)


def tensor(one: Vector, other: Vector) -> Vector:
    return [left * right for left in one for right in other]


def scaled(vector: Vector, factor: complex) -> Vector:
    return [amplitude * factor for amplitude in vector]


def plus(one: Vector, factor: complex, other: Vector) -> Vector:
    return [left + factor * right for left, right in zip(one, other, strict=True)]


def reordered(vector: Vector, positions: Sequence[int]) -> Vector:
    indices = [0]
    for position in positions:
        indices = [index | bit for index in indices for bit in (0, len(vector) >> position + 1)]
    return [vector[index] for index in indices]


def likely_unentangled(vector: Vector, rounding: float) -> list[bool]:
    sizes = list(map(abs, vector))
    pivot = sizes.index(max(sizes))
    support = [index for index, size in enumerate(sizes) if size > rounding]
    others = support[:: len(support) // _SIEVE_ENTRIES | 1]

    def minor(bit: int, other: int) -> complex:
        crossed = vector[pivot | bit] * vector[other & ~bit]
        return vector[pivot & ~bit] * vector[other | bit] - crossed

    bits = [len(vector) >> shift for shift in range(1, len(vector).bit_length())]
    return [all(abs(minor(bit, other)) < rounding for other in others) for bit in bits]
