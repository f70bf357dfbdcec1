import random

import pytest

from qls.arch.graph import Lattice
from qls.arch.resolve import ArchResolver
from qls.formats.lli.analyzer import LliAnalyzer
from qls.view.foreign import source_of
from support.lattice import cells, names

INSTRUCTIONS = """DeclareLogicalQubitPatches 0,1
Init 2 |+>

MultiBodyMeasure 0:X,1:X
MeasureSinglePatch 2 Z
MultiBodyMeasure 0:X,1:X
RotateSingleCellPatch 0"""


def source_for(text, row=b"QrArQ"):
    layout = row and Lattice(len(row), 1, row)
    return source_of(LliAnalyzer().analyze(text, ArchResolver(None, layout)))


def at_line(source, line):
    return source.moment_at(source.lines.line_start(line - 1))


def test_each_instruction_is_one_step():
    source = source_for(INSTRUCTIONS)
    moment, lines = at_line(source, 1), []
    for move in ["next", "into", "next", "next", "next", "next", "previous", "previous", "failure"]:
        moment = source.moved(moment, move)
        lines.append(source.line_of(moment.offset) + 1)
    assert lines == [2, 4, 5, 6, 7, 7, 6, 5, 4]


def test_pictures_use_the_message_on_the_instruction():
    source = source_for(INSTRUCTIONS)
    assert names(source.picture(at_line(source, 1))) == {0: "q0", 4: "q1"}
    blocked = source.picture(at_line(source, 4))
    assert cells(blocked, "blocker") == [2]
    assert "patch 2" in blocked.summary
    assert cells(source.picture(at_line(source, 6)), "route-cell") == [1, 2, 3]
    start, end = source.allocation(at_line(source, 4), 2)
    assert INSTRUCTIONS[start:end] == "Init 2 |+>"


def test_an_instruction_with_no_cell_blames_no_qubit():
    source = source_for("DeclareLogicalQubitPatches 0,1\nInit 2 |0>\n", b"QrQ")
    picture = source.picture(at_line(source, 2))
    assert picture.fails
    assert "`A`" in picture.summary + picture.help
    assert cells(picture, "blocker") == cells(picture, "operand") == []


def test_with_no_layout_it_says_so():
    source = source_for(INSTRUCTIONS, None)
    picture = source.picture(at_line(source, 2))
    assert picture.is_blank
    assert "layout" in picture.summary


def test_half_typed_instructions():
    rng = random.Random(1)
    for _ in range(40):
        cut = rng.randrange(len(INSTRUCTIONS))
        text = INSTRUCTIONS[:cut] + INSTRUCTIONS[cut + rng.choice([1, 9, 999]) :]
        source = source_for(text)
        for move in ("next", "previous", "failure"):
            moment = source.moved(source.moment_at(rng.randint(0, len(text))), move)
            assert source.picture(moment).summary, text


def test_a_translation_that_is_interrupted_can_be_asked_for_again():
    def interrupt():
        raise InterruptedError

    document = LliAnalyzer().analyze(INSTRUCTIONS, ArchResolver(None, Lattice(5, 1, b"QrArQ")))
    with pytest.raises(InterruptedError):
        source_of(document, interrupt)
    assert source_of(document).analysis.text == source_for(INSTRUCTIONS).analysis.text
