"""The layouts that the slicer builds for `-L`."""

from __future__ import annotations

from functools import lru_cache
from itertools import accumulate, product
from math import isqrt

from qls.arch.graph import Lattice, require_size
from qls.formats.lli.settings import Settings
from qls.reporting.words import counted

NAMES = ("compact", "compact_no_clogging", "edpc")
_FACTORY_DEPTH = 5


class GeneratedLayout(Lattice):
    """One that no file holds."""


# An edit that keeps the number of qubits gets the same object, and so reuses the last check.
@lru_cache(maxsize=2)
def generate(name: str, qubit_count: int, settings: Settings) -> Lattice:
    description = f"the `{name}` layout for {counted(qubit_count, 'qubit')}"
    if name == "edpc":
        rows = _edpc(qubit_count, settings, description)
    else:
        rows = _compact(qubit_count, name == "compact", description)
    return GeneratedLayout(len(rows[0]), len(rows), "".join(rows).encode(), description)


def _compact(qubit_count: int, has_factory: bool, description: str) -> list[str]:
    """Two rows of qubits with a corridor between them, and the other cells at its right end."""
    ends = ("rAr00000", "rrr00000", "rAr00000") if has_factory else ("rAr", "rrM", "rrr")
    columns = (qubit_count + 1) // 2
    require_size(3 * (columns + len(ends[0])), description)
    starts = "Q" * columns, "r" * columns, ("Q" * (qubit_count // 2)).ljust(columns, "r")
    return [start + end for start, end in zip(starts, ends, strict=True)]


def _edpc(qubit_count: int, settings: Settings, description: str) -> list[str]:
    """A square of blocks with lanes between them, in a ring of ports for magic and Y states.

    A block is one qubit, or up to 2 by 2 if condensed. A port ends each row and column of qubits.
    """
    side, lanes = isqrt(qubit_count - 1) + 1 if qubit_count else 0, settings.numlanes
    margin = _FACTORY_DEPTH if settings.explicitfactories else 0
    pairs = side // 2 if settings.condensed else 0
    widths = [1, *[2] * pairs, *[1] * (side - 2 * pairs), 1]
    starts = accumulate((width + lanes for width in widths), initial=margin)
    bands = [range(start, start + width) for start, width in zip(starts, widths, strict=False)]
    low, high, size = margin, bands[-1].start, bands[-1].stop + margin
    require_size(size * size, description)
    grid = [["X"] * size for _ in range(size)]
    for row in range(low, high + 1):
        grid[row][low : high + 1] = "r" * (high + 1 - low)
    lines = [line for band in bands for line in band]
    for line in lines:
        grid[low][line] = grid[high][line] = grid[line][low] = grid[line][high] = "Y"

    left = qubit_count
    for rows in bands[1:-1]:
        unpaired = pairs
        for columns in bands[1:-1]:
            unpaired -= len(columns) == 2 and left > 1
            for row, column in list(product(rows, columns))[:left]:
                grid[row][column], left = "Q", left - 1
        # Where the qubits run out in a condensed row, the slicer may miss its right port.
        if unpaired % (lanes + 1) and (side % 2 or unpaired == pairs):
            for row in rows:
                grid[row][high] = "r"

    for edge, outwards, is_row in (low, -1, 1), (high, 1, 1), (low, -1, 0), (high, 1, 0):
        step = 1 if is_row else -1  # which way round to read a pair of edge and line
        ports = [(line, *(edge, line)[::step]) for line in lines]
        ports = [(line, row, column) for line, row, column in ports if grid[row][column] == "Y"]
        # Every second port gives magic states. The others keep a Y state only with `--notwists`.
        for index, (line, row, column) in enumerate(ports):
            if index % 2 or not settings.notwists:
                grid[row][column] = "r" if margin else "M"
            for depth, across in product(range(1, margin + 1), (-1, 0, 1) if index % 2 else ()):
                row, column = (edge + outwards * depth, line + across)[::step]
                grid[row][column] = "0"
    return ["".join(row) for row in grid]
