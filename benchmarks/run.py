#!/usr/bin/env python3
"""Measure the installed qls against its speed targets, and print each as a ratio.

Run it with the Python of a compiled install, as `make bench` does. It needs Linux or macOS.
"""

import argparse
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
import blocks
import built_in_python
import editing
import openqasm
import scaling
import shapes
import whole_process
from targets import Row, Workbench

PARTS = (
    "check",
    "schedules",
    "styles",
    "editing",
    "blocks",
    "shapes",
    "openqasm",
    "pyodide",
    "scaling",
)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS, action="append", help="run just this part")
    parser.add_argument("--tysurgery", type=Path, metavar="BINARY", help="run it beside qls")
    parser.add_argument("--lli", type=Path, metavar="FILE", help="square_root_n45.lli, to time")
    help = "square_root_n45.json or .json.gz, in place of a generated schedule"
    parser.add_argument("--quration", type=Path, metavar="FILE", help=help)
    parser.add_argument("--plot", type=Path, metavar="SVG", help="plot the solver's scaling")
    arguments = parser.parse_args()
    subprocess.run([sys.executable, "-m", "qls", "--version"], check=True)
    parts = arguments.only or PARTS
    with tempfile.TemporaryDirectory() as folder:
        bench = Workbench(Path(folder))
        print(f"B = {bench.baseline('flat'):.2f} s\n")
        print("| work | measured | ratio | target | |\n| --- | --- | --- | --- | --- |")
        missed = 0
        for row in _rows(bench, parts, arguments.lli, arguments.quration):
            print(row, flush=True)
            missed += not row.is_met
        if "scaling" in parts:
            scaling.report(arguments.plot)
        if arguments.tysurgery:
            whole_process.beside_tysurgery(bench, arguments.tysurgery)
    return 1 if missed else 0


def _rows(
    bench: Workbench, parts: list[str], lli: Path | None, quration: Path | None
) -> Iterator[Row]:
    if "check" in parts:
        yield from whole_process.check_rows(bench)
    if lli is not None:
        yield from whole_process.lli_rows(bench, lli)
    if "schedules" in parts or quration:
        yield from whole_process.quration_rows(bench.schedule(quration))
    if "styles" in parts:
        yield from whole_process.style_rows(bench)
    if "editing" in parts:
        yield from editing.rows(bench, with_styles="styles" in parts)
    if "blocks" in parts:
        yield from blocks.rows(bench)
    if "pyodide" in parts:
        yield from built_in_python.rows(bench)
    if "shapes" in parts:
        yield from shapes.rows()
    if "openqasm" in parts:
        yield from openqasm.rows()


if __name__ == "__main__":
    sys.exit(main())
