"""The formats, and the one way to tell them apart.

A name decides: `p.lli` is liblsqecc's, whatever it holds. Under a name that no other tool claims,
the text decides, so the same instructions are known in `p.txt` or on standard input. What nobody
recognises is Q_LS.
"""

from __future__ import annotations

from fnmatch import fnmatchcase
from pathlib import Path

from qls.base.files import UnreadableError, read_source
from qls.base.limits import LimitError
from qls.formats import lli, qasm
from qls.formats.interface import Format
from qls.formats.native import GRAPH as GRAPH
from qls.formats.native import QLS as QLS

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
    return next((one for one in FORMATS if path and _matches(path, one.patterns)), None)


def format_in_folder(path: Path) -> Format | None:
    """Of a file that a search has met. Few are read, and none is taken for Q_LS by default."""
    named = format_named_by(path)
    candidates = [one for one in FORMATS if _matches(path, one.shared_patterns)]
    if named or not candidates:
        return named
    try:
        text = read_source(path).text
    except (UnreadableError, LimitError):
        return candidates[0]  # So that it is reported, and not passed over.
    return next((one for one in candidates if one.recognises(text)), None)


def _matches(path: Path, patterns: tuple[str, ...]) -> bool:
    return any(fnmatchcase(path.name.lower(), pattern) for pattern in patterns)
