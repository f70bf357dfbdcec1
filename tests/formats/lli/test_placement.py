"""Where patches go and what gets stuck. Each expectation was observed with liblsqecc's slicer."""

import pytest

from support.lli_programs import analyze, findings, program

MERGE, NO_CELL = "unreachable-merge", "no-free-cell"
ZZ = "MultiBodyMeasure 0:Z,1:Z"
XX = "MultiBodyMeasure 0:X,1:X"

# The layout, the qubits, the instructions after the declaration, and the errors by instruction.
CASES = {
    "x sides are left and right": ("QrQ", "0,1", [XX, ZZ], {2: MERGE}),
    "hadamard swaps sides": ("QrQ", "0,1", ["HGate 0", "HGate 1", ZZ, XX], {4: MERGE}),
    "rotation swaps sides": ("QrQ", "0,1", ["7 0", "7 1", ZZ, XX], {4: MERGE}),
    "neighbours need no route": ("QQ", "0,1", [XX], {}),
    "qubits fill slots in declared order": ("QQ/Qr", "0,2,1", [ZZ, XX], {2: MERGE}),
    "spare slots are free": ("QrQ/rQr", "0,1", [ZZ], {}),
    "t and d are free": ("QTDQ", "0,1", [XX], {}),
    "an ancilla blocks until measured": (
        "QrArQ",
        "0,1",
        [XX, "Init 2 +", XX, "MeasureSinglePatch 2 Z", XX],
        {3: MERGE},
    ),
    "a measured qubit frees its cell": ("QQQ", "0,2,1", [XX, "1 2 Y", XX], {1: MERGE}),
    "no route through m": ("QMQ", "0,1", [XX], {1: MERGE}),
    "no route through a ready y": ("QYQ", "0,1", [XX], {1: MERGE}),
    "a measured y frees its cell": ("QYQ", "0,1", ["9 2 0", "1 2 X", XX], {}),
    "a released y keeps its cell": ("QYQ", "0,1", ["9 2 0", "9 2 0", XX], {3: MERGE}),
    "a released y keeps its sides": (
        "QY",
        "0",
        ["9 1 0", "HGate 1", "9 1 0", "9 1 0", "MultiBodyMeasure 0:X,1:Z", XX],
        {6: MERGE},
    ),
    "a new y goes on a z side": ("Qr/rr", "0", ["RequestYState 1 0", ZZ], {}),
    "a new y needs a z side": ("Qr", "0", ["RequestYState 1 0", ZZ], {1: NO_CELL}),
    "a released new y is lost": ("QQ/rr", "0,5", ["9 1 0", "9 1 0", "9 2 5"], {3: NO_CELL}),
    "no a cell": ("Qr", "0", ["Init 1 +", XX, "1 1 X"], {1: NO_CELL}),
    "the a cell is taken": ("QA", "0", ["Init 1 +", "Init 2 +"], {2: NO_CELL}),
    "init beside": ("Qr", "0", ["Init 1 0 0:X", XX], {}),
    "init beside needs that side": ("Qr", "0", ["Init 1 0 0:Z"], {1: NO_CELL}),
    "init beside follows the sides": ("Qr", "0", ["HGate 0", "Init 1 0 0:Z"], {}),
    "init takes no m cell": ("QM", "0", ["Init 1 0 0:X"], {1: NO_CELL}),
    "the m cell is taken": ("QM", "0", ["3 1 0", "3 2 0"], {2: NO_CELL}),
    "the m cell refills": ("QM", "0", ["3 1 0", "1 1 X", "3 2 0", "2 0:X,2:X"], {}),
    "rotation needs a neighbour": ("QQr", "0,1", ["7 1", "7 0"], {2: NO_CELL}),
    "rotation borrows no m cell": ("QM", "0", ["7 0"], {1: NO_CELL}),
    "rotation does not wrap round": ("XQ/rX", "0", ["7 0"], {1: NO_CELL}),
    "s needs a corner": ("Qr/rA", "0", ["SGate 0", "Init 1 +", "SGate 0"], {3: MERGE}),
    "s may go the long way": ("Qrr/rXr/rrr", "0", ["SGate 0"], {}),
    "s needs both sides": ("rQr", "0", ["SGate 0"], {1: MERGE}),
    "every repeat is reported": ("QrQ", "0,1", [ZZ, XX, ZZ], {1: MERGE, 3: MERGE}),
}
# The same, for layouts that leave the slicer a choice that its timing cannot change.
CHOICES = {
    "the first a cell": ("AQX/XXA", "0", ["Init 1 +", XX], {}),
    "the first free a cell": ("AQX/XXA", "0", ["Init 2 +", "Init 1 +", XX], {3: MERGE}),
    "up before down": ("rX/QX/rQ", "0,5", ["Init 1 0 0:Z", "2 1:X,5:X"], {2: MERGE}),
    "left before right": ("rQr/XXQ", "0,5", ["Init 1 0 0:X", "2 1:Z,5:Z"], {2: MERGE}),
    "a new y goes below": ("rX/QX/rQ", "0,5", ["9 1 0", "2 1:X,5:X"], {}),
    "the nearest m, reachable or not": ("MXQrrM", "0", ["3 1 0", XX], {2: MERGE}),
    "the first of two equally near": ("MrQXM", "0", ["3 1 0", XX], {}),
    "the nearest m may be rows away": ("QrrrM/rXXXX/MXXXX", "0", ["3 1 0", ZZ], {}),
    "the nearest y": ("YXXQrY", "0", ["9 1 0", XX], {}),
}


@pytest.mark.parametrize("name", CASES | CHOICES)
def test_case(name):
    layout, qubits, lines, errors = (CASES | CHOICES)[name]
    analysis = analyze(program(qubits, lines), layout)
    assert findings(analysis) == [(line + 1, code) for line, code in errors.items()]
    assert analysis.verdict == ("unsafe" if errors else "safe")


def test_an_id_may_be_used_again_on_the_same_cell():
    lines = ["Init 1 +", XX, "MeasureSinglePatch 1 X"] * 3
    assert findings(analyze(program("0", lines), "QA")) == []
