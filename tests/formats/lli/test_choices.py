"""Every choice of the slicer's timing is followed."""

import pytest

from qls.formats.lli import placements
from support.lli_programs import analyze, findings, program

MERGE, NO_CELL = "unreachable-merge", "no-free-cell"
ZZ = "MultiBodyMeasure 0:Z,1:Z"
XX = "MultiBodyMeasure 0:X,1:X"
# After this, patch 2 may linger on its cell.
ANCILLA = ["Init 2 +", "MeasureSinglePatch 2 X"]


def t_gate(new):
    return [f"RequestMagicState {new} 0", f"2 0:Z,{new}:Z", f"1 {new} X"]


# The layout, the qubits, the instructions, the one that can hang, and words of its error.
CAN_HANG = {
    "a measured ancilla lingers": ("AQX/XXA", "0", [*ANCILLA, "0 1 +", XX], 4, "(row 1, column 2)"),
    "a route covers the a cell": ("QAQX/XXXA", "0,5", ["2 0:X,5:X", "0 1 +", XX], 3, "column 3)"),
    "the first choice is in the way": ("QAQXA", "0,1", [*ANCILLA, "0 3 +", XX], 4, "3 (row 0, c"),
    "the nearer m is not ready": ("MQXXM", "0", ["3 2 0", "1 2 X", "3 1 0", XX], 4, "column 4)"),
    "a state waits on a route": ("QrQ/X0X", "0,1", [XX, XX], 2, "state (row 0, column 1) blocks"),
    "a state waits on a loop": ("Qrr/rr0", "0", ["6 0", "6 0"], 2, "the S gate on patch 0"),
    "a state stops a rotation": ("Qr0", "0", ["7 0", "7 0"], 2, "the rotation of patch 0"),
    "a state takes the last cell": ("Qr0", "0", ["5 0", "5 0", "0 1 + 0:X"], 3, "the new patch"),
    "a state comes on either side": ("Qr0r", "0", ["3 1 0", XX], 2, "(row 0, column 3)"),
    "a second factory": ("QrrX/XX0X/Xr0X", "0", ["3 1 0", XX], 2, "patch 1 (row 2, column 1)"),
    "a later t gate": ("compact", "0,1", [*t_gate(2), "7 1", *t_gate(3)], 6, "(row 1, column 3)"),
    "a y request is taken for a release": ("QA", "0", [*ANCILLA, "9 2 0"], 3, "the same id"),
    "a rotated magic state": ("QrM", "0", ["3 2 0", "7 2", "1 2 X", "3 1 0"], 4, "was rotated"),
    "a released y is busy": ("YQXY", "0", ["9 2 0", "5 2", "9 2 0", "9 1 0"], 4, "this Y state"),
    "a merged y is busy after its rotation": (
        "YQXY/rXXX",
        "0",
        ["9 2 0", "2 0:X,2:X", "7 2", "9 2 0", "9 1 0", "2 0:X,1:Z"],
        5,
        "this Y state",
    ),
}


@pytest.mark.parametrize("name", CAN_HANG)
def test_only_the_line_that_can_hang_has_an_error(name):
    layout, qubits, lines, line, words = CAN_HANG[name]
    analysis = analyze(program(qubits, lines), layout)
    assert (analysis.verdict, findings(analysis)) == ("unchecked", [(line + 1, "timing")])
    assert words in analysis.diagnostics(pictures=True)[0].message


@pytest.mark.parametrize(
    ("layout", "lines"),
    [
        ("AQA", [*ANCILLA, "Init 1 +", XX]),
        ("AQX/XXA", [*ANCILLA, "7 0", "7 0", "Init 1 +", XX]),
        ("compact", ["HGate 0"]),
        ("compact", t_gate(1)),
        ("compact", ["7 0", "7 0", *ANCILLA, "Init 1 +", ZZ]),
        ("edpc", [line for new in range(1, 30) for line in t_gate(new)]),
        ("Qrr0", ["7 0", "7 0", "RequestMagicState 1 0", XX]),
    ],
)
def test_it_is_safe_if_every_choice_passes(layout, lines):
    analysis = analyze(program("0", lines), layout)
    assert (analysis.verdict, findings(analysis)) == ("safe", [])


def test_it_is_unsafe_if_every_choice_fails_even_on_different_lines():
    lines = [*ANCILLA, "Init 3 +", "2 0:X,3:X", "2 1:X,3:X"]
    analysis = analyze(program("0,1", lines), "QAXAQ")
    assert (analysis.verdict, findings(analysis)) == ("unsafe", [(5, "timing"), (6, MERGE)])
    assert "no choice gets past" in analysis.diagnostics()[1].help


def test_a_run_that_hung_causes_no_later_error():
    analysis = analyze(program("0", [*ANCILLA, "Init 1 +", XX, XX]), "AQX/XXA")
    assert findings(analysis) == [(5, "timing")]


def test_a_failure_that_needs_no_waiting_state_is_certain():
    analysis = analyze(program("0,1", ["7 1", ZZ]), "QrQr0")
    assert (analysis.verdict, findings(analysis)) == ("unsafe", [(3, MERGE)])


@pytest.mark.parametrize("limit", ["MAX_PLACEMENTS", "MAX_WORK"])
def test_too_many_choices_give_no_verdict(monkeypatch, limit):
    text = program("0", [*ANCILLA, *(f"Init {id} +" for id in (3, 4, 5))])
    assert analyze(text, "QAAAA").verdict == "safe"
    monkeypatch.setattr(placements, limit, 10)
    analysis = analyze(text, "QAAAA")
    assert (analysis.verdict, [code for _, code in findings(analysis)]) == ("unchecked", ["limit"])


def test_a_hover_says_that_the_cell_is_a_choice():
    text = program("0", [*ANCILLA, "Init 1 +"])
    analysis = analyze(text, "AQA")
    assert "unless timing" in analysis.hover(text.index("Init 1")).markdown
    assert "unless timing" not in analysis.hover(text.index("Init 2")).markdown


def test_a_circuit_that_starts_with_a_cnot_finds_no_cell_on_edpc():
    analysis = analyze("Init 4 |+>\n2 0:Z,4:Z\n2 4:X,3:X\n1 4 X\n", "edpc")
    assert (analysis.verdict, findings(analysis)) == ("unsafe", [(1, NO_CELL)])
