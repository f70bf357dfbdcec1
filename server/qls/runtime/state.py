"""The quantum state, as one vector for each group of qubits that may be entangled."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import compress
from random import Random

import numpy as np
from numpy.typing import NDArray

from qls.base.limits import LimitError

MAX_ENTANGLED_QUBITS = 24
MAX_AMPLITUDES = 2**25  # in all groups together

Vector = NDArray[np.complex128]
# Picks a measurement's outcome, given the probability of `true`. Asked only if both can occur.
Chooser = Callable[[float], bool]

_HALF = math.sqrt(0.5)
_ZERO = np.array([1, 0], complex)
_MAGIC = np.array([_HALF, _HALF * cmath.exp(0.25j * math.pi)])
_PHASES = {"Z": np.array([[1], [-1]], complex), "S": np.array([[1], [1j]])}
_IMPOSSIBLE = 1e-12  # a probability below this is rounding error
_ROUNDING = 1e-10  # and so is an amplitude below this
_SIEVE_ENTRIES = 32
# A group this small costs less to keep whole than to take apart.
_SMALL_GROUP = 8


class QuantumState:
    """A shot holds a pure state. Over many shots these average to the paper's density matrix."""

    def __init__(self, choose: Chooser) -> None:
        self._choose = choose
        self._groups: dict[int, _Group] = {}

    def allocate(self, qubit: int, is_magic: bool) -> None:
        self.prepare([qubit], _MAGIC if is_magic else _ZERO)

    def prepare(self, qubits: Sequence[int], amplitudes: Vector) -> None:
        """Adds qubits in any state. The first is the most significant bit of an index."""
        self._groups.update(dict.fromkeys(qubits, _Group(list(qubits), amplitudes)))

    def discard(self, qubit: int) -> None:
        """Takes the partial trace, which is a measurement whose outcome nobody sees."""
        if len(self._groups[qubit].qubits) > 1:
            self._measure_one("Z", qubit)
        del self._groups[qubit]

    def apply(self, gate: str, qubit: int) -> None:
        group = self._groups[qubit]
        group.vector = _applied(gate, group.vector, group.qubits.index(qubit))

    def measure(self, bases: Sequence[str], qubits: Sequence[int]) -> bool:
        """Measures a product of Paulis. True stands for the eigenvalue -1."""
        if len(qubits) == 1:
            return self._measure_one(bases[0], qubits[0])
        group = self._join(qubits)
        image = group.vector
        for basis, qubit in zip(bases, qubits, strict=True):
            image = _applied(basis, image, group.qubits.index(qubit))
        outcome = self._outcome((1 - np.vdot(group.vector, image).real) / 2)
        group.vector = _normalised(group.vector - image if outcome else group.vector + image)
        return outcome

    def amplitudes(self, qubits: Sequence[int]) -> Vector:
        """The state of qubits that no other is entangled with, ordered as for `prepare`."""
        for group in self._groups_of(qubits):
            self._separate(group)
        group = self._join(qubits)
        if len(group.qubits) > len(qubits):
            raise ValueError("these qubits are entangled with others")
        order = [group.qubits.index(qubit) for qubit in qubits]
        return group.vector.reshape([2] * len(order)).transpose(order).reshape(-1)

    def _measure_one(self, basis: str, qubit: int) -> bool:
        if basis == "X":
            self.apply("H", qubit)
        halves = self._groups[qubit].halves(qubit)
        outcome = self._outcome(_weight(halves[1]))
        self._split_off(qubit, _ZERO[::-1] if outcome else _ZERO, halves[outcome])
        if basis == "X":
            self.apply("H", qubit)
        return outcome

    def _outcome(self, probability: float) -> bool:
        if _IMPOSSIBLE < probability < 1 - _IMPOSSIBLE:
            return self._choose(float(probability))
        return bool(probability > 0.5)

    def _split_off(self, qubit: int, own: Vector, rest: Vector) -> None:
        group = self._groups[qubit]
        group.qubits.remove(qubit)
        if group.qubits:
            group.vector = _normalised(rest)
        self.prepare([qubit], own)

    def _separate(self, group: _Group) -> None:
        """Takes out each qubit that is not entangled: its two halves are then parallel."""
        for qubit in group.likely_unentangled():
            halves = group.halves(qubit)
            rest = _normalised(max(halves, key=_weight))
            own = np.array([np.vdot(rest, half) for half in halves])
            errors = (_weight(half - part * rest) for half, part in zip(halves, own, strict=True))
            if all(error < _ROUNDING**2 for error in errors):
                self._split_off(qubit, own, rest)

    def _groups_of(self, qubits: Sequence[int]) -> list[_Group]:
        return list(dict.fromkeys(self._groups[qubit] for qubit in qubits))

    def _join(self, qubits: Sequence[int]) -> _Group:
        groups = self._groups_of(qubits)
        if len(groups) == 1:
            return groups[0]
        if _size(groups) > _SMALL_GROUP:
            for group in groups:
                self._separate(group)
            groups = self._groups_of(qubits)
        self._require_room(groups)
        vector = groups[0].vector
        for group in groups[1:]:
            vector = np.multiply.outer(vector, group.vector).reshape(-1)
        self.prepare([qubit for group in groups for qubit in group.qubits], vector)
        return self._groups[qubits[0]]

    def _require_room(self, joining: list[_Group]) -> None:
        size = _size(joining)
        if size > MAX_ENTANGLED_QUBITS:
            raise LimitError(
                f"this merge joins {size:,} qubits in one state; "
                f"the limit is {MAX_ENTANGLED_QUBITS} entangled qubits"
            )
        if size > _SMALL_GROUP:
            others = set(self._groups.values()).difference(joining)
            if 2**size + sum(group.vector.size for group in others) > MAX_AMPLITUDES:
                raise LimitError(f"the state would pass the limit of {MAX_AMPLITUDES:,} amplitudes")


