#!/usr/bin/env python3
"""Writes liblsqecc instructions like those that its slicer prints for a Clifford+T circuit.

lli.py LINES > big.lli
qls check big.lli --arch compact_no_clogging
"""

import random
import sys
from collections.abc import Iterator
from itertools import count

QUBITS = 45


def gadgets(seed: int = 0) -> Iterator[list[str]]:
    """Each qubit has one side on the corridor, so it is rotated whenever the other is needed."""
    chance = random.Random(seed)
    exposed = ["Z"] * QUBITS

    def expose(qubit: int, basis: str) -> list[str]:
        was, exposed[qubit] = exposed[qubit], basis
        return [] if was == basis else [f"RotateSingleCellPatch {qubit}"]

    yield [f"DeclareLogicalQubitPatches {','.join(map(str, range(QUBITS)))}"]
    for new in count(QUBITS):
        one, other = chance.sample(range(QUBITS), 2)
        kind = chance.choices(["Init", "RequestMagicState", "RequestYState", "H"], [3, 3, 3, 1])[0]
        if kind == "H":
            exposed[one] = "X" if exposed[one] == "Z" else "Z"
            yield [f"HGate {one}"]
            continue
        lines = [*expose(one, "Z"), f"{kind} {new} {'|+>' if kind == 'Init' else one}"]
        lines.append(f"MultiBodyMeasure {one}:Z,{new}:Z")
        if kind == "Init":
            lines += [*expose(other, "X"), f"MultiBodyMeasure {new}:X,{other}:X"]
        yield [*lines, f"MeasureSinglePatch {new} X"]


def program(line_count: int) -> str:
    lines: list[str] = []
    source = gadgets()
    while len(lines) < line_count:
        lines += next(source)
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    if len(sys.argv) != 2 or not sys.argv[1].isdigit():
        sys.exit(__doc__)
    sys.stdout.write(program(int(sys.argv[1])))
