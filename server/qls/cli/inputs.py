"""The files that a command line names."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from qls.analysis.document import Analysis, Analyzer
from qls.api.checking import Report, collector_paused, holds_lli, read_program
from qls.arch.resolve import ArchResolver
from qls.base.files import printable_path
from qls.cli.errors import CommandError
from qls.cli.terminal import render_report

PROGRAM_SUFFIXES = (".qls",)
_SKIPPED_FOLDERS = ("node_modules", "__pycache__")


def add_arch_option(parser: argparse.ArgumentParser) -> None:
    help = "a graph file, or a grid such as 3x2; it overrides the program's `arch` line"
    parser.add_argument("--arch", metavar="GRAPH", help=help)


def expand(paths: Iterable[str], suffixes: tuple[str, ...] = PROGRAM_SUFFIXES) -> Iterator[Path]:
    """Each file, and the programs under each folder. A folder with none stands for itself."""
    for path in map(Path, paths):
        yield from (os.path.isdir(path) and list(_walk(path, suffixes))) or [path]


def analyze_file(path: Path, arch: str | None) -> Analysis:
    text = read_program(path)
    if isinstance(text, Report):
        raise CommandError(text.diagnostics[0].message)
    if holds_lli(path, text):
        name = printable_path(path)
        raise CommandError(
            f"{name} is not Q_LS; translate it first: `qls import {name} -o OUT.qls`"
        )
    with collector_paused():
        return Analyzer().analyze(text, ArchResolver(path, arch))


def print_diagnostics(path: Path, analysis: Analysis) -> None:
    """To standard error, for a command whose own output is something else."""
    report = Report(analysis.text, analysis.verdict, analysis.diagnostics(pictures=True))
    sys.stderr.write(render_report(printable_path(path), report, sys.stderr))


def _walk(folder: Path, suffixes: tuple[str, ...]) -> Iterator[Path]:
    # A folder that cannot be listed is given as it is, so that it is reported and not passed over.
    unlisted: list[OSError] = []
    for parent, folders, names in os.walk(folder, onerror=unlisted.append):
        folders[:] = sorted(n for n in folders if n[0] != "." and n not in _SKIPPED_FOLDERS)
        yield from (Path(parent, name) for name in sorted(names) if name.lower().endswith(suffixes))
    yield from (Path(error.filename) for error in unlisted)
