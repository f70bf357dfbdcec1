"""What qls reads and the slicer does not keeps its verdict, and gets a warning."""

import codecs

import pytest

import qls
from support.lli_programs import DECLARE

PLAIN = f"{DECLARE} 0,1\nHGate 0\n\nInit 2 |+>\nMultiBodyMeasure 0:Z,2:X\n1 2 X\n"
LAYOUT = "QA\nQr\n"


def check(folder, text, layout=LAYOUT, mark=b""):
    (folder / "p.lli").write_bytes(mark + text.encode())
    (folder / "p.layout.txt").write_bytes(layout.encode())
    result = qls.check_file(folder / "p.lli")
    assert result.verdict == "safe"
    assert {one.code for one in result.diagnostics} <= {"slicer-spelling"}
    return result.diagnostics


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("\n", "\r\n", 3, "CRLF"),
        ("\n", "\r", 1, "CR or"),
        ("0,1", "0, 1", 1, "a blank"),
        ("0,1", "0, 1\r", 1, "a blank"),
        ("0,1", "0 ,1", 1, "a blank"),
        ("Z,2", "Z, 2", 5, "a blank"),
        ("HGate 0", " HGate 0", 2, "a blank"),
        ("HGate 0", "HGate\t0", 2, "a blank"),
        ("|+>", "|+> ", 4, "a blank"),
        ("\n\n", "\n \n", 3, "a blank"),
        ("\n\n", "\nXGate 1\n", 3, "prints but does not take"),
        ("2 X", "2 -X", 6, "prints but does not take"),
    ],
)
def test_a_line_that_the_slicer_does_not_read(tmp_path, old, new, line, words):
    (found,) = check(tmp_path, PLAIN.replace(old, new))
    assert found.line == line
    assert words in found.message


@pytest.mark.parametrize(
    "text",
    [PLAIN, PLAIN.rstrip(), PLAIN.replace("0\n", "0\r\n"), PLAIN.replace("X\n", "X \n"), "XGate 1"],
)
def test_what_it_reads_or_prints_gets_no_warning(tmp_path, text):
    assert check(tmp_path, text) == ()


@pytest.mark.parametrize(
    ("layout", "words"),
    [
        ("QA\r\nQr\r\n", "CRLF"),
        ("QA\nQr # the second row\n", "the comment on its line 2"),
        ("QA \nQr\n", "the blank on its line 1"),
        ("\ufeff" + LAYOUT, "byte-order mark"),
    ],
)
def test_a_layout_that_the_slicer_does_not_read(tmp_path, layout, words):
    (found,) = check(tmp_path, PLAIN, layout)
    assert "p.layout.txt" in found.message and words in found.message


def test_a_byte_order_mark(tmp_path):
    (found,) = check(tmp_path, PLAIN, mark=codecs.BOM_UTF8)
    assert "byte-order mark" in found.message
