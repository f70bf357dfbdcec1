"""`qls check`"""

from __future__ import annotations

import argparse
import gc
import os
import sys
from collections.abc import Iterator
from pathlib import Path

from qls.api.checking import Report, check_path, collector_paused, refusal
from qls.arch.resolve import ArchResolver, GraphLoader
from qls.base.files import printable_path
from qls.cli import machine_formats
from qls.cli.errors import EXIT_STATUS
from qls.cli.inputs import PROGRAM_SUFFIXES, add_arch_option, expand
from qls.cli.progress import ProgressBar
from qls.cli.terminal import render_report, render_verdict

_CHECKED_SUFFIXES = (*PROGRAM_SUFFIXES, ".lli")
_OBJECTS_WORTH_COLLECTING = 200_000


def configure(parser: argparse.ArgumentParser) -> None:
    help = "Q_LS programs, liblsqecc instructions (.lli), or folders of them"
    parser.add_argument("paths", nargs="+", metavar="PATH", help=help)
    add_arch_option(parser)
    parser.add_argument("--format", choices=["text", *machine_formats.FORMATS], default="text")
    parser.epilog = (
        "`qls check prog.qls graph.txt` works too. For prog.lli, the graph is prog.layout.txt, "
        "or `--arch` names a layout file, `compact_no_clogging` or `compact`. "
        "Exit status: 0 if all are safe, 2 if any is unchecked, and otherwise 1."
    )


@collector_paused()
def run(arguments: argparse.Namespace) -> int:
    reports = []
    for path, report in _reports(arguments.paths, arguments.arch, arguments.format == "text"):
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


def _reports(names: list[str], arch: str | None, pictures: bool) -> Iterator[tuple[Path, Report]]:
    if arch is None and len(names) == 2 and _is_graph(names[0]) and _is_program(names[1]):
        graph, program = (printable_path(Path(name)) for name in names)
        message = f"the two file arguments are swapped: {graph} is not a program"
        yield Path(names[1]), refusal("bad-arch", message, f"run `qls check {program} {graph}`")
        return
    if arch is None and len(names) > 1 and _is_graph(names[-1]):
        *names, arch = names
    loader = GraphLoader()
    for path in expand(names, _CHECKED_SUFFIXES):
        if gc.get_count()[0] > _OBJECTS_WORTH_COLLECTING:
            gc.collect()  # The trees of the files before this one.
        if os.path.isdir(path):
            yield path, refusal("unreadable", f"no program was found in {printable_path(path)}")
        elif path.suffix.lower() == ".qasm":
            help = "translate it first: `qls import circuit.qasm -o circuit.qls`"
            yield path, refusal("unreadable", "an OpenQASM circuit has no locations to check", help)
        else:
            with ProgressBar(printable_path(path)) as bar:
                report = check_path(path, ArchResolver(path, arch, None, loader), pictures, bar)
            yield path, report


def _is_program(name: str) -> bool:
    return name.lower().endswith(_CHECKED_SUFFIXES)


def _is_graph(name: str) -> bool:
    return not (_is_program(name) or name.lower().endswith(".qasm") or os.path.isdir(name))
