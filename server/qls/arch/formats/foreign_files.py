"""Files of other kinds that get passed as the graph."""

from __future__ import annotations

import re

from qls.arch.formats.graph_file import GraphFile

_SWAPPED = "the program comes first and the graph second, as in `qls check prog.qls graph.txt`"
_CONVERT = (
    "qls reads edge lists, character layouts, node-link JSON, GraphML, "
    "and the chips of wisq and Quration"
)
_SAMPLE_CHARACTERS = 4096

# What a file is, the suffix and the text that give it away, and the fix.
_KINDS = (
    ("an OpenQASM circuit", ".qasm", r"^OPENQASM \d", _CONVERT),
    (
        "a list of liblsqecc instructions",
        ".lli",
        r"^(?:DeclareLogicalQubitPatches|MultiBodyMeasure|MeasureSinglePatch|[XZHS]Gate"
        r"|RequestMagicState|RotateSingleCellPatch|LogicalPauli|Init) \d",
        "the graph for these instructions is their layout file",
    ),
    (
        "a Q_LS program",
        ".qls",
        r"^[ \t]*(?:let\s+\w+\s*=|def\s+\w+\s*\(|arch\s+(?:grid\s*\(|\"))|^[^#\n]*:\s*qbit\(",
        _SWAPPED,
    ),
    ("a Graphviz file", ".dot", r"^(?:strict )?(?:di)?graph\b[^\n{]*\{", _CONVERT),
    ("a JSON list", None, r"\A\s*\[\s*[\[{\"]", _CONVERT),
    (
        "JSON that was encoded twice",
        None,
        r'\A\s*"\{\s*\\',
        "pass `json.dump` the data, not a string",
    ),
    (
        "JSON or GraphML with other text before it",
        None,
        r'\A\s*[^\s{<](?s:.*)^[ \t]*(?:\{\s*"|<\?xml|<graphml)',
        "remove the comment, title or Markdown fence, so that the file starts with `{` or `<`",
    ),
    ("a GML file", ".gml", r"^graph\s*\[", _CONVERT),
)


def explain_foreign_file(file: GraphFile) -> None:
    """Replace the errors of a file that is no graph at all with one that says what it is."""
    sample = file.text[:_SAMPLE_CHARACTERS]
    suffix = file.path.suffix.lower() if file.path else ""
    for kind, usual_suffix, pattern, hint in _KINDS:
        if suffix == usual_suffix or re.search(pattern, sample, re.MULTILINE):
            file.errors.clear()
            span = file.first_content() or file.line_at(0)
            file.fail(span, f"this is {kind}, not a graph that qls reads", hint)