def born_rule(random: Random) -> Chooser:
    return lambda probability: random.random() < probability


@dataclass(eq=False, slots=True)
class _Group:
    qubits: list[int]
    vector: Vector  # never written in place, so groups may share one

    def halves(self, qubit: int) -> tuple[Vector, Vector]:
        """The amplitudes of the other qubits where this one is 0, and where it is 1."""
        split = self.vector.reshape(1 << self.qubits.index(qubit), 2, -1)
        return split[:, 0].reshape(-1), split[:, 1].reshape(-1)

    def likely_unentangled(self) -> list[int]:
        """A quick sieve: the qubits whose halves are parallel at a few of their entries."""
        if len(self.qubits) == 1:
            return []
        vector, sizes = self.vector, np.abs(self.vector)
        pivot = int(sizes.argmax())
        support = np.flatnonzero(sizes > _ROUNDING)
        others = support[:: len(support) // _SIEVE_ENTRIES | 1]
        bits = 1 << np.arange(len(self.qubits))[::-1, None]
        minors = vector[pivot & ~bits] * vector[others | bits]
        minors -= vector[pivot | bits] * vector[others & ~bits]
        return list(compress(self.qubits, np.abs(minors).max(axis=1) < _ROUNDING))


def _applied(gate: str, vector: Vector, position: int) -> Vector:
    split = vector.reshape(1 << position, 2, -1)
    if gate == "X":
        result = split[:, ::-1]
    elif gate == "H":
        result = (split * _PHASES["Z"] + split[:, ::-1]) * _HALF
    else:
        result = split * _PHASES[gate]
    return result.reshape(-1)


def _size(groups: list[_Group]) -> int:
    return sum(len(group.qubits) for group in groups)


def _weight(vector: Vector) -> float:
    return float(np.vdot(vector, vector).real)


def _normalised(vector: Vector) -> Vector:
    return vector * (1 / math.sqrt(_weight(vector)))
