"""`qls stats`"""

from __future__ import annotations

import argparse
import json
import sys
from dataclasses import asdict

from qls.api.checking import collector_paused
from qls.api.reading import new_analyzer, read_input
from qls.cli.errors import EXIT_STATUS, EXIT_UNCHECKED
from qls.cli.inputs import (
    CHECKED_FORMATS,
    add_arch_option,
    input_path,
    options_of,
    print_diagnostics,
    resolver_for,
)
from qls.formats.interface import CHECKED_ONCE
from qls.ir.cost import Cost
from qls.reporting.costs import repetition_note, rounded

_COUNTS = ("steps", "merges", "magic_states", "peak_qubits", "locations", "volume")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=input_path, metavar="FILE")
    add_arch_option(parser, CHECKED_FORMATS)
    parser.add_argument("--format", choices=["text", "json"], default="text")
    parser.epilog = (
        "Exit status: 0, even for a failing merge; 1 for a syntax or type error; else 2."
    )


@collector_paused()
def run(arguments: argparse.Namespace) -> int:
    file = read_input(arguments.file)
    analyzer = new_analyzer(file, {**options_of(arguments), CHECKED_ONCE: True})
    document = analyzer.analyze(file.text, resolver_for(file.path, arguments.arch))
    cost = document.cost()
    if cost is None:
        print_diagnostics(file.path, document)
        return EXIT_STATUS["error"] if document.verdict == "error" else EXIT_UNCHECKED
    if arguments.format == "json":
        print(_json({"path": str(file.path), "verdict": document.verdict, **asdict(cost)}))
        return 0
    print(_table(cost))
    if document.verdict != "safe":
        print(f"note: the verdict is {document.verdict}; `qls check` says why", file=sys.stderr)
    return 0


def _table(cost: Cost) -> str:
    counts = {name: rounded(getattr(cost, name)) for name in _COUNTS}
    width = max(map(len, counts.values()))
    rows = [f"{name:<14}{count:>{width}}" for name, count in counts.items()]
    note = repetition_note(cost.has_loops, cost.has_recursion)
    return "\n".join([*rows, f"({note})"] if note else rows)


def _json(record: dict[str, object]) -> str:
    """Nested calls can give counts with more digits than Python prints by default."""
    usual = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        return json.dumps(record, indent=2)
    finally:
        sys.set_int_max_str_digits(usual)
