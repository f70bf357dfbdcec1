"""A verdict holds for every number of qubits that the file allows."""

import re

import pytest

import qls
from qls.cli.main import main
from qls.formats.lli import analyzer
from support.lli_programs import DECLARE, analyze, findings, random_case

BUILT = "compact_no_clogging"


def cnot(control, target, new):
    return f"Init {new} |+>\n2 {control}:Z,{new}:Z\n2 {new}:X,{target}:X\n1 {new} X\n"


def test_an_idle_qubit_blocks_a_route():
    analysis = analyze(cnot(0, 1, 3), "QXQr/rQrr/XXAr")
    assert (analysis.verdict, findings(analysis)) == ("unsafe", [(2, "unreachable-merge")])
    assert "new patches start at 3, so the qubits are 0 to 2" in analysis.diagnostics()[0].help
    assert analyze(cnot(0, 1, 3), "QXQr/rQrr/XXAr", qubits=2).verdict == "safe"


def test_idle_qubits_size_a_generated_layout():
    analysis = analyze(cnot(6, 4, 10), BUILT)
    assert (analysis.verdict, findings(analysis)) == ("safe", [])
    assert analysis.architecture.cells.count(b"Q") == 10


@pytest.mark.parametrize(
    ("text", "layout", "verdict"),
    [
        ("SGate 0", "QQ/rr", "unchecked"),
        ("SGate 0", "Qr/rr/QQ", "safe"),
        ("SGate 0", "QXQ", "unsafe"),
        ("HGate 400", BUILT, "safe"),
        ("2 0:Z,1:Z", BUILT, "safe"),
        # With 4 qubits, the last covers the X side of patch 2.
        ("2 1:X,2:X", BUILT, "unchecked"),
        # The slicer would not number patches so, or has no room for that many qubits.
        ("Init 3 +\n1 3 X\nInit 9 +\n2 1:X,9:X", "QQQA", "unchecked"),
        ("Init 9 +\n2 1:X,9:X", "QQQA", "unchecked"),
        # No circuit gives these, so their ids are the writer's own.
        ("Init 3 0\n2 1:X,3:X", "QQQA", "unchecked"),
        ("1 0 Z\nInit 3 +\n2 1:X,3:X", "QQQA", "unchecked"),
        ("Init 3 +\n2 1:X,3:X", "QQQA", "unchecked"),
        ("Init 4 +\n1 4 X\nInit 3 +\n2 1:X,3:X\n1 3 X", "QQQA", "unchecked"),
        ("Init 3 +\n1 3 X\nInit 3 +\n2 1:X,3:X\n1 3 X", "QQQA", "unchecked"),
        ("Init 3 +\n2 1:X,3:X\n1 3 X", "QQQA", "unsafe"),
        ("2 0:Z,1:Z", "edpc", "safe"),
        ("2 0:Z,1:Z", "edpc --condensed 1", "unchecked"),
        ("Init 9 +\n2 1:X,9:X", "QQA", "safe"),
    ],
)
def test_an_open_count_matters_only_if_it_changes_the_verdict(text, layout, verdict):
    analysis = analyze(text, layout)
    assert analysis.verdict == verdict
    assert ([code for _, code in findings(analysis)] == ["assumption"]) == (verdict == "unchecked")


def test_the_error_names_two_counts_and_its_fixes_settle_it():
    text = "HGate 0\nSGate 0\n"
    analysis = analyze(text, "QQ/rr")
    (found,) = analysis.diagnostics()
    assert text[found.start : found.end] == "SGate 0"
    assert "gets stuck here with 2 qubits but is safe with 1" in found.message
    fixes = analysis.fixes(found.start, found.start)
    assert [(one.title, analyze(one.text + text, "QQ/rr").verdict) for one in fixes] == [
        ("Declare 1 qubit", "safe"),
        ("Declare 2 qubits", "unsafe"),
    ]


def test_too_many_counts_to_try_give_no_verdict(monkeypatch):
    monkeypatch.setattr(analyzer, "MAX_RECOUNT_STEPS", 5)
    analysis = analyze("2 0:Z,1:Z", BUILT)
    assert (analysis.verdict, findings(analysis)) == ("unchecked", [(1, "assumption")])


@pytest.mark.parametrize("seed", range(120))
def test_a_verdict_with_no_new_patch_holds_for_every_count(seed):
    layout, text = random_case(seed)
    lines = [one for one in text.splitlines()[1:] if not one.startswith(("Init", "Request"))]
    text = "\n".join(one for one in lines if all(int(id) < 3 for id in ids_in(one))) + "\nHGate 0"
    layout = BUILT if seed % 2 else layout.replace("r", "Q", 3)
    analysis = analyze(text, layout)
    counts = range(analysis.ids.used_count, (16 if seed % 2 else layout.count("Q")) + 1)
    verdicts = {analyze(text, layout, count).verdict for count in counts}
    assert analysis.verdict == (verdicts.pop() if len(verdicts) == 1 else "unchecked")


def ids_in(line):
    return re.findall(r"\d+", line)


def test_every_command_and_the_api_take_the_count(tmp_path, capsys):
    path = tmp_path / "p.lli"
    path.write_text("SGate 0\n")
    path.with_name("p.layout.txt").write_text("QQ\nrr\n")
    verdicts = [qls.check_file(path, qubits=count).verdict for count in (None, 1, 2)]
    assert verdicts == ["unchecked", "safe", "unsafe"]
    assert [main(["check", str(path), "--qubits", count]) for count in "123"] == [0, 1, 2]
    assert main(["import", str(path)]) == 2
    assert main(["import", str(path), "--qubits", "2"]) == 0
    assert "let q1 = init(l1)" in capsys.readouterr().out
    assert main(["draw", str(path), "--qubits", "2"]) == 0
    assert "patch 1 (row 0, column 1)" in capsys.readouterr().out
    with pytest.raises(SystemExit):
        main(["check", str(path), "--qubits", "-1"])
    with pytest.raises(ValueError, match="1 or more"):
        qls.check_file(path, qubits=0)


def test_a_count_that_contradicts_the_declaration_gives_no_verdict():
    verdicts = [analyze(f"{DECLARE} 0,1\n", "QQQ", count).verdict for count in (2, 3)]
    assert verdicts == ["safe", "unchecked"]


def test_hand_written_instructions_on_a_generated_layout_mention_its_rotations():
    merge = "MultiBodyMeasure 1:X,4:X"
    (found,) = analyze(f"{DECLARE} 0,1,2,3,4,5\n{merge}", BUILT).diagnostics()
    assert "adds rotations when it is run with `-L`" in found.help and "--printlli" in found.help
    assert "`-L`" not in analyze(merge, BUILT, 6).diagnostics()[0].help
