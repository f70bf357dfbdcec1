"""The commands that give the verdict, the full translation and the import must agree."""

import pytest

import lli as workload
import qls
from qls.arch.resolve import ArchResolver
from qls.formats.interface import ImportRefused
from qls.formats.lli.analyzer import LliAnalyzer
from qls.formats.lli.choices import Choices
from support.formats import import_file
from support.lli_programs import DECLARE, analyze, check_any_text, findings, random_case

STUCK = ("unreachable-merge", "no-free-cell")


def imported(folder, text, layout):
    (folder / "p.lli").write_text(text)
    (folder / "p.layout.txt").write_text(layout.replace("/", "\n"))
    return import_file(folder / "p.lli", None, None)


def stuck_lines(analysis):
    """According to the translation of every instruction."""
    offsets = [analysis.from_translation(one.start) for one in analysis.translation().diagnostics()]
    return sorted({analysis.lines.position(offset)[0] + 1 for offset in offsets})


@pytest.mark.parametrize("seed", range(300))
def test_random_programs(seed, tmp_path):
    layout, text = random_case(seed)
    analysis = check_any_text(text, layout)
    if not analysis.obstacles:
        # The translation is one run, with the first choice of cells and no waiting magic state.
        errors, stuck = [line for line, _ in findings(analysis)], stuck_lines(analysis)
        assert set(stuck[:1]) <= set(errors)
        if not analysis.unsure_lines and not analysis.layout.has_factories:
            assert stuck == sorted({line for line, code in findings(analysis) if code in STUCK})
    if "BellPairInit" in text:
        return
    result = qls.check(imported(tmp_path, text, layout))
    assert result.verdict == analysis.verdict
    assert all(one.severity == "error" for one in result.diagnostics)


@pytest.mark.parametrize("slots", [3, 40])
def test_a_merge_is_checked_again_when_the_occupancy_differs(slots):
    """With more than a few changes, occupancies are no longer told apart by their cells."""
    layout = f"QAQ{'X' * slots}/XXX{'Q' * slots}"
    lines = [f"{DECLARE} {','.join(map(str, range(slots + 2)))}"]
    for qubit in range(2, slots + 2):
        new = 100 + qubit
        lines += ["2 0:X,1:X", f"0 {new} +", f"1 {qubit} X", "2 0:X,1:X", f"1 {new} X"]
    expected = [(line, "unreachable-merge") for line in range(5, len(lines), 5)]
    assert findings(analyze("\n".join(lines), layout)) == expected


def test_repeated_gadgets_reach_the_solver_once():
    analysis = analyze(workload.program(5000), "compact_no_clogging")
    assert analysis.verdict == "safe"
    choices = Choices(analysis.instructions, analysis.layout)
    analysis.new_replay(choices).advance_to(5000)
    assert 0 < len(choices.placements.plain.commands) < 1500


def test_a_dropped_rotation_is_found_among_the_repeats():
    lines = workload.program(3000).splitlines()
    del lines[max(at for at, line in enumerate(lines) if line == "RotateSingleCellPatch 3")]
    analysis = analyze("\n".join(lines), "compact_no_clogging")
    assert [line for line, _ in findings(analysis)] == stuck_lines(analysis) != []


def test_an_analyzer_follows_edits():
    analyzer = LliAnalyzer()
    for seed in range(40):
        text = random_case(seed)[1]
        again = analyzer.analyze(text, ArchResolver(None, "compact_no_clogging"))
        fresh = analyze(text, "compact_no_clogging")
        assert again.diagnostics() == fresh.diagnostics()
        assert stuck_lines(again) == stuck_lines(fresh)


def test_offsets_map_both_ways():
    text = f"{DECLARE} 0,1\n\nInit 2 +\n  HGate 1\n"
    analysis = analyze(text, "QAQ")
    translated = analysis.translation().text
    assert translated[analysis.to_translation(text.index("Gate"))[0] :].startswith("H(q1);")
    assert translated[analysis.to_translation(text.index("\nInit"))[0] :].startswith("let q2")
    assert translated[analysis.to_translation(len(text))[0] :] == "()\n"
    assert analysis.from_translation(translated.index("(q2);")) == text.index("Init")
    assert analysis.from_translation(translated.index("let q1")) == 0


def test_the_import_reads_like_the_instructions(tmp_path):
    text = "Init 1 |0>\n2 0:X,1:X\nMeasureSinglePatch 1 Z\nRequestMagicState 2 0\nXGate 0\n"
    assert imported(tmp_path, text, "QA/XM").endswith(
        "//     QA\n"
        "//     XM\n"
        "arch grid(2, 2) with boundaries;\n\n"
        "let dead_l2 = init(l2) in\n"
        "let magic_l3 = minit(l3) in\n"
        "let q0 = init(l0) in\n"
        "let q1 = init(l1) in\n"
        "let m2 = measure[X,X](q0, q1) in\n"
        "let m3 = measure[Z](q1) in\n"
        "free q1;\n"
        "let q2 = magic_l3 in\n"
        "X(q0);\n"
        "()\n"
    )


def test_an_import_with_factories_stays_unchecked_whatever_graph_lies_near(tmp_path):
    program = imported(tmp_path, f"{DECLARE} 0\n7 0\n7 0\n", "Qr0")
    (tmp_path / "graph.txt").write_text("rrr\n")
    (tmp_path / "p.qls").write_text(program)
    assert qls.check_file(tmp_path / "p.qls").verdict == "unchecked"
    assert "a waiting magic state" in program


def test_an_init_with_no_cell_on_an_empty_chip_stays_unsafe(tmp_path):
    assert qls.check(imported(tmp_path, "Init 0 +\n", "Xr/rr")).verdict == "unsafe"


@pytest.mark.parametrize(
    ("text", "layout", "words"),
    [
        ("2 0:Z,1:Z\nHGate\n", "QrQ", "p.lli, line 2: `HGate` lacks"),
        ("2 0:Z,1:Z\n1 0 X\nHGate 0\n", "QrQ", "line 3: patch 0 is gone"),
        ("HGate 0\nHGate 0;HGate 1;\n", "QrQ", "line 2: this is sliced output"),
        ("HGate 5\n", "QrQ", "2 `Q` cells for 6 qubits"),
        ("8 2 3 0:X,1:X\n", "QrrQ", "line 1: Q_LS cannot express `BellPairInit`"),
        ("SGate 0\n", "QQ/rr", "does not say how many qubits"),
    ],
)
def test_what_cannot_be_imported(tmp_path, text, layout, words):
    with pytest.raises(ImportRefused, match=words):
        imported(tmp_path, text, layout)
