"""The files that a command line names, and the options that go with them."""

from __future__ import annotations

import argparse
import glob
import os
import sys
from collections.abc import Callable, Collection, Iterable, Iterator
from pathlib import Path

from qls.analysis.document import Analysis, Analyzer
from qls.api.checking import Report, collector_paused
from qls.api.reading import STDIN, read_input, require_q_ls, text_if_readable
from qls.arch.resolve import ArchResolver, GraphLoader
from qls.base.files import printable_path
from qls.cli.terminal import render_report
from qls.formats.interface import ForeignAnalysis, Format, Options
from qls.formats.registry import FORMATS, format_in_folder

CHECKED_FORMATS = [one for one in FORMATS if one.new_analyzer]
_SKIPPED_FOLDERS = ("node_modules", "__pycache__")


def input_path(name: str) -> Path:
    return STDIN if name == "-" else Path(name)


def add_arch_option(parser: argparse.ArgumentParser, formats: Collection[Format] = ()) -> None:
    """With the options of the other formats that the command reads."""
    help = "a graph file, or a grid such as 3x2; it overrides the program's `arch` line."
    help = " ".join([help, *filter(None, (one.arch_help for one in formats))])
    parser.add_argument("--arch", metavar="GRAPH", help=help)
    for option in (option for one in formats for option in one.options):
        flag = f"--{option.name}"
        if option.parse is None:
            parser.add_argument(flag, action="store_const", const=True, help=option.help)
        else:
            parse = argument_type(option.parse)
            parser.add_argument(flag, type=parse, metavar=option.metavar, help=option.help)


def options_of(arguments: argparse.Namespace) -> Options:
    return {name: value for name, value in vars(arguments).items() if value is not None}


def described(formats: Iterable[Format]) -> str:
    return " or ".join(
        f"{one.description} ({(one.patterns or one.shared_patterns)[0]})" for one in formats
    )


def resolver_for(path: Path, arch: str | None, loader: GraphLoader | None = None) -> ArchResolver:
    """No file lies beside standard input."""
    return ArchResolver(None if path is STDIN else path, arch, None, loader)


def expand_wildcards(names: Iterable[str]) -> Iterator[str]:
    """Windows' shells leave that to the program. A pattern that matches nothing stays as it is."""
    for name in names:
        is_pattern = glob.has_magic(name) and not os.path.lexists(name)
        yield from (is_pattern and sorted(glob.glob(name, recursive=True))) or [name]


def expand_folders(names: Iterable[str], formats: Collection[Format]) -> Iterator[Path]:
    """Each file, and those of `formats` under each folder. A folder with none stands for itself."""
    for path in map(input_path, names):
        yield from (os.path.isdir(path) and list(_walk(path, formats))) or [path]


def analyze_file(path: Path, arch: str | None) -> Analysis:
    """For the commands that take only Q_LS."""
    file = read_input(path)
    require_q_ls(file)
    with collector_paused():
        return Analyzer().analyze(file.text, resolver_for(path, arch))


def print_diagnostics(path: Path, analysis: Analysis | ForeignAnalysis) -> None:
    """To standard error, for a command whose own output is something else."""
    report = Report(analysis.text, analysis.verdict, analysis.diagnostics(pictures=True))
    sys.stderr.write(render_report(printable_path(path), report, sys.stderr))


def argument_type(parse: Callable[[str], object]) -> Callable[[str], object]:
    """So that argparse shows the words of a `ValueError`."""

    def parse_argument(text: str) -> object:
        try:
            return parse(text)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return parse_argument


def _walk(folder: Path, formats: Collection[Format]) -> Iterator[Path]:
    # A folder that cannot be listed is given as it is, so that it is reported and not passed over.
    unlisted: list[OSError] = []
    for parent, folders, names in os.walk(folder, onerror=unlisted.append):
        folders[:] = sorted(n for n in folders if n[0] != "." and n not in _SKIPPED_FOLDERS)
        paths = (Path(parent, name) for name in sorted(names))
        yield from (path for path in paths if format_in_folder(path, text_if_readable) in formats)
    yield from (Path(error.filename) for error in unlisted)
