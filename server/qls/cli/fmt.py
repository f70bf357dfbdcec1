"""`qls fmt`"""

from __future__ import annotations

import argparse
import os
import sys
from pathlib import Path

from qls.api.checking import collector_paused
from qls.api.reading import STDIN, Refused, read_text, require_q_ls
from qls.base.files import printable_path
from qls.base.lines import LineIndex
from qls.cli.errors import EXIT_UNCHECKED, CommandError
from qls.cli.inputs import expand_folders, expand_wildcards
from qls.cli.outputs import write_output
from qls.fmt.formatter import FormatError, formatted
from qls.formats.interface import InputFile
from qls.formats.registry import QLS, detect

_EXIT_UNFORMATTED = 1


def configure(parser: argparse.ArgumentParser) -> None:
    help = "a program, a folder of them, or - to format standard input to standard output"
    parser.add_argument("paths", nargs="+", metavar="PATH", help=help)
    help = "change nothing, and name the files that are not formatted"
    parser.add_argument("--check", action="store_true", help=help)
    parser.epilog = (
        "Exit status: 2 if any file could not be formatted, as for a syntax error; "
        "otherwise 1 if --check names a file, and 0 if not."
    )


def run(arguments: argparse.Namespace) -> int:
    status = 0
    for path in dict.fromkeys(expand_folders(expand_wildcards(arguments.paths), [QLS])):
        try:
            differs = _format(path, writes=not arguments.check)
        except (CommandError, Refused) as error:
            print(f"qls fmt: {error}", file=sys.stderr)
            status = EXIT_UNCHECKED
            continue
        if differs and (arguments.check or path is not STDIN):
            outcome = "not formatted" if arguments.check else "formatted"
            print(f"{printable_path(path)}: {outcome}", flush=True)
        if differs and arguments.check:
            status = max(status, _EXIT_UNFORMATTED)
    return status


def _format(path: Path, writes: bool) -> bool:
    name = printable_path(path)
    if os.path.isdir(path):
        raise CommandError(f"no program was found in {name}")
    source = read_text(path)
    require_q_ls(InputFile(path, source.text, detect(path, source.text)))
    try:
        with collector_paused():
            result = formatted(source.text)
        if writes and path is STDIN:
            write_output(None, source.encode(result))
        elif writes and result != source.text:
            if read_text(path) != source:
                raise FormatError("it changed while it was being formatted")
            write_output(path, source.encode(result))
    except FormatError as error:
        if error.offset is not None:
            line, column = LineIndex(source.text).position(error.offset)
            name += f":{line + 1}:{column + 1}"
        raise CommandError(f"{name}: left as it is: {error.message}") from None
    except MemoryError:
        raise CommandError(f"{name}: left as it is: there is not enough memory") from None
    return result != source.text
