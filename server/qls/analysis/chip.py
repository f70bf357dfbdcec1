"""Settles which graph a parsed program is checked against, or why there is none."""

from __future__ import annotations

from typing import NamedTuple

from qls.arch.errors import ArchError
from qls.arch.graph import Architecture, Lattice
from qls.arch.resolve import ArchRequest, ArchResolver, grid_size
from qls.base.limits import LimitError
from qls.reporting.diagnostic import Diagnostic
from qls.syntax import nodes
from qls.syntax.libraries import is_only_library
from qls.syntax.parser import Syntax
from qls.syntax.positions import Placed, Span
from qls.syntax.scanner import tokens
from qls.syntax.tree import Statement

_NO_ARCH_HELP = (
    "start the file with `arch grid(3, 2);`, put a graph.txt beside it, "
    "pass `--arch`, or set `qls.arch` in the editor"
)
_LIBRARY_HELP = "; any chip will do for a library, since programs that import it use their own"


class Chip(NamedTuple):
    architecture: Architecture | None
    has_boundaries: bool
    obstacle: Diagnostic | None  # why merges cannot be checked


def choose_chip(syntax: Syntax, resolver: ArchResolver) -> Chip:
    line = arch_line(syntax)
    node = None if line is None else line.shape.node
    if isinstance(node, nodes.Broken):
        return Chip(None, False, None)  # Its syntax error says enough.
    has_boundaries = isinstance(node, nodes.ArchLine) and node.has_boundaries
    span = _span(syntax, line)
    try:
        architecture = resolver.resolve(None if line is None else _request(line))
    except ArchError as error:
        obstacle = Diagnostic("bad-arch", error.message, *span, help=error.hint, cause=error)
        return Chip(None, has_boundaries, obstacle)
    except LimitError as error:
        return Chip(None, has_boundaries, Diagnostic("limit", error.message, *span))
    if architecture is None:
        title = "there is no architecture graph, so merges are not checked"
        help = _NO_ARCH_HELP + _LIBRARY_HELP * is_only_library(syntax)
        return Chip(None, has_boundaries, Diagnostic("no-arch", title, *span, help=help))
    if has_boundaries and not isinstance(architecture, Lattice):
        title = f"`with boundaries` needs rows and columns, and {architecture.description} has none"
        help = "use `arch grid(w, h)` or a character layout; edges alone do not say what is above"
        return Chip(architecture, True, Diagnostic("bad-arch", title, *span, help=help))
    return Chip(architecture, has_boundaries, None)


def arch_line(syntax: Syntax) -> Statement | None:
    return next((one for one in syntax.declarations if one.shape.kinds[0] == "ARCH"), None)


def _request(line: Statement) -> ArchRequest | None:
    node = line.shape.node
    assert isinstance(node, nodes.ArchLine)
    source = [line.words[slot] for slot in node.source]
    return source[0][1:-1] if len(source) == 1 else grid_size("x".join(source))


def _span(syntax: Syntax, line: Statement | None) -> Span:
    if line is not None:
        return Placed(syntax.source, line).span(line.shape.node)
    first = next(tokens(syntax.source, 0, len(syntax.source), False), ("", 0, 0))
    return first[1], first[2]
