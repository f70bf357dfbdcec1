"""Q_LS itself, and the graph files that get passed in its place."""

from __future__ import annotations

import re

from qls.formats.interface import CHECKED_ONCE, Analyzer, Format, Options


def _new_analyzer(options: Options) -> Analyzer:
    from qls.analysis import document

    return document.Analyzer(keeps_memos=CHECKED_ONCE not in options)


QLS = Format(
    name="qls",
    description="a Q_LS program",
    patterns=("*.qls",),
    recognises=re.compile(
        r'(?:\s|//.*)*+(?:arch\s+(?:grid\s*\(|")|let\s+\w+\s*=|(?:\[[\w\s,]*\]\s*)?def\s+\w+\s*\()'
    ).match,
    new_analyzer=_new_analyzer,
)
GRAPH = Format(
    name="graph",
    description="a graph",
    patterns=("graph.txt", "*.layout.txt", "*.graphml"),
    # XML, node-link JSON, and a layout of several rows.
    recognises=re.compile(
        r'\s*+(?:<|\{\s*"(?:directed|multigraph|graph|nodes)"|(?:[rQAMYX0-9]+\r?\n){2,}+\s*\Z)'
    ).match,
)
