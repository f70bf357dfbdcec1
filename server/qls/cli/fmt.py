"""`qls fmt`"""

from __future__ import annotations

import argparse
import os
import sys
from pathlib import Path

from qls.api.checking import collector_paused
from qls.base.files import UnreadableError, printable_path, read_source, write_atomically
from qls.base.limits import LimitError
from qls.base.lines import LineIndex
from qls.cli.errors import EXIT_UNCHECKED, CommandError
from qls.cli.inputs import expand
from qls.fmt.formatter import FormatError, formatted

_SUFFIXES = (".qls",)
_EXIT_UNFORMATTED = 1


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", metavar="PATH", help="programs, or folders of them")
    help = "change nothing, and name the files that are not formatted"
    parser.add_argument("--check", action="store_true", help=help)
    parser.epilog = (
        "Exit status: 2 if any file could not be formatted, as for a syntax error; "
        "otherwise 1 if --check names a file, and 0 if not."
    )


def run(arguments: argparse.Namespace) -> int:
    status = 0
    for path in dict.fromkeys(expand(arguments.paths, _SUFFIXES)):
        try:
            differs = _format(path, writes=not arguments.check)
        except CommandError as error:
            print(f"qls fmt: {error}", file=sys.stderr)
            status = EXIT_UNCHECKED
            continue
        if differs:
            outcome = "not formatted" if arguments.check else "formatted"
            print(f"{printable_path(path)}: {outcome}", flush=True)
        if differs and arguments.check:
            status = max(status, _EXIT_UNFORMATTED)
    return status


def _format(path: Path, writes: bool) -> bool:
    name = printable_path(path)
    if os.path.isdir(path):
        raise CommandError(f"no program was found in {name}")
    try:
        source = read_source(path)
        with collector_paused():
            result = formatted(source.text)
        if writes and result != source.text:
            if read_source(path) != source:
                raise FormatError("it changed while it was being formatted")
            write_atomically(path, source.encode(result))
    except (UnreadableError, LimitError) as error:
        raise CommandError(error.message) from None
    except FormatError as error:
        if error.offset is not None:
            line, column = LineIndex(source.text).position(error.offset)
            name += f":{line + 1}:{column + 1}"
        raise CommandError(f"{name}: left as it is: {error.message}") from None
    except MemoryError:
        raise CommandError(f"{name}: left as it is: there is not enough memory") from None
    except OSError as error:
        raise CommandError(f"{name} cannot be written: {error.strerror or error}") from None
    return result != source.text
