"""`qls check`"""

from __future__ import annotations

import argparse
import gc
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from qls.api.checking import Report, check_input, collector_paused, refusal
from qls.api.reading import STDIN, Refused, read_input, text_if_readable
from qls.arch.resolve import GraphLoader
from qls.base.files import printable_path
from qls.cli import machine_formats
from qls.cli.errors import EXIT_STATUS
from qls.cli.inputs import (
    CHECKED_FORMATS,
    add_arch_option,
    described,
    expand_folders,
    expand_wildcards,
    input_path,
    options_of,
    resolver_for,
)
from qls.cli.progress import ProgressBar
from qls.cli.terminal import render_report, render_verdict
from qls.formats.registry import GRAPH, detect, format_named_by

_OBJECTS_WORTH_COLLECTING = 200_000


def configure(parser: argparse.ArgumentParser) -> None:
    help = f"{described(reversed(CHECKED_FORMATS))}, a folder of them, or - for standard input"
    parser.add_argument("paths", nargs="+", metavar="PATH", help=help)
    add_arch_option(parser, CHECKED_FORMATS)
    parser.add_argument("--format", choices=["text", *machine_formats.FORMATS], default="text")
    parser.epilog = (
        "`qls check PROGRAM GRAPH` works too. "
        "Exit status: 0 if all are safe, 2 if any is unchecked, and otherwise 1."
    )


@collector_paused()
def run(arguments: argparse.Namespace) -> int:
    reports = []
    for path, report in _reports(arguments):
        reports.append((path, report))
        if arguments.format == "text":
            name = printable_path(path)
            sys.stdout.write(render_report(name, report, sys.stdout))
            print(render_verdict(name, report, sys.stdout), flush=True)
    if arguments.format != "text":
        results = [(path, report.result()) for path, report in reports]
        sys.stdout.write(machine_formats.FORMATS[arguments.format](results))
    # Python would otherwise walk the last file's whole tree on its way out.
    gc.freeze()
    return max(EXIT_STATUS[report.verdict] for _, report in reports)


def _reports(arguments: argparse.Namespace) -> Iterator[tuple[Path, Report]]:
    names, arch = list(expand_wildcards(arguments.paths)), arguments.arch
    if arch is None and len(names) > 1 and is_graph(names[-1]) and _take_graph(names[:-1]):
        *names, arch = names
    elif arch is None and len(names) == 2 and is_graph(names[0]) and not os.path.isdir(names[1]):
        graph, program = (printable_path(Path(name)) for name in names)
        message = f"the two file arguments are swapped: {graph} is not a program"
        yield Path(names[1]), refusal("bad-arch", message, f"run `qls check {program} {graph}`")
        return
    loader, options, pictures = GraphLoader(), options_of(arguments), arguments.format == "text"
    for path in expand_folders(names, CHECKED_FORMATS):
        if gc.get_count()[0] > _OBJECTS_WORTH_COLLECTING:
            gc.collect()  # The trees of the files before this one.
        if os.path.isdir(path):
            yield path, refusal("unreadable", f"no program was found in {printable_path(path)}")
            continue
        with ProgressBar(printable_path(path)) as bar:
            report = check_input(path, resolver_for(path, arch, loader), options, pictures, bar)
        yield path, report


def _take_graph(names: list[str]) -> bool:
    """If none does, the file after them must be checked itself, or nothing would look at it."""
    for path in expand_folders(names, CHECKED_FORMATS):
        text = None if path is STDIN or format_named_by(path) else text_if_readable(path)
        if text is None or detect(path, text).takes_graph:
            return True
    return False


def is_graph(name: str) -> bool:
    """An edge list can have any name and nearly any text, so it is what nothing else claims."""
    path = input_path(name)
    if path is STDIN or os.path.isdir(path):
        return False
    with suppress(Refused):
        return (format_named_by(path) or read_input(path, GRAPH).format) is GRAPH
    return True
