"""What kind of file a document is."""

from functools import partial
from pathlib import Path

from qls.formats.registry import FORMATS, GRAPH, QLS, detect, format_named_by

# By language id. The editor has no options: a file's own text says what they would.
ANALYZERS = {one.name: partial(one.new_analyzer, {}) for one in FORMATS if one.new_analyzer}

WATCHED_PATTERNS = [
    *GRAPH.patterns,
    *(each for one in FORMATS if one.new_analyzer for each in one.patterns),
]


def program_language(language_id: str, path: Path | None, text: str) -> str | None:
    """None if the document is not a program. Some clients send no id for a type they lack."""
    if language_id in ANALYZERS:
        return language_id
    named = format_named_by(path)
    found = named or detect(None, text)
    # The terminal takes any other text for Q_LS, but an editor also sends notes and graphs.
    return found.name if found.name in ANALYZERS and (named or found is not QLS) else None


def saved_language(path: Path) -> str | None:
    """Of a file that is not open, by its name alone."""
    return program_language("", path, "")


def is_named_as_graph(path: Path) -> bool:
    return format_named_by(path) is GRAPH
