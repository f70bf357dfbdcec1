"""The quantum state, as one vector for each group of qubits that may be entangled."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import compress
from random import Random

from qls.base.limits import LimitError
from qls.runtime.vectors import vectors

MAX_ENTANGLED_QUBITS = vectors.MAX_QUBITS
MAX_AMPLITUDES = 2 * 2**MAX_ENTANGLED_QUBITS  # in all groups together

Vector = vectors.Vector
# Picks a measurement's outcome, given the probability of `true`. Asked only if both can occur.
Chooser = Callable[[float], bool]

_HALF = math.sqrt(0.5)
_ZERO = vectors.of([1, 0])
_ONE = vectors.of([0, 1])
_MAGIC = vectors.of([_HALF, _HALF * cmath.exp(0.25j * math.pi)])
_IMPOSSIBLE = 1e-12  # a probability below this is rounding error
_ROUNDING = 1e-10  # and so is an amplitude below this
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
        group.vector = vectors.applied(gate, group.vector, group.qubits.index(qubit))

    def measure(self, bases: Sequence[str], qubits: Sequence[int]) -> bool:
        """Measures a product of Paulis. True stands for the eigenvalue -1."""
        if len(qubits) == 1:
            return self._measure_one(bases[0], qubits[0])
        group = self._join(qubits)
        image = group.vector
        for basis, qubit in zip(bases, qubits, strict=True):
            image = vectors.applied(basis, image, group.qubits.index(qubit))
        outcome = self._outcome((1 - vectors.inner(group.vector, image).real) / 2)
        group.vector = _normalised(vectors.plus(group.vector, -1 if outcome else 1, image))
        return outcome

    def amplitudes(self, qubits: Sequence[int]) -> Vector:
        """The state of qubits that no other is entangled with, ordered as for `prepare`."""
        for group in self._groups_of(qubits):
            self._separate(group)
        group = self._join(qubits)
        if len(group.qubits) > len(qubits):
            raise ValueError("these qubits are entangled with others")
        order = [group.qubits.index(qubit) for qubit in qubits]
        return vectors.reordered(group.vector, order)

    def _measure_one(self, basis: str, qubit: int) -> bool:
        if basis == "X":
            self.apply("H", qubit)
        halves = self._groups[qubit].halves(qubit)
        outcome = self._outcome(_weight(halves[1]))
        self._split_off(qubit, _ONE if outcome else _ZERO, halves[outcome])
        if basis == "X":
            self.apply("H", qubit)
        return outcome

    def _outcome(self, probability: float) -> bool:
        if _IMPOSSIBLE < probability < 1 - _IMPOSSIBLE:
            return self._choose(probability)
        return probability > 0.5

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
            own = [vectors.inner(rest, half) for half in halves]
            errors = (
                vectors.plus(half, -part, rest) for half, part in zip(halves, own, strict=True)
            )
            if all(_weight(error) < _ROUNDING**2 for error in errors):
                self._split_off(qubit, vectors.of(own), rest)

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
            vector = vectors.tensor(vector, group.vector)
        self.prepare([qubit for group in groups for qubit in group.qubits], vector)
        return self._groups[qubits[0]]

    def _require_room(self, joining: list[_Group]) -> None:
        size = _size(joining)
        if size > MAX_ENTANGLED_QUBITS:
            raise LimitError(
                f"this merge joins {size:,} qubits in one state; "
                f"the limit is {MAX_ENTANGLED_QUBITS} entangled qubits{vectors.LIMIT_NOTE}"
            )
        if size > _SMALL_GROUP:
            others = set(self._groups.values()).difference(joining)
            if 2**size + sum(len(group.vector) for group in others) > MAX_AMPLITUDES:
                limit = f"{MAX_AMPLITUDES:,} amplitudes{vectors.LIMIT_NOTE}"
                raise LimitError(f"the state would pass the limit of {limit}")


def born_rule(random: Random) -> Chooser:
    return lambda probability: random.random() < probability


@dataclass(eq=False, slots=True)
class _Group:
    qubits: list[int]
    vector: Vector  # never written in place, so groups may share one

    def halves(self, qubit: int) -> tuple[Vector, Vector]:
        return vectors.halves(self.vector, self.qubits.index(qubit))

    def likely_unentangled(self) -> list[int]:
        if len(self.qubits) == 1:
            return []
        return list(compress(self.qubits, vectors.likely_unentangled(self.vector, _ROUNDING)))


def _size(groups: list[_Group]) -> int:
    return sum(len(group.qubits) for group in groups)


def _weight(vector: Vector) -> float:
    return vectors.inner(vector, vector).real


def _normalised(vector: Vector) -> Vector:
    return vectors.scaled(vector, 1 / math.sqrt(_weight(vector)))
