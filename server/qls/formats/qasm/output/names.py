"""Names for the Q_LS program that are neither keywords nor taken."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from qls.formats.qasm.circuit import Wire
from qls.syntax.grammar import KINDS, NAME_KINDS
from qls.syntax.scanner import tokens


class Names:
    """One namespace. Q_LS has three: variables, functions and locations."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = set(taken)
        self._clashes = Counter[str]()

    def fresh(self, wanted: str) -> str:
        name = stem = f"{wanted}_" if wanted in KINDS else wanted
        while name in self._taken:
            self._clashes[stem] += 1
            name = f"{stem}_v{self._clashes[stem] + 1}"
        self._taken.add(name)
        return name


def name_wires(wires: Iterable[Wire]) -> dict[Wire, str]:
    """`c[0]` is `c_0` even if the circuit has a `c_0` too, and a keyword gives way to any name."""
    names = Names()
    ordered = sorted(wires, key=lambda wire: (wire.index is None, wire.register in KINDS))
    return {
        wire: names.fresh(wire.register if wire.index is None else f"{wire.register}_{wire.index}")
        for wire in ordered
    }


def is_name(text: str) -> bool:
    kind, start, end = next(tokens(text, 0, len(text), True), ("", 0, 0))
    return kind in NAME_KINDS and (start, end) == (0, len(text))
