"""`qls import`"""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from qls.base.files import printable_path, write_atomically
from qls.cli.errors import CommandError
from qls.formats.errors import ImportRefused


def configure(parser: argparse.ArgumentParser) -> None:
    help = "liblsqecc instructions if its name ends in .lli, and otherwise OpenQASM 2 or 3"
    parser.add_argument("file", type=Path, metavar="FILE", help=help)
    help = "where to save the program (default: print it)"
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help=help)
    help = (
        "for a circuit, a graph file or a grid such as 3x2 (default: a grid made to fit); "
        "for .lli, a layout as in `qls check`"
    )
    parser.add_argument("--arch", metavar="GRAPH", help=help)
    parser.epilog = "Exit status: 0, or 2 if the file is refused. Nothing is written then."


def run(arguments: argparse.Namespace) -> int:
    path: Path = arguments.file
    output: Path | None = None if arguments.output == Path("-") else arguments.output
    try:
        program, others = _translate(path, arguments.arch, output)
    except ImportRefused as error:
        raise CommandError(str(error)) from None
    if output is None:
        # As bytes, so that a redirected program is UTF-8 whatever the console's code page.
        sys.stdout.buffer.write(program.encode())
        return 0
    graphs = [Path(os.path.expanduser(arguments.arch))] if arguments.arch else []
    _require_not_an_input(output, [path, *others, *graphs])
    try:
        write_atomically(output, program.encode())
    except OSError as error:
        reason = error.strerror or error
        raise CommandError(f"{printable_path(output)} cannot be written: {reason}") from None
    print(f"wrote {printable_path(output)}", file=sys.stderr)
    return 0


def _translate(path: Path, arch: str | None, output: Path | None) -> tuple[str, list[Path]]:
    """The program, and the files that go with `path`."""
    suffix = path.suffix.lower()
    if suffix == ".qls":
        raise CommandError(f"{printable_path(path)} is Q_LS already; try `qls check`")
    if suffix == ".lli":
        from qls.formats.lli import importer as lli
        from qls.formats.lli.layout import default_layout_path

        return lli.import_file(path, arch, output), [default_layout_path(path)]
    from qls.fmt.formatter import FormatError, formatted
    from qls.formats.qasm import importer as qasm

    program, included = qasm.import_file(path, arch, output)
    try:
        return formatted(program), included
    except FormatError as error:
        raise CommandError(f"the translation cannot be formatted: {error.message}") from None


def _require_not_an_input(output: Path, inputs: Iterable[Path]) -> None:
    for path in inputs:
        with suppress(OSError):
            if os.path.samefile(output, path):
                raise CommandError(
                    f"{printable_path(output)} is an input of this import; give `-o` another name"
                )
