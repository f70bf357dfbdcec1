"""`qls import`"""

from __future__ import annotations

import argparse
import sys

from qls.api.importing import translated
from qls.api.reading import read_input
from qls.base.files import printable_path
from qls.cli.errors import CommandError
from qls.cli.inputs import add_arch_option, described, input_path, options_of, resolver_for
from qls.cli.outputs import output_path, write_output
from qls.formats.interface import ImportRefused, ImportRequest
from qls.formats.registry import FORMATS, IMPORTED_BY_DEFAULT, QLS

_IMPORTED_FORMATS = [one for one in FORMATS if one.translate]


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=input_path, metavar="FILE", help=described(_IMPORTED_FORMATS))
    help = "where to save the program (default: print it)"
    parser.add_argument("-o", "--output", type=output_path, metavar="OUT", help=help)
    add_arch_option(parser, _IMPORTED_FORMATS)
    parser.epilog = "Exit status: 0, or 2 if the file is refused. Nothing is written then."


def run(arguments: argparse.Namespace) -> int:
    file, output = read_input(arguments.file, IMPORTED_BY_DEFAULT), arguments.output
    if file.format is QLS:
        raise CommandError(f"{printable_path(file.path)} is Q_LS already; try `qls check`")
    resolver = resolver_for(file.path, arguments.arch)
    try:
        result = translated(ImportRequest(file, resolver, options_of(arguments), output))
    except ImportRefused as error:
        raise CommandError(str(error)) from None
    write_output(output, result.program.encode(), [file.path, *result.inputs])
    if output is not None:
        print(f"wrote {printable_path(output)}", *result.remarks, sep="\n", file=sys.stderr)
    return 0
