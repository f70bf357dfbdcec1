import itertools
import random
import subprocess
import sys

from qls.syntax.grammar import KINDS, WORD_KINDS
from qls.syntax.scanner import Scanner


def test_words_that_share_a_place_among_the_recent_ones_are_told_apart():
    words = [
        "".join(one) for size in range(1, 6) for one in itertools.product("in1té_", repeat=size)
    ]
    words += [word for word in KINDS if word.isalpha()] * 50
    random.Random(1).shuffle(words)
    text = " ".join(words * 2)
    scanner = Scanner(text, 0, len(text))
    for word in words * 2:
        kind = KINDS.get(word, "INT" if word.isdigit() else "NAME")
        assert (scanner.advance(), scanner.word) == (kind, word if kind in WORD_KINDS else None)


def test_forgetting_a_very_long_shape_does_not_overflow_the_stack():
    script = """
import threading
from qls.syntax.nodes import Seq
from qls.syntax.shapes import KnownShapes, Shape

known = KnownShapes()
known.add(Shape(("NAME", "XOR") * 20_000, Seq(())))
threading.stack_size(2**20)
threading.Thread(target=known.root.clear).start()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
