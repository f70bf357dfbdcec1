"""The solver beside the paper's naive search, on the same merges, as the graph grows."""

import random
import time
from pathlib import Path

from qls.api.checking import collector_paused
from qls.connectivity.checker import ConnectivityChecker
from support.naive import failing_merges
from support.programs import analyze

_SIDES = (8, 16, 32, 64, 128, 256)
_MERGES = 200


def report(plot: Path | None) -> None:
    print(f"\n| grid, {_MERGES} merges | naive search | solver |\n| --- | --- | --- |")
    timings = []
    for side in _SIDES:
        naive, solver = _measure(side)
        timings.append((naive, solver))
        print(f"| {side}x{side} | {naive * 1000:,.0f} ms | {solver * 1000:.1f} ms |", flush=True)
    if plot is not None:
        _plot(timings, plot)


def _measure(side: int) -> tuple[float, float]:
    analysis = analyze(_program(side, random.Random(side)))
    program, architecture = analysis.program, analysis.architecture
    with collector_paused():
        start = time.perf_counter()
        expected = failing_merges(program, architecture)
        middle = time.perf_counter()
        failures = ConnectivityChecker().check(program.commands, architecture).failures
        end = time.perf_counter()
    assert {(failure.merge, failure.outer_call) for failure in failures} == expected
    return middle - start, end - middle


def _program(side: int, rng: random.Random) -> str:
    """Twenty qubits, of which one moves before each merge."""
    cells = rng.sample(range(side * side), 20)
    lines = [f"arch grid({side}, {side});", *(f"let q{cell} = init(l{cell}) in" for cell in cells)]
    for _ in range(_MERGES):
        lines.append(f"free q{cells.pop(0)};")
        while (cell := rng.randrange(side * side)) in cells:
            pass
        lines.append(f"let q{cell} = init(l{cell}) in")
        lines.append(f"let m = measure[Z,Z](q{cell}, q{rng.choice(cells)}) in")
        cells.append(cell)
    return "\n".join([*lines, "()"])


def _plot(timings: list[tuple[float, float]], path: Path) -> None:
    from matplotlib import rcParams
    from matplotlib.figure import Figure

    rcParams["svg.fonttype"] = "none"
    figure = Figure(figsize=(6, 3.4), layout="constrained")
    axes = figure.subplots()
    sizes = [side * side for side in _SIDES]
    naive, solver = zip(*timings, strict=True)
    axes.loglog(sizes, naive, "s--", label="naive search (networkx)")
    axes.loglog(sizes, solver, "o-", label="qls solver (compiled)")
    axes.set(xlabel="locations", ylabel=f"seconds for {_MERGES} merges")
    axes.legend(frameon=False)
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, metadata={"Date": None})
