"""Importing a large flat circuit, beside Qiskit's loader. Both are timed once they are loaded."""

import random
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from qls.cli.main import main
from targets import LINES, Row

_ROUNDS = 3


def circuit(qubits: int, gates: int) -> str:
    """Clifford+T and Toffoli gates, each on qubits that are drawn at random."""
    chance = random.Random(0)
    widths = {"h": 1, "s": 1, "t": 1, "tdg": 1, "x": 1, "rz(pi/4)": 1, "cx": 2, "ccx": 3}
    lines = ['OPENQASM 2.0;\ninclude "qelib1.inc";', f"qreg q[{qubits}];", f"creg c[{qubits}];"]
    for gate in chance.choices(list(widths), [4, 1, 3, 3, 1, 1, 6, 1], k=gates):
        operands = ",".join(f"q[{n}]" for n in chance.sample(range(qubits), widths[gate]))
        lines.append(f"{gate} {operands};")
    lines += (f"measure q[{n}] -> c[{n}];" for n in range(qubits))
    return "\n".join(lines) + "\n"


def rows() -> Iterator[Row]:
    # On many qubits few statements repeat, and it is the distinct ones that cost.
    yield _row(50)
    yield _row(1000)


def _row(qubits: int) -> Row:
    from qiskit import qasm2

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "flat.qasm")
        path.write_text(circuit(qubits, LINES), encoding="utf-8")

        def import_it() -> None:
            if main(["import", str(path), "-o", str(path.with_suffix(".qls"))]):
                raise RuntimeError("the circuit was refused")

        ours, theirs = _seconds(import_it), _seconds(lambda: qasm2.load(path))
    return Row(f"import {LINES:,} gates on {qubits:,} qubits", ours, theirs, 5, "× qasm2.load")


def _seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(_ROUNDS):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)
