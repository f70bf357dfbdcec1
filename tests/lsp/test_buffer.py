import random
import re

import pytest
from lsprotocol import types

from qls.base.lines import LineIndex
from qls.lsp.buffer import TextBuffer
from qls.lsp.positions import Positions

CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
PIECES = ["a", "bc", "\n", "\r", "\r\n", "\f", "\x85", "\u2028", "ψ", "補", "𝜓", "\ud800 "]


def edited(text, span, new, encoding="utf-16"):
    buffer = TextBuffer(text, encoding)
    range_ = types.Range(types.Position(*span[:2]), types.Position(*span[2:]))
    buffer.apply(types.TextDocumentContentChangePartial(range_, new))
    return buffer.text()


def reference_position(text, offset, encoding):
    lines = re.split(r"\r\n|\r|\n", text[:offset])
    codec, unit = CODECS[encoding]
    return types.Position(len(lines) - 1, len(lines[-1].encode(codec, "surrogatepass")) // unit)


@pytest.mark.parametrize("encoding", CODECS)
def test_random_edits_and_positions_agree_with_a_plain_string(encoding):
    rng = random.Random(1)
    text, buffer = "", TextBuffer("", encoding)
    for _ in range(2000):
        offsets = [at for at in range(len(text) + 1) if text[max(at - 1, 0) : at + 1] != "\r\n"]
        start, end = sorted(rng.choices(offsets or [0], k=2))
        range_ = types.Range(*(reference_position(text, at, encoding) for at in (start, end)))
        positions = Positions("untitled:a", 1, LineIndex(text), encoding)
        assert positions.range(start, end) == range_
        assert positions.span(range_) == (start, end)

        new = "".join(rng.choices(PIECES, k=rng.randrange(8)))
        buffer.apply(types.TextDocumentContentChangePartial(range_, new))
        text = text[:start] + new + text[end:]
        assert buffer.text() == text


@pytest.mark.parametrize("separator", ["\f", "\v", "\x1c", "\x85", "\u2028", "\u2029"])
def test_only_cr_and_lf_end_a_line(separator):
    assert edited(f"a{separator}b\nc", (1, 0, 1, 1), "d") == f"a{separator}b\nd"


def test_an_edit_past_the_end_of_a_line_stays_on_it():
    assert edited("ab\r\ncd", (0, 9, 0, 9), "!") == "ab!\r\ncd"


def test_an_edit_past_the_last_line_is_at_the_end():
    assert edited("ab\ncd", (1, 1, 7, 0), "!") == "ab\nc!"


def test_a_column_inside_a_character_means_its_start():
    assert edited("𝜓", (0, 1, 0, 1), "!") == "!𝜓"
    assert edited("aψ", (0, 2, 0, 2), "!", "utf-8") == "a!ψ"


@pytest.mark.parametrize("line_break", ["\n", "\r\n", "\r"])
def test_edits_for_the_editor_keep_its_line_breaks(line_break):
    positions = Positions("untitled:a", 1, LineIndex(f"a{line_break}b"), "utf-16")
    assert positions.edit(0, 1, "x\ny\r\n").new_text == f"x{line_break}y{line_break}"
