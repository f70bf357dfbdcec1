"""`qls run`"""

from __future__ import annotations

import argparse
import sys
from collections import Counter
from functools import cache
from pathlib import Path

from qls.analysis.document import Analysis
from qls.api.checking import Report
from qls.base.files import printable, printable_path
from qls.cli.errors import EXIT_STATUS, EXIT_UNCHECKED
from qls.cli.inputs import (
    add_arch_option,
    analyze_file,
    argument_type,
    input_path,
    print_diagnostics,
)
from qls.cli.progress import ProgressBar
from qls.cli.terminal import render_report
from qls.formats.interface import positive_integer
from qls.reporting.diagnostic import Diagnostic
from qls.runtime import histogram
from qls.runtime.halts import Halt
from qls.runtime.outcome import Outcome
from qls.runtime.program import Program, Site

DEFAULT_SHOTS = 100
_EXIT_STUCK = 1
_FORMATS = {"text": histogram.as_text, "json": histogram.as_json, "html": histogram.as_html}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=input_path, metavar="FILE")
    add_arch_option(parser)
    help = f"how many times to run it (default: {DEFAULT_SHOTS}, or 1 with --trace)"
    parser.add_argument("--shots", type=argument_type(positive_integer), metavar="N", help=help)
    parser.add_argument("--seed", type=int, metavar="S", help="an integer that fixes the outcomes")
    help = "print each call and quantum operation, with its route and outcome"
    parser.add_argument("--trace", action="store_true", help=help)
    help = "run a program that is not `safe`, and show where it gets stuck"
    parser.add_argument("--no-check", action="store_true", help=help)
    parser.add_argument("--format", choices=list(_FORMATS), default="text")
    parser.epilog = (
        "Exit status: 0 if every shot ends, 1 if the program has errors or gets stuck, "
        "and 2 if it cannot be run or passes a limit."
    )


def run(arguments: argparse.Namespace) -> int:
    path = arguments.file
    analysis = analyze_file(path, arguments.arch)
    libraries = analysis.program.imports.libraries
    parses = not (analysis.syntax.faults or any(one.syntax.faults for one in libraries))
    if not parses or analysis.architecture is None or analysis.connectivity is None:
        print_diagnostics(path, analysis)
        return EXIT_STATUS[analysis.verdict]
    if not arguments.no_check:
        print_diagnostics(path, analysis)
        if analysis.verdict != "safe":
            _conclude(path, f"{analysis.verdict}, so it was not run; `--no-check` runs it anyway")
            return EXIT_STATUS[analysis.verdict]
    program = Program(analysis.syntax, analysis.architecture, analysis.program.imports)
    try:
        counts = _sample(program, analysis, arguments)
    except Halt as halt:
        return _report_halt(path, analysis, halt, halt.diagnostic(program))
    if arguments.format == "html":
        print(histogram.as_text(counts), file=sys.stderr)
    print(_FORMATS[arguments.format](counts))
    return 0


def _sample(
    program: Program, analysis: Analysis, arguments: argparse.Namespace
) -> Counter[Outcome]:
    from qls.runtime.shots import sample

    if not arguments.trace:
        shots = arguments.shots or DEFAULT_SHOTS
        with ProgressBar(printable_path(arguments.file)) as bar:
            progress = bar and (lambda shot: bar((shot - 1) / shots))
            return sample(program, shots, arguments.seed, None, progress)
    stream = sys.stdout if arguments.format == "text" else sys.stderr
    digits = len(str(analysis.lines.line_count))

    @cache
    def line_of(site: Site) -> str:
        library = program.imports.library_of(site.statement)
        line = (library or analysis).lines.position(program.span(site)[0])[0] + 1
        return f"{printable(library.name)}:{line}" if library else str(line)

    def trace(site: Site, event: str) -> None:
        print(f"{line_of(site):>{digits}} | {event}", file=stream)

    def announce(shot: int) -> None:
        print(f"shot {shot}", file=stream)

    try:
        return sample(program, arguments.shots or 1, arguments.seed, trace, announce)
    finally:
        print(file=stream, flush=True)


def _report_halt(path: Path, analysis: Analysis, halt: Halt, diagnostic: Diagnostic) -> int:
    report = Report(analysis.text, analysis.verdict, [diagnostic])
    sys.stderr.write(render_report(printable_path(path), report, sys.stderr))
    is_limit = halt.code == "limit"
    _conclude(path, f"{'stopped' if is_limit else 'stuck'} in shot {halt.shot:,}")
    return EXIT_UNCHECKED if is_limit else _EXIT_STUCK


def _conclude(path: Path, conclusion: str) -> None:
    print(f"{printable_path(path)}: {conclusion}", file=sys.stderr)
