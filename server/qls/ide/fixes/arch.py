"""Proposes an `arch` line for a program that has no graph."""

from __future__ import annotations

import re
from math import isqrt

from qls.analysis.document import Analysis
from qls.ide.fixes.edits import Fix, Remedy, insertion
from qls.ide.fixes.live_range import MainCommands

_GRID_LOCATION = re.compile(r"l(0|[1-9][0-9]{0,4})")
_MOST_WIDENING = 3


def arch_lines(analysis: Analysis) -> Remedy:
    """The smallest grids that have all the program's locations, the squarest first."""
    names = map(analysis.program.locations.name, MainCommands(analysis.program).locations())
    size = 1 + max((int(name[1:]) for name in names if _GRID_LOCATION.fullmatch(name)), default=0)
    side = isqrt(size - 1) + 1
    widths = range(max(1, side - _MOST_WIDENING), side + _MOST_WIDENING + 1)
    start = 1 if analysis.text.startswith("\ufeff") else 0
    for spare_rows in (0, 1):
        for width in sorted(widths, key=lambda width: (abs(width - side), -width)):
            line = f"arch grid({width}, {-(-size // width) + spare_rows});"
            yield Fix(f"Add `{line}`", [insertion(start, line + "\n")])
