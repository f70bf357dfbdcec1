"""Both dialects, files as people save them, near misses and refusals."""

import codecs
import random

import pytest

import qls
from qls.base.limits import MAX_SYNTAX_ERRORS
from qls.formats.lli import parser as lli_parser
from support.lli_programs import DECLARE, analyze, check_any_text, findings, random_case

LAYOUT = "QrAr/rrrM/Qrrr"
NAMED = f"""{DECLARE} 0,1
Init 2 |+>
MultiBodyMeasure 0:Z,2:Z
MeasureSinglePatch 2 X
RequestMagicState 3 0
LogicalPauli 0 X
HGate 0
SGate 0
RotateSingleCellPatch 0
RequestYState 4 0
MultiBodyMeasure 1:Z,3:Z
"""
NUMBERED = f"""{DECLARE} 0,1
0 2 +
2 0:Z,2:Z
1 2 X
3 3 0
4 0 X
5 0
6 0
7 0
9 4 0
2 1:Z,3:Z
"""
STUCK = [(11, "unreachable-merge")]


def test_numbers_mean_the_same_as_names():
    named, numbered = analyze(NAMED, LAYOUT), analyze(NUMBERED, LAYOUT)
    assert findings(named) == findings(numbered) == STUCK
    assert named.translation().text == numbered.translation().text


def test_the_printed_dialect():
    text = "XGate 0\nYGate 1\nZGate 0\nReset 1\nMultiBodyMeasure -0:Z,1:Z\nMeasureSinglePatch 0 -Z"
    assert analyze(text, LAYOUT).verdict == "safe"


def test_undeclared_qubits_run_up_to_the_highest_that_is_used():
    assert findings(analyze("MultiBodyMeasure 0:X,2:X", "QQQ")) == [(1, "unreachable-merge")]
    assert findings(analyze("Init 2 +\nMultiBodyMeasure 1:X,2:X", "QQQA")) == []


SAVED = {
    "utf-8 mark": codecs.BOM_UTF8 + NAMED.encode(),
    "two marks": 2 * codecs.BOM_UTF8 + NAMED.encode(),
    "utf-16": NAMED.encode("utf-16"),
    "utf-16 unmarked": NAMED.encode("utf-16-le"),
    "crlf": NAMED.replace("\n", "\r\n").encode(),
    "cr": NAMED.replace("\n", "\r").encode(),
    "tabs": NAMED.replace(" ", "\t").encode(),
    "no-break spaces": NAMED.replace(" ", "\xa0").encode(),
    "no-break spaces in a code page": NAMED.replace(" ", "\xa0").encode("cp1252"),
    "blanks around lines": NAMED.replace("\n", " \t\n  ").encode(),
    "blanks around commas": NAMED.replace(",", " , ").replace(":", ": ").encode(),
    "zero-width spaces": NAMED.replace("\n", "\u200b\n").encode(),
    "no final newline": NAMED.rstrip().encode(),
    "ctrl-z": NAMED.encode() + b"\x1a",
}


@pytest.mark.parametrize("name", SAVED)
def test_files_as_people_save_them(name, tmp_path):
    path = tmp_path / "mon café.LLI"
    path.write_bytes(SAVED[name])
    (tmp_path / "mon café.layout.txt").write_text(LAYOUT.replace("/", "\r\n"), "utf-16")
    result = qls.check_file(path)
    assert [(one.line, one.code) for one in result.diagnostics if one.severity == "error"] == STUCK


