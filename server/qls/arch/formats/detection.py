"""Graph files of any format, told apart by their content."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Protocol

from qls.arch.errors import ArchError
from qls.arch.formats import edge_list, layout
from qls.arch.formats.foreign_files import explain_foreign_file
from qls.arch.formats.graph_file import GraphFile, Span
from qls.arch.graph import Architecture
from qls.base.limits import LimitError

MAX_GRAPH_ERRORS = 100
_SAMPLE_CHARACTERS = 4096


def parse_graph(text: str, path: Path | None = None) -> Architecture:
    """Raises the first `ArchError`, or `LimitError`."""
    return _read(GraphFile(text, path))


def graph_errors(text: str, path: Path | None = None) -> list[ArchError]:
    """The first `MAX_GRAPH_ERRORS` errors, each with a line. Empty if `parse_graph` succeeds."""
    file = GraphFile(text, path, MAX_GRAPH_ERRORS)
    try:
        _read(file)
    except ArchError:
        return file.errors
    except LimitError as error:
        return [*file.errors, ArchError(error.message, path, 1, 1, 2)]
    return []


def find_location(
    text: str, architecture: Architecture, location: int
) -> tuple[int, int, int] | None:
    """The line, column and end column, from 1, where `text` declares a location of its graph."""
    if not architecture.exists(location):
        return None
    file = GraphFile(text, architecture.path)
    try:
        span = _format_of(file).find(file, architecture, location)
    except (ArchError, LimitError):
        return None
    return file.position(span) if span else None


class _Format(Protocol):
    """What the module of each format offers."""

    def read(self, file: GraphFile) -> Architecture: ...

    def find(self, file: GraphFile, architecture: Architecture, location: int) -> Span | None: ...


def _read(file: GraphFile) -> Architecture:
    if file.path and file.path.suffix in (".qls", ".lli"):
        # A very short one, such as `XGate 0`, would pass for a line of locations.
        explain_foreign_file(file)
    try:
        return _format_of(file).read(file)
    except ArchError:
        explain_foreign_file(file)
        raise
    except MemoryError:
        raise LimitError(f"{file.description} does not fit in memory") from None


def _format_of(file: GraphFile) -> _Format:
    # The rarer formats are imported late, to keep the start quick.
    if re.match(r"\s*\{", file.text) and _is_wisq_architecture(file.text):
        from qls.arch.formats import wisq_architecture

        return wisq_architecture
    if re.search(r"^grids *:", file.text[:_SAMPLE_CHARACTERS], re.MULTILINE):
        from qls.arch.formats import quration_topology

        return quration_topology
    if re.match(r"\s*\{", file.text):
        from qls.arch.formats import node_link

        return node_link
    if re.match(r"\s*<", file.text):
        from qls.arch.formats import graphml

        return graphml
    return layout if layout.is_layout(file) else edge_list


def _is_wisq_architecture(text: str) -> bool:
    """A node-link graph may carry such keys as its attributes."""
    return ('"alg_qubits"' in text or '"magic_states"' in text) and '"nodes"' not in text
