"""The time and the memory of `qls check`, from the start of the process to its end."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from measure import MOST_SECONDS
from styles import STYLES
from targets import LINES, Row, Workbench

_QLS = Path(sys.executable).with_name("qls")
_ROUNDS = 3


class Cost(NamedTuple):
    seconds: float
    peak_bytes: int
    status: int

    def __str__(self) -> str:
        if self.seconds >= MOST_SECONDS:
            return f"stopped after {MOST_SECONDS} s"
        if self.status not in (0, 1):  # A signal, or a panic in Rust.
            return "crash"
        return f"{self.seconds:.2f} s, {self.peak_bytes / 1e6:,.0f} MB"


def check_rows(bench: Workbench) -> Iterator[Row]:
    names = ("flat", "churn", "calls", "toffoli")
    programs = [bench.program(name, size) for name in names for size in (LINES, 10 * LINES)]
    costs = check_costs(programs)
    small, large = (dict(zip(names, costs[at::2], strict=True)) for at in (0, 1))
    for name, bound in ("flat", 1 / 20), ("churn", 1 / 10):
        yield Row(f"check `{name} {LINES}`", small[name].seconds, bench.baseline(name), bound)
    yield Row(f"check `calls {LINES}`", small["calls"].seconds, small["flat"].seconds, 2, "× flat")
    toffolis, calls = small["toffoli"].seconds, small["calls"].seconds
    yield Row(f"check `toffoli {LINES}`", toffolis, calls, 4, "× calls")
    for name, cost in large.items():
        work = f"`{name} {10 * LINES}`"
        yield Row(f"check {work}", cost.seconds, small[name].seconds, 12, "× a tenth")
        yield Row(f"memory for {work}", cost.peak_bytes / 1e6, LINES / 100, 1.5, "kB a line", "MB")
    deep, shallow = check_costs([bench.program("nested", 200), bench.program("nested", 1)])
    yield Row("check `nested 200`", deep.seconds, shallow.seconds, 2, "× nested 1")
    short = bench.program("nested", 1).with_name("short.qls")
    merges = "let m = measure[Z,Z](a, b) in\n" * 7
    short.write_text(f"let a = init(l0) in\nlet b = init(l9) in\n{merges}()\n")
    importing = [sys.executable, "-c", "import pygls.lsp.server"]
    ours, theirs = _median_costs([[_QLS, "check", short], importing])
    yield Row("check ten lines", ours.seconds, theirs.seconds, 0.6, "× importing pygls")


def style_rows(bench: Workbench) -> Iterator[Row]:
    plain, *costs = check_costs([bench.program("flat"), *map(bench.restyled, STYLES)])
    for style, cost in zip(STYLES, costs, strict=True):
        yield Row(f"check `flat`, {style}", cost.seconds, plain.seconds, 2, "× flat")


def lli_rows(bench: Workbench, path: Path) -> Iterator[Row]:
    (cost,) = check_costs([path], "--arch", "compact_no_clogging")
    yield Row(f"check `{path.name}`", cost.seconds, bench.baseline("flat"), 1)
    yield Row(f"memory for `{path.name}`", cost.peak_bytes / 1e6, 1000, 1, "GB", "MB")


def quration_rows(path: Path) -> Iterator[Row]:
    loading = [sys.executable, "-c", "import json, sys; json.load(open(sys.argv[1]))", path]
    ours, theirs = _median_costs([[_QLS, "check", path], loading])
    if ours.status:
        sys.exit(f"`qls check {path.name}` gave the wrong exit status, {ours.status}")
    yield Row(f"check `{path.name}`", ours.seconds, theirs.seconds, 1.5, "× json.load")
    memory = ours.peak_bytes / 1e6, theirs.peak_bytes / 1e6
    yield Row(f"memory for `{path.name}`", *memory, 1, "× json.load", "MB")


def beside_tysurgery(bench: Workbench, binary: Path) -> None:
    print("\n| program | tysurgery | qls |\n| --- | --- | --- |")
    for name, size in ("flat", 1000), ("flat", 10_000), ("nested", 14):
        program = bench.program(name, size)
        theirs = _cost([binary, program, program.with_name("graph.txt")])
        (ours,) = check_costs([program])
        print(f"| `{name} {size}` | {theirs} | {ours} |", flush=True)


def check_costs(programs: list[Path], *options: str) -> list[Cost]:
    costs = _median_costs([[_QLS, "check", program, *options] for program in programs])
    for program, cost in zip(programs, costs, strict=True):
        if cost.status != (1 if program.stem == "churn" else 0):
            sys.exit(f"`qls check {program.name}` gave the wrong exit status, {cost.status}")
    return costs


def _median_costs(commands: list[list[str | Path]]) -> list[Cost]:
    """The commands take turns, so that a slow spell of the machine slows them all."""
    rounds = [[_cost(command) for command in commands] for _ in range(_ROUNDS)]
    return [sorted(costs)[_ROUNDS // 2] for costs in zip(*rounds, strict=True)]


def _cost(command: list[str | Path]) -> Cost:
    measure = Path(__file__).with_name("measure.py")
    seconds, peak_bytes, status = subprocess.check_output(
        [sys.executable, measure, *command]
    ).split()
    return Cost(float(seconds), int(peak_bytes), int(status))