@pytest.mark.parametrize("line_break", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("size", range(1, 14))
def test_lines_keep_their_numbers_across_chunks(line_break, size, monkeypatch):
    monkeypatch.setattr(lli_parser, "_CHUNK_CHARACTERS", size)
    text = ("\n" + NAMED.replace("\n", "\n\n")).replace("\n", line_break)
    assert findings(analyze(text, LAYOUT))[-1] == (22, "unreachable-merge")


@pytest.mark.parametrize(
    ("line", "code", "marked", "words"),
    [
        ("hgate 0", "syntax", "hgate", "did you mean `HGate`?"),
        ("H 0", "syntax", "H", "did you mean `HGate`?"),
        ("Rotate 0", "syntax", "Rotate", "did you mean `RotateSingleCellPatch`?"),
        ("MultiBodyMesure 0:Z,1:Z", "syntax", "MultiBodyMesure", "mean `MultiBodyMeasure`?"),
        ("TGate 0", "syntax", "TGate", "`RequestMagicState`"),
        ("HGate(0)", "syntax", "HGate(0)", "put a space after `HGate`"),
        ("HGate", "syntax", "HGate", "lacks its arguments"),
        ("HGate 0 1", "syntax", "0 1", "as in `HGate 0`"),
        ("HGate -1", "syntax", "-1", "as in `HGate 0`"),
        ("HGate ０", "syntax", "０", "U+FF10"),
        ("HGate 2147483648", "syntax", "2147483648", "at most 2147483647"),
        ("HGate " + "9" * 5000, "syntax", "9" * 5000, "at most 2147483647"),
        ("HGate 0 # turn; then merge", "syntax", "# turn; then merge", "no comments"),
        ("Init 2 |+⟩", "syntax", "⟩", "U+27E9"),
        ("Init 2 |1>", "syntax", "2 |1>", "is `|0>` or `|+>`, not `|1>`"),
        ("Init 2 |+", "syntax", "2 |+", "not `|+`"),
        ("Init 2 +>", "syntax", "2 +>", "not `+>`"),
        ("RequestMagicState 2", "syntax", "2", "near patch 0"),
        ("MultiBodyMeasure 0:z,1:z", "syntax", "0:z,1:z", "capitals"),
        ("MultiBodyMeasure 0:Y,1:Z", "syntax", "0:Y,1:Z", "only X and Z sides"),
        ("MultiBodyMeasure 0:Z 1:Z", "syntax", "0:Z 1:Z", "`MultiBodyMeasure 0:Z,4:X`"),
        ("MultiBodyMeasure 0:Z,1:Z,2:Z", "arity", "0:Z,1:Z,2:Z", "exactly 2 patches, not 3"),
        ("MultiBodyMeasure 0:Z,00:X", "duplicate", "0:Z,00:X", "with itself"),
        (f"{DECLARE} 2", "syntax", DECLARE, "must be the first"),
        ("HGate 7", "unknown-name", "7", "there is no patch 7"),
        ("2 0:Z,7:Z", "unknown-name", "7", "there is no patch 7"),
        ("0 2 0 7:X", "unknown-name", "7", "there is no patch 7"),
        ("Init 1 +", "duplicate", "1", "there is already a patch 1"),
        ("1 1 Z\n2 0:Z,1:Z", "use-after-free", "1", "it was measured on line 2"),
    ],
    ids=lambda value: value[:30],
)
def test_a_near_miss_names_the_cause(line, code, marked, words):
    text = f"{DECLARE} 0,1\n{line}\nHGate 0\n"
    analysis = analyze(text, LAYOUT)
    (found,) = analysis.diagnostics()
    assert (analysis.verdict, found.code, text[found.start : found.end]) == ("error", code, marked)
    assert words in f"{found.message} {found.help}"


@pytest.mark.parametrize(
    ("text", "verdict", "words"),
    [
        ("HGate 0;HGate 1;\nHGate 0;\n", "unchecked", "sliced output"),
        ("\nBusyRegion (0,0),(1,0),StepsToClear(2);\nHGate 0;\n", "unchecked", "sliced output"),
        ("RequestYState 2 0 [PrepareY (1,0)]\n", "unchecked", "sliced output"),
        ("[\n[\n  [\n null,\n", "unchecked", "JSON output"),
        ("OPENQASM 2.0;\nqreg q[2];\n", "error", "an OpenQASM circuit"),
        ("arch grid(2, 2);\nlet a = init(l0) in ()\n", "error", "a Q_LS program"),
        ("QrQ\nrrr\n", "error", "a layout"),
        ("", "error", "no instructions"),
        (" \n\n", "error", "no instructions"),
    ],
)
def test_other_files_get_one_refusal(text, verdict, words):
    analysis = analyze(text, LAYOUT)
    (found,) = analysis.diagnostics()
    assert analysis.verdict == verdict
    assert words in found.message


def test_lines_before_a_fault_are_checked_and_later_ones_only_read():
    text = f"{DECLARE} 0,1\n2 0:Z,1:Z\nInit 2\nHGate 2\nHGate\n"
    assert findings(analyze(text, "QAQ")) == [
        (2, "unreachable-merge"),
        (3, "syntax"),
        (5, "syntax"),
    ]


def test_reading_stops_at_the_limit_of_syntax_errors():
    found = findings(analyze("nonsense here\n" * 3 * MAX_SYNTAX_ERRORS, LAYOUT))
    assert found[-2:] == [(MAX_SYNTAX_ERRORS, "syntax"), (MAX_SYNTAX_ERRORS + 1, "limit")]


def test_the_list_of_errors_has_a_limit():
    analysis = analyze("MultiBodyMeasure 0:Z,1:Z\n" * 1200, "QrQ")
    assert analysis.verdict == "unsafe"
    assert "leaves out 200" in analysis.diagnostics()[-1].message
    assert len(analysis.diagnostics(limit=7)) == 7


@pytest.mark.parametrize("layout", [LAYOUT, "compact", None])
def test_a_huge_id_is_refused_on_its_line(layout):
    analysis = analyze("HGate 0\nHGate 2000000000\n", layout)
    assert (analysis.verdict, findings(analysis)) == ("unchecked", [(2, "limit")])


@pytest.mark.parametrize("seed", range(150))
def test_damaged_text_never_raises(seed):
    layout, text = random_case(seed)
    chance, characters = random.Random(seed), list(text)
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(characters))
        characters[at : at + chance.randint(0, 3)] = chance.choice([*"0123 \n\r,:;XY\x0c\x1b", ""])
    check_any_text("".join(characters), layout)
