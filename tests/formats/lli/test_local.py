"""The instructions of `--local`, and the Y states of `--notwists`."""

import pytest

from support.lli_programs import analyze, check_any_text, findings, program

MERGE = "unreachable-merge"
CNOT = "BellBasedCNOT 0 1 2 3"

# The layout, the instructions on qubits 0 and 1, the errors by instruction, and words of the first.
CASES = {
    "a cnot goes from z to x": ("QXX/rrQ", [CNOT, "10 1 0 4 5"], {2: MERGE}, "wrong side"),
    "a cnot frees its route": ("QXX/rrQ", [CNOT, CNOT], {}, ""),
    "a cnot may start sideways": ("QrrQ", ["HGate 0", CNOT], {}, ""),
    "one cell is too short": ("QX/rQ", [CNOT], {1: MERGE}, "the one cell at row 1, column 0"),
    "neighbours are too near": ("QQ", ["HGate 0", CNOT], {2: MERGE}, "has no cell"),
    "a busy cell may force a detour": (
        "rrrr/QXXr/rQrr",
        ["0 4 + 1:X", "1 4 X", CNOT],
        {3: "timing"},
        "the one cell",
    ),
    "a pair stays on the ends": ("QrrQ", ["8 2 3 0:X,1:X", "2 0:X,2:X", "2 3:X,1:X"], {}, ""),
    "a merge has no route": ("QXX/rrQ", [CNOT, "2 0:Z,1:X"], {2: MERGE}, "do not touch"),
    "the pair needs new ids": ("QXX/rrQ", ["0 3 + 0:Z", CNOT], {2: "duplicate"}, "a patch 3"),
    "the pair is used up": ("QXX/rrQ", [CNOT, "HGate 2"], {2: "unknown-name"}, "no patch 2"),
    "the patches must exist": ("QrrQ", ["8 2 3 0:X,7:X"], {1: "unknown-name"}, "no patch 7"),
    "ids differ": ("QrrQ", ["10 0 1 1 3"], {1: "duplicate"}, "four different"),
    "ids are missing": ("QrrQ", ["BellBasedCNOT 0 1"], {1: "syntax"}, "does not fit"),
}


@pytest.mark.parametrize("name", CASES)
def test_case(name):
    layout, lines, errors, words = CASES[name]
    analysis = check_any_text(program("0,1", lines), layout)
    assert findings(analysis) == [(line + 1, code) for line, code in errors.items()]
    assert not errors or words in analysis.diagnostics()[0].message


def test_the_ids_of_a_pair_give_the_number_of_qubits():
    analysis = analyze("BellBasedCNOT 0 3 9 10", "edpc")
    assert (analysis.verdict, len(analysis.qubits)) == ("safe", 9)


@pytest.mark.parametrize(
    ("options", "cell"),
    [({}, 2), ({"local": True}, 3), ({"local": True, "notwists": True}, 2)],
)
def test_where_a_y_state_comes_from(options, cell):
    analysis = analyze(program("0", ["RequestYState 1 0", "HGate 1"]), "QrY/rrr", **options)
    assert analysis.scene(2).patches()[0].cell == cell


def test_without_twists_no_y_state_is_made():
    text = program("0", ["RequestYState 1 0", "RequestYState 2 0"])
    assert findings(analyze(text, "QY/rr")) == []
    assert findings(analyze(text, "QY/rr", notwists=True)) == [(3, "no-free-cell")]
