"""`qls draw`"""

from __future__ import annotations

import argparse
import os
import sys
from pathlib import Path

from qls.analysis.document import Analysis, Analyzer
from qls.api.checking import Report, collector_paused, holds_lli, read_program
from qls.arch.resolve import ArchResolver
from qls.base.files import printable_path, write_atomically
from qls.cli.errors import EXIT_STATUS, CommandError
from qls.cli.inputs import add_arch_option
from qls.cli.terminal import render_report
from qls.formats.lli.analysis import LliAnalysis, LliAnalyzer
from qls.reporting.words import code, counted
from qls.view import moments
from qls.view.calls import chain_from
from qls.view.lli import LliSource, source_of
from qls.view.source import Source
from qls.view.svg import svg_of


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    help = "the line to draw (default: the first failing merge, or else the end of the program)"
    parser.add_argument("--line", type=int, metavar="N", help=help)
    help = "for a line in a function, the line of the call in the main expression that leads there"
    parser.add_argument("--call", type=int, metavar="N", help=help)
    help = "the file to write (default: standard output)"
    parser.add_argument("-o", "--output", type=Path, metavar="OUT.svg", help=help)
    add_arch_option(parser)
    parser.epilog = (
        "Exit status: 0, even for a failing merge; 1 for a syntax or type error; else 2."
    )


@collector_paused()
def run(arguments: argparse.Namespace) -> int:
    document = _analyze(arguments.file, arguments.arch)
    source = source_of(document)
    connectivity = source.analysis.connectivity
    if document.verdict == "error" or connectivity is None:
        report = Report(document.text, document.verdict, document.diagnostics(pictures=True))
        sys.stderr.write(render_report(printable_path(arguments.file), report, sys.stderr))
        return EXIT_STATUS[document.verdict]
    picture = source.picture(_moment(source, arguments.line, arguments.call))
    if picture.is_blank:
        raise CommandError(picture.summary)
    data = svg_of(connectivity.architecture, picture).encode()
    if arguments.output is None:
        sys.stdout.buffer.write(data)
    else:
        _write(arguments.output, data, [arguments.file, connectivity.architecture.path])
    return 0


def _analyze(path: Path, arch: str | None) -> Analysis | LliAnalysis:
    text = read_program(path)
    if isinstance(text, Report):
        raise CommandError(text.diagnostics[0].message)
    analyzer = LliAnalyzer() if holds_lli(path, text) else Analyzer()
    return analyzer.analyze(text, ArchResolver(path, arch))


def _moment(source: Source, line: int | None, call_line: int | None) -> moments.Moment:
    analysis = source.analysis
    if line is None:
        if call_line is not None:
            raise CommandError("--call needs --line, to say what to draw in the function")
        end = moments.moment_at_end(analysis)
        return moments.next_failure(analysis, end)
    offset = _offset(source, line, "--line")
    if call_line is None:
        return source.moment_at(offset)
    function = (
        None if isinstance(source, LliSource) else moments.moment_at(analysis, offset).function
    )
    if function is None:
        raise CommandError(f"--call is for a line in a function, and line {line} is not in one")
    outer = moments.moment_at(analysis, _offset(source, call_line, "--call")).spot
    chain = outer and chain_from(analysis, outer, function)
    if not chain:
        name = code(function.definition.name)
        raise CommandError(
            f"line {call_line} has no call of the main expression that leads to {name}"
        )
    return moments.moment_at(analysis, offset, [call.start for call in chain])


def _offset(source: Source, line: int, flag: str) -> int:
    lines = source.lines
    count = lines.line_count - (lines.line_count > 1 and not lines.line_text(lines.line_count - 1))
    if not 1 <= line <= count:
        raise CommandError(f"{flag} {line} is not in the file, which has {counted(count, 'line')}")
    text = lines.line_text(line - 1)
    return lines.line_start(line - 1) + len(text) - len(text.lstrip())


def _write(path: Path, data: bytes, inputs: list[Path | None]) -> None:
    name = printable_path(path)
    if path.suffix.lower() not in (".svg", ""):
        raise CommandError(f"the picture is SVG, so {name} should end in .svg")
    try:
        if os.path.exists(path) and any(one and path.samefile(one) for one in inputs):
            raise CommandError(f"{name} is an input, and would be overwritten")
        write_atomically(path, data)
    except OSError as error:
        raise CommandError(f"cannot write {name}: {error.strerror}") from None
