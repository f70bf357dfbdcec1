"""Reads the command line and runs a command."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from qls.api.reading import Refused
from qls.cli.errors import EXIT_UNCHECKED, CommandError
from qls.version import VERSION

# Each module has `configure(parser)` and `run(arguments) -> int`. Only the one that is asked for
# is imported, since pygls and NumPy take longer to load than most checks take to run.
_COMMANDS = {
    "check": ("check", "prove that no merge gets stuck, or show the ones that do"),
    "infer": ("infer", "print the signatures, the type and the commands of a program"),
    "stats": ("stats", "count the steps, merges, magic states and qubits that a file needs"),
    "run": ("run", "simulate a program with a real quantum state"),
    "draw": ("draw", "draw the chip at a line of a program, as SVG"),
    "fmt": ("fmt", "format programs"),
    "import": ("import_", "translate another tool's file to Q_LS"),
    "explain": ("explain", "explain an error code"),
    "lsp": ("lsp", "run the language server on standard input and output"),
}
_EXIT_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    parser = _parser(next((word for word in words if not word.startswith("-")), None))
    arguments = parser.parse_args(words)
    if arguments.version:
        print(f"qls {VERSION} ({_kernel()})")
        return 0
    if arguments.command is None:
        parser.print_help(sys.stderr)
        return EXIT_UNCHECKED
    try:
        status: int = arguments.run(arguments)
        sys.stdout.flush()
    except (CommandError, Refused) as error:
        print(f"qls {arguments.command}: {error}", file=sys.stderr)
        return EXIT_UNCHECKED
    except KeyboardInterrupt:
        return _EXIT_INTERRUPTED
    except BrokenPipeError:
        # Python would complain again when it flushes the stream at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return EXIT_UNCHECKED
    return status


def _parser(chosen: str | None) -> argparse.ArgumentParser:
    description = "Checks programs in Q_LS, the language of lattice surgery."
    parser = argparse.ArgumentParser(prog="qls", description=description, allow_abbrev=False)
    parser.add_argument("--version", action="store_true", help="print the version and the kernel")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, (module_name, summary) in _COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name == chosen:
            module = import_module(f"qls.cli.{module_name}")
            module.configure(command)
            command.set_defaults(run=module.run)
    return parser


def _kernel() -> str:
    from qls.connectivity.solve import solver

    return "pure Python kernel" if solver.__file__.endswith(".py") else "compiled kernel"
