"""wisq's architectures and Quration's topologies as graphs."""

import pytest

from qls.arch.errors import ArchError
from qls.arch.formats.detection import parse_graph
from qls.formats.registry import GRAPH, detect

PLANE = """\
# A comment.
grids:
  - type: plane
    coord: [4, 2, 3]  # at z = 3
    magic_factory:
      - symbol: 0
        coord: [0, 1]
    ban:
      - [3, 0]
"""
DUMPED = "---\ngrids:\n- ban:\n  - - 3\n    - 0\n  coord:\n  - 4\n  - 2\n  - 3\n  type: 'plane'\n"


@pytest.mark.parametrize(
    ("text", "width", "cells"),
    [
        ('{"height": 2, "width": 3, "alg_qubits": [3, 5], "magic_states": [1]}', 3, b"rMrQrQ"),
        (PLANE, 4, b"rrrXMrrr"),
        (PLANE.replace("\n", "\r\n"), 4, b"rrrXMrrr"),
        (DUMPED, 4, b"rrrXrrrr"),
        ('grids: [{type: "grid", coord: [2, 1, 5, 7], ban: [[1, 0, 6]]}]', 2, b"rrXXrX"),
    ],
)
def test_a_chip_is_read(text, width, cells):
    chip = parse_graph(text)
    assert (chip.width, chip.cells) == (width, cells)
    assert detect(None, text) is GRAPH


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ('{"width": 3, "height": 1,\n"alg_qubits": [3], "magic_states": []}', 2, "at most 2"),
        ('{"width": 3, "alg_qubits": [], "magic_states": []}', 1, "has no `height`"),
        ('{"width": 3,\n"alg_qubits": [1,]}', 2, "a comma follows the last item"),
        (PLANE.replace("[0, 1]", "[0, 2]"), 7, "`grids[0].magic_factory[0].coord[1]` must be at"),
        (PLANE.replace("plane", "torus"), 3, "kind of chip `torus`"),
        (PLANE + "  - type: plane\n", 3, "2 chips"),
        (PLANE.replace("[3, 0]", "&a [3, 0]"), 9, "`&a` is not expected"),
        (PLANE.replace("[3, 0]", "[3, 0"), 9, "the end of the file"),
        (PLANE.replace("    ban", "   ban"), 8, "`ban:` is not expected"),
        (PLANE + "    ban: []\n", 10, "given twice"),
        ("grids: " + "[" * 5000, 1, "nested too deeply"),
    ],
    ids=lambda value: str(value)[-16:],
)
def test_a_mistake_is_placed(text, line, words):
    with pytest.raises(ArchError) as raised:
        parse_graph(text)
    assert words in raised.value.problem
    assert raised.value.line == line
