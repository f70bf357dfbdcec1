"""The formats, and the one way to tell them apart.

A name decides: `p.lli` is liblsqecc's, whatever it holds. Under a name that no other tool claims,
the text decides, so the same instructions are known in `p.txt` or on standard input. What nobody
recognises is Q_LS.
"""

from __future__ import annotations

from collections.abc import Callable
from fnmatch import fnmatchcase
from pathlib import Path

from qls.formats import lli, qasm, quration, wisq
from qls.formats.interface import Format
from qls.formats.native import GRAPH as GRAPH
from qls.formats.native import OTHER_JSON
from qls.formats.native import QLS as QLS

FORMATS = (
    quration.FORMAT,
    wisq.FORMAT,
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
    if named is None and default is QLS and OTHER_JSON.recognises(text):
        default = OTHER_JSON
    return next((one for one in FORMATS if one.recognises(text)), named or default)


def format_named_by(path: Path | None) -> Format | None:
    return next((one for one in FORMATS if path and _matches(path, one.patterns)), None)


def format_in_folder(path: Path, read: Callable[[Path], str | None]) -> Format | None:
    """Of a file that a search has met. Few are read, and none is taken for Q_LS by default."""
    named = format_named_by(path)
    candidates = [one for one in FORMATS if _matches(path, one.shared_patterns)]
    if named or not candidates:
        return named
    text = read(path)
    if text is None:
        return candidates[0]  # So that it is reported, and not passed over.
    return next((one for one in candidates if one.recognises(text)), None)


def _matches(path: Path, patterns: tuple[str, ...]) -> bool:
    return any(fnmatchcase(path.name.lower(), pattern) for pattern in patterns)
