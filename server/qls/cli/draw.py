"""`qls draw`"""

from __future__ import annotations

import argparse

from qls.api.checking import collector_paused
from qls.api.reading import new_analyzer, read_input
from qls.arch.graph import Architecture
from qls.base.files import printable_path
from qls.cli.errors import EXIT_STATUS, CommandError
from qls.cli.inputs import (
    CHECKED_FORMATS,
    add_arch_option,
    input_path,
    options_of,
    print_diagnostics,
    resolver_for,
)
from qls.cli.outputs import output_path, write_output
from qls.formats.interface import ForeignAnalysis
from qls.reporting.costs import amount
from qls.reporting.words import code, counted
from qls.view import moments
from qls.view.calls import chain_from
from qls.view.foreign import ForeignSource, source_of
from qls.view.picture import Picture
from qls.view.schedules import ScheduleView
from qls.view.source import Source
from qls.view.svg import svg_of


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=input_path, metavar="FILE")
    help = "the line to draw (default: the first failure, or else the end of the program)"
    parser.add_argument("--line", type=int, metavar="N", help=help)
    help = "for a line in a function, the line of the call in the main expression that leads there"
    parser.add_argument("--call", type=int, metavar="N", help=help)
    help = "the step to draw, as `qls stats` counts them, or a schedule's beat"
    parser.add_argument("--time", type=int, metavar="N", help=help)
    help = "the z of a schedule's layer (default: one with a fault, or else the busiest)"
    parser.add_argument("--layer", type=int, metavar="Z", help=help)
    parser.add_argument("--heat", action="store_true", help="draw how busy each cell is")
    help = "the file to write (default: standard output)"
    parser.add_argument("-o", "--output", type=output_path, metavar="OUT.svg", help=help)
    add_arch_option(parser, CHECKED_FORMATS)
    parser.epilog = (
        "Exit status: 0, even for a failing merge; 1 for a syntax or type error; else 2."
    )


@collector_paused()
def run(arguments: argparse.Namespace) -> int:
    file, output = read_input(arguments.file), arguments.output
    analyzer = new_analyzer(file, options_of(arguments))
    document = analyzer.analyze(file.text, resolver_for(file.path, arguments.arch))
    if isinstance(document, ForeignAnalysis) and document.timeline is not None:
        graph, picture = _schedule_picture(ScheduleView(document.timeline), arguments)
    else:
        source = source_of(document)
        connectivity = source.analysis.connectivity
        if document.verdict == "error" or connectivity is None:
            print_diagnostics(file.path, document)
            return EXIT_STATUS[document.verdict]
        graph, picture = connectivity.architecture, _picture(source, arguments)
    if picture.is_blank:
        raise CommandError(picture.summary)
    data = svg_of(graph, picture).encode()
    if output is not None and output.suffix.lower() not in (".svg", ""):
        raise CommandError(f"the picture is SVG, so {printable_path(output)} should end in .svg")
    write_output(output, data, [file.path, graph.path])
    return 0


def _schedule_picture(
    view: ScheduleView, arguments: argparse.Namespace
) -> tuple[Architecture, Picture]:
    if (arguments.line, arguments.call) != (None, None):
        raise CommandError("a schedule has no lines to draw: choose with --time and --layer")
    if arguments.heat and arguments.time is not None:
        raise CommandError("--time and --heat each choose the picture, so give only one")
    try:
        place = view.chosen(arguments.time, arguments.layer)
    except ValueError as error:
        raise CommandError(str(error)) from None
    picture = view.heat_map(place.layer) if arguments.heat else view.picture(place)
    return view.graph(place.layer), picture


def _picture(source: Source, arguments: argparse.Namespace) -> Picture:
    time, has_line = arguments.time, (arguments.line, arguments.call) != (None, None)
    if has_line + (time is not None) + arguments.heat > 1:
        raise CommandError("--line, --time and --heat each choose the picture, so give only one")
    if arguments.layer is not None:
        raise CommandError("--layer is for a schedule, and this file's chip has no layers")
    if arguments.heat:
        return source.heat_map()
    if time is None:
        return source.picture(_moment(source, arguments.line, arguments.call))
    if not 0 <= time <= source.steps.length:
        steps = amount(source.steps.length, "step")
        raise CommandError(f"--time {time} is not in the program, which takes {steps}")
    return source.picture(source.moment_at_time(time))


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
        None if isinstance(source, ForeignSource) else moments.moment_at(analysis, offset).function
    )
    if function is None:
        raise CommandError(f"--call is for a line in a function, and line {line} is not in one")
    outer = moments.moment_at(analysis, _offset(source, call_line, "--call")).point
    chain = outer and chain_from(analysis, outer, function)
    if not chain:
        name = code(function.definition.name)
        raise CommandError(
            f"line {call_line} has no call of the main expression that leads to {name}"
        )
    return source.moment_at(offset, [call.start for call in chain])


def _offset(source: Source, line: int, flag: str) -> int:
    lines = source.lines
    count = lines.line_count - (lines.line_count > 1 and not lines.line_text(lines.line_count - 1))
    if not 1 <= line <= count:
        raise CommandError(f"{flag} {line} is not in the file, which has {counted(count, 'line')}")
    text = lines.line_text(line - 1)
    return lines.line_start(line - 1) + len(text) - len(text.lstrip())
