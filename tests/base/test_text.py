"""A text in pieces, and its lines, behave as one string does."""

import random
import re

import pytest

from qls.base.lines import LineIndex
from qls.base.text import Text


def scrap(rng, length):
    return "".join(rng.choices(["a", "b", "é", "\n", "\r", "\r\n", "*/"], k=length))


@pytest.mark.parametrize("seed", range(4))
def test_edits_equal_those_of_a_string(seed, monkeypatch):
    monkeypatch.setattr("qls.base.text.PIECE_SIZE", [1, 2, 5, 20][seed])
    rng = random.Random(seed)
    whole = scrap(rng, 60)
    text = Text(whole)
    for _ in range(300):
        start = rng.randint(0, len(whole))
        end = min(len(whole), start + rng.choice([0, 1, 3, 15]))
        inserted = scrap(rng, rng.choice([0, 1, 2, 15]))
        old, old_whole = text, whole
        text, whole = text.replaced(start, end, inserted), whole[:start] + inserted + whole[end:]

        low, high = rng.randint(0, len(whole) + 2), rng.randint(0, len(whole) + 2)
        assert (len(text), text[low:high]) == (len(whole), whole[low:high])
        for pattern in map(re.compile, [r"[\r\n][ab]", r"[\r\n]aé", r"b\*/"]):
            found = pattern.search(whole, low, high)
            assert text.search(pattern, low, high) == (found and found.end())
        first, last = old.difference(text) or (0, 0)
        changed = whole[first : last + len(whole) - len(old_whole)]
        assert old_whole[:first] + changed + old_whole[last:] == whole
        assert last - first <= end - start

        lines = LineIndex(text)
        assert [lines.line_text(n) for n in range(lines.line_count)] == re.split(r"\r\n?|\n", whole)
        starts = [0, *(match.end() for match in re.finditer(r"\r\n?|\n", whole))]
        line = sum(at <= low for at in starts) - 1
        assert lines.position(low) == (line, min(low, len(whole)) - starts[line])
        assert "".join(text.pieces) == whole


def test_an_edit_shares_the_pieces_that_it_does_not_touch():
    old = Text("H(q);\n" * 100_000)
    new = old.replaced(300_000, 300_000, "X(q);\n")
    assert old.difference(new) == (300_000, 300_000)
    assert len(set(map(id, new.pieces)) - set(map(id, old.pieces))) <= 2
