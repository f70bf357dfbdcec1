"""What kind of file a document is."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from qls.analysis.document import Analyzer
from qls.formats.lli.analyzer import LliAnalyzer

# By language id, which is also the file suffix. Each has the shape of `Analyzer`.
ANALYZERS: dict[str, Callable[[], Any]] = {"qls": Analyzer, "lli": LliAnalyzer}

GRAPH_PATTERNS = ("graph.txt", "*.layout.txt")


def program_language(language_id: str, path: Path | None) -> str | None:
    """None if the document is not a program. Some clients send no id for a type they lack."""
    suffix = path.suffix[1:].lower() if path else ""
    return next((name for name in (language_id, suffix) if name in ANALYZERS), None)


def is_named_as_graph(path: Path) -> bool:
    return any(path.match(pattern) for pattern in GRAPH_PATTERNS)
