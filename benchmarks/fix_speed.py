#!/usr/bin/env python3
"""Time quick fixes and formatting, in seconds of CPU.

fix_speed.py [SIZE]    SIZE is the number of lines, 100000 unless given
"""

import random
import sys
import time
from collections.abc import Callable
from typing import TypeVar

import workloads
from qls.analysis.document import Analyzer
from qls.api.checking import collector_paused
from qls.arch.resolve import ArchResolver
from qls.fmt.formatter import formatted
from qls.ide.fixes.search import quick_fixes
from qls.reporting.typing_messages import span_of

T = TypeVar("T")


def walled_in(size: int) -> str:
    """`flat`, with a merge in the middle whose qubit two others wall in until the end."""
    lines = list(workloads.flat(size, random.Random(1)))
    middle = len(workloads.data_cells(workloads.SIDE["flat"])) + size // 18 * 9
    jam = ["let corner = init(l0) in", "let w1 = init(l1) in", "let w32 = init(l32) in"]
    jam.append("let stuck = measure[Z,Z](corner, q99) in")
    ending = ["free w1;", "free w32;", "()", ""]
    return "\n".join(["arch grid(32, 32);", *lines[:middle], *jam, *lines[middle:-1], *ending])


def time_fixes(name: str, text: str) -> None:
    resolver = ArchResolver()
    analysis = timed(f"{name}: first check", lambda: Analyzer().analyze(text, resolver))
    timed(f"{name}: lightbulb away from errors", lambda: quick_fixes(analysis, 0, 0, resolver))
    if not analysis.failures:
        return
    at = span_of(text, analysis.failures[len(analysis.failures) // 2].site)[0]
    offers = timed(f"{name}: lightbulb on a merge", lambda: quick_fixes(analysis, at, at, resolver))
    timed(f"{name}: the same again", lambda: quick_fixes(analysis, at, at, resolver))
    for offer in offers:
        print(f"           {offer.fix.title}")


def timed(label: str, work: Callable[[], T]) -> T:
    with collector_paused():
        start = time.process_time()
        result = work()
        print(f"{time.process_time() - start:7.3f}  {label}", flush=True)
    return result


def main(size: int) -> None:
    flat = walled_in(size)
    time_fixes("flat", flat)
    churn = ["arch grid(256, 256);", *workloads.churn(size, random.Random(1))]
    time_fixes("churn", "\n".join(churn))
    timed("flat: format, with nothing to change", lambda: formatted(flat))
    untidy = flat.replace("measure", "meas")
    timed("flat: format and verify", lambda: formatted(untidy))


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 100_000)
