#!/usr/bin/env python3
"""Print docs/errors.md, from the registry of error codes. `make docs` saves it."""

import contextlib
import tempfile
import textwrap
from pathlib import Path

import qls
from qls.reporting.codes import CODES, ErrorCode

_INTRODUCTION = """\
# Error codes

<!-- Made by `make docs` from server/qls/reporting/codes.py. -->

`qls explain CODE` prints the same in a terminal. A `//~` comment marks the line with the error.

| code | severity | best verdict | meaning |
| --- | --- | --- | --- |"""


def main() -> None:
    print(_INTRODUCTION)
    for name, entry in CODES.items():
        print(f"| [`{name}`](#{name}) | {entry.severity} | `{entry.verdict}` | {entry.summary} |")
    for name, entry in CODES.items():
        explanation = textwrap.fill(entry.explanation, 100, break_on_hyphens=False)
        print(f"\n## {name}\n\n{entry.summary}\n\n{explanation}\n")
        _print_example(name, entry)


def _print_example(name: str, entry: ErrorCode) -> None:
    _, _, file, *options = entry.command.split()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        if entry.example:
            Path(file).write_text(entry.example, encoding="utf-8")
        result = qls.check_file(file, options[-1] if options else None)
    found = [diagnostic.code for diagnostic in result.diagnostics]
    if (found, result.verdict) != ([name], entry.verdict):
        raise SystemExit(f"the example for {name} is {result.verdict}, with {found}")
    diagnostic, lines = result.diagnostics[0], entry.example.split("\n")
    is_program = file.endswith(".qls")
    if is_program and diagnostic.severity == "error":
        lines[diagnostic.line - 1] += f" //~ {name}"
    if entry.example:
        print("\n".join(["```qls" if is_program else "```text", *lines, "```\n"]))
    print(f"`{entry.command}` says:\n\n```text\n{diagnostic.message}\n```")


if __name__ == "__main__":
    main()
