"""The formats, and the one way to tell them apart.

A name decides: `p.lli` is liblsqecc's, whatever it holds. Under a name that no other tool claims,
the text decides, so the same instructions are known in `p.txt` or on standard input. What nobody
recognises is Q_LS.
"""

from __future__ import annotations

from fnmatch import fnmatchcase
from pathlib import Path

from qls.formats import lli, qasm
from qls.formats.interface import Format
from qls.formats.native import GRAPH, QLS

__all__ = ["FORMATS", "GRAPH", "IMPORTED_BY_DEFAULT", "QLS", "detect", "format_named_by"]

FORMATS = (
    lli.FORMAT,
    qasm.FORMAT,
    GRAPH,
    QLS,
)
# OpenQASM 3 needs no header, so it cannot always be recognised.
IMPORTED_BY_DEFAULT = qasm.FORMAT


def detect(path: Path | None, text: str, default: Format = QLS) -> Format:
    named = format_named_by(path)
    if named is not None and named is not QLS:
        return named
    text = text.lstrip("\ufeff")
    return next((one for one in FORMATS if one.recognises(text)), named or default)


def format_named_by(path: Path | None) -> Format | None:
    name = path.name.lower() if path else ""
    matching = (one for one in FORMATS if any(fnmatchcase(name, each) for each in one.patterns))
    return next(matching, None)
