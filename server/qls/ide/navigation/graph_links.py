"""From a program to its graph and its libraries."""

from __future__ import annotations

from pathlib import Path

from qls.analysis.chip import arch_line
from qls.analysis.document import Analysis
from qls.arch.errors import ArchError
from qls.syntax.libraries import Library
from qls.syntax.positions import Placed, Span


def graph_link(analysis: Analysis) -> tuple[Span, Path] | None:
    """The path on the `arch` line, without its quotes, and the file that it names.

    A graph with errors has a link too: that is when one wants to open it.
    """
    line = arch_line(analysis.syntax)
    if line is None or line.shape.kinds[1:2] != ("STRING",):
        return None
    errors = (one.cause for one in analysis.obstacles)
    path = next((one.path for one in errors if isinstance(one, ArchError) and one.line), None)
    if analysis.architecture is not None:
        path = analysis.architecture.path
    start, end = Placed(analysis.text, line).token_spans[1]
    return None if path is None else ((start + 1, end - 1), path)


def library_links(analysis: Analysis) -> list[tuple[Span, Path]]:
    """What each import names, without its quotes, and the file that it leads to."""
    found = []
    for line, target in analysis.program.imports.links:
        if isinstance(target, Library):
            start, end = Placed(analysis.source, line).token_spans[1]
            quote = line.shape.kinds[1] == "STRING"
            found.append(((start + quote, end - quote), target.path))
    return found


def arch_line_span(analysis: Analysis) -> Span | None:
    line = arch_line(analysis.syntax)
    return None if line is None else Placed(analysis.text, line).span(line.shape.node)
