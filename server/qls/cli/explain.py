"""`qls explain`"""

from __future__ import annotations

import argparse
import textwrap

from qls.cli.errors import CommandError
from qls.reporting.codes import CODES
from qls.reporting.words import closest, code


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("code", nargs="?", metavar="CODE", help="with none, list all the codes")


def run(arguments: argparse.Namespace) -> int:
    if arguments.code is None:
        print("\n".join(f"{name:<20}{entry.summary}" for name, entry in CODES.items()))
        return 0
    entry = CODES.get(arguments.code)
    if entry is None:
        guess = closest(arguments.code, CODES)
        hint = f"did you mean `{guess}`?" if guess else "`qls explain` lists them"
        raise CommandError(f"there is no code {code(arguments.code)}; {hint}")
    print(f"{entry.severity}[{arguments.code}]: {entry.summary}\n")
    print(textwrap.fill(entry.explanation, 88))
    print(f"\nExample: {entry.command}")
    if entry.example:
        print(f"\n{textwrap.indent(entry.example, '    ')}")
    return 0
