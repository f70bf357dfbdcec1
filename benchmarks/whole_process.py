"""The time and the memory of `qls check`, from the start of the process to its end."""

import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from styles import STYLES
from targets import LINES, Row, Workbench

_QLS = Path(sys.executable).with_name("qls")
_BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


class Cost(NamedTuple):
    seconds: float
    peak_bytes: int
    status: int


def check_rows(bench: Workbench) -> Iterator[Row]:
    costs = {name: _check(bench.program(name)) for name in ("flat", "churn", "calls")}
    for name in ("flat", "churn"):
        yield Row(f"check `{name} {LINES}`", costs[name].seconds, bench.baseline(name), 1 / 5)
    yield Row(f"check `calls {LINES}`", costs["calls"].seconds, costs["flat"].seconds, 2, "× flat")
    for name, small in costs.items():
        large, work = _check(bench.program(name, 10 * LINES), repeats=3), f"`{name} {10 * LINES}`"
        yield Row(f"check {work}", large.seconds, small.seconds, 12, "× a tenth")
        yield Row(f"memory for {work}", large.peak_bytes / 1e6, LINES / 100, 1.5, "kB a line", "MB")
    deep, shallow = (_check(bench.program("nested", depth)).seconds for depth in (200, 1))
    yield Row("check `nested 200`", deep, shallow, 2, "× nested 1")
    short = bench.program("nested", 1).with_name("short.qls")
    short.write_text("let a = init(l0) in\nlet b = init(l9) in\n" + _MERGE * 7 + "()\n")
    importing = _median_cost([sys.executable, "-c", "import pygls.lsp.server"], 9).seconds
    yield Row("check ten lines", _check(short, 9).seconds, importing, 0.6, "× importing pygls")


_MERGE = "let m = measure[Z,Z](a, b) in\n"


def style_rows(bench: Workbench) -> Iterator[Row]:
    plain = _check(bench.program("flat")).seconds
    for style in STYLES:
        yield Row(
            f"check `flat`, {style}", _check(bench.restyled(style)).seconds, plain, 2, "× flat"
        )


def lli_rows(bench: Workbench, path: Path) -> Iterator[Row]:
    cost = _check(path, 3, "--arch", "compact_no_clogging")
    yield Row(f"check `{path.name}`", cost.seconds, bench.baseline("flat"), 1)
    yield Row(f"memory for `{path.name}`", cost.peak_bytes / 1e6, 1000, 1, "GB", "MB")


def beside_tysurgery(bench: Workbench, binary: Path) -> None:
    """tysurgery gets a stack without limit, since it overflows the usual one."""
    print("\n| program | tysurgery | qls |\n| --- | --- | --- |")
    for name, size in ("flat", 10_000), ("flat", LINES), ("churn", LINES), ("nested", 18):
        program = bench.program(name, size)
        theirs = _cost([binary, program, program.with_name("graph.txt")], _lift_stack_limit)
        cells = [
            f"{cost.seconds:.2f} s, {cost.peak_bytes / 1e6:,.0f} MB"
            if cost.status >= 0
            else "crash"
            for cost in (theirs, _check(program))
        ]
        print(f"| `{name} {size}` | {' | '.join(cells)} |", flush=True)


def _check(program: Path, repeats: int = 5, *options: str) -> Cost:
    cost = _median_cost([_QLS, "check", program, *options], repeats)
    if cost.status != (1 if program.stem == "churn" else 0):
        sys.exit(f"`qls check {program.name}` gave the wrong exit status, {cost.status}")
    return cost


def _median_cost(command: list[str | Path], repeats: int) -> Cost:
    return sorted(_cost(command) for _ in range(repeats))[repeats // 2]


def _cost(command: list[str | Path], prepare: Callable[[], None] | None = None) -> Cost:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, preexec_fn=prepare) as process:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    seconds = time.perf_counter() - start
    return Cost(seconds, usage.ru_maxrss * _BYTES_PER_RSS_UNIT, process.returncode)


def _lift_stack_limit() -> None:
    _, most = resource.getrlimit(resource.RLIMIT_STACK)
    resource.setrlimit(resource.RLIMIT_STACK, (most, most))
