"""Q_LS itself, and the files that get passed in its place."""

from __future__ import annotations

import re

from qls.formats.interface import CHECKED_ONCE, Analyzer, Format, Options


def _new_analyzer(options: Options) -> Analyzer:
    from qls.analysis import document

    return document.Analyzer(keeps_memos=CHECKED_ONCE not in options)


def _new_json_analyzer(options: Options) -> Analyzer:
    from qls.formats.schedule_file import ScheduleAnalyzer, ScheduleReader

    return ScheduleAnalyzer(ScheduleReader)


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
    # XML, node-link JSON, wisq's architecture, Quration's topology, and a layout of several rows.
    recognises=re.compile(
        r'\s*+(?:<|\{\s*"(?:directed|multigraph|graph|nodes)"|\{[^{}]*"alg_qubits"'
        r"|(?:#.*\s*+|---\s++)*+grids *:|(?:[rQAMYX0-9]+\r?\n){2,}+\s*\Z)"
    ).match,
)
# So that JSON which no tool claims gets one plain refusal, and not the errors of a program.
OTHER_JSON = Format(
    name="json",
    description="JSON",
    patterns=(),
    recognises=re.compile(r'\s*+(?:\{\s*+(?:["}]|\Z)|\[\s*+[\[{"0-9])').match,
    new_analyzer=_new_json_analyzer,
    takes_graph=False,
)
