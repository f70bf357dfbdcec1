"""A schedule like those that Quration writes for a Clifford+T circuit, of any length."""

import random
from itertools import count

from support.schedules import Z, allocate, compact, instruction, quration

QUBITS = 20


def schedule(length: int) -> str:
    """The qubits stand along a corridor in row 0. The factory is at its left end."""
    chance, bits, beat = random.Random(0), count(10), 3
    program = [instruction("ALLOCATE_MAGIC_FACTORY", 0, factory=0, dest=(0, 0))]
    program += [allocate(qubit, (2 * qubit + 1, 1), dir=1) for qubit in range(QUBITS)]
    while len(program) < length:
        one, other = sorted(chance.sample(range(QUBITS), 2))
        to_factory = [(x, 0) for x in range(1, 2 * one + 2)]
        to_other = [*((x, 0) for x in range(2 * one + 1, 2 * other + 1)), (2 * other, 1)]
        bit = next(bits)
        merge = {"factory": 0, "writes": [bit], "basis_list": [Z]}
        program += [
            instruction("LATTICE_SURGERY_MAGIC", beat, [one], to_factory, **merge),
            instruction("PROBABILITY_HINT", beat + 1, reads=[bit], prob=0.5),
            instruction("TWIST", beat + 1, [one], dir=1, pauli=Z, condition=[bit]),
            instruction("CNOT", beat + 3, [one, other], to_other),
        ]
        beat += 5
    return compact(quration(program, size=(2 * QUBITS, 3)))
