"""Programs of awkward shapes, each at two sizes: the cost must grow in step with the text.

Times are CPU time within one process. Run it alone with the names of some shapes to see just those.
"""

import random
import sys
import time
from collections.abc import Callable, Iterator
from itertools import cycle, islice
from typing import NamedTuple

import workloads
from qls.analysis.document import Analyzer
from qls.api.checking import collector_paused
from qls.arch.resolve import ArchResolver, GraphLoader
from targets import Row

# Ten times the text in twelve times the time is the aim, and timing is allowed a quarter more.
_GROWTH = 15
_ROUNDS = 3
_SPACED = range(2, 62, 3)


class Shape(NamedTuple):
    lines: Callable[[int], Iterator[str]]
    size: int
    verdict: str


def _qubits(cells: list[int]) -> Iterator[str]:
    return (f"let q{cell} = init(l{cell}) in" for cell in cells)


def _call(function: str, cells: list[int], spare: int) -> str:
    locations = ",".join(f"l{cell}" for cell in (*cells, spare))
    return f"{function}[{locations}]({', '.join(f'q{cell}' for cell in cells)});"


def _function(name: str, width: int, body: str) -> str:
    locations = ",".join(f"p{index}" for index in range(width))
    parameters = ", ".join(f"x{index}: qbit(p{index})" for index in range(width))
    return f"[{locations},s] def {name}({parameters}) {{\n{body}\n}}"


def adders(calls: int) -> Iterator[str]:
    """The spare location's neighbours are filled at the end, so every call has to be unfolded."""
    rng, cells = random.Random(1), [64 * row + col for row in _SPACED for col in _SPACED]
    gates = []
    for a in (*range(0, 32, 2), *range(30, -1, -2)):
        b, c = a + 1, a + 2
        gates += [f"ccx[p{a},p{b},p{c},s](x{a}, x{b}, x{c})", f"cx[p{a},p{b},s](x{a}, x{b})"]
    yield "arch grid(64, 64) with boundaries;"
    yield workloads.CX + workloads.TOFFOLI
    yield _function("add", 33, ";\n".join(gates))
    yield from _qubits(cells)
    for _ in range(calls):
        yield _call("add", rng.sample(cells, 33), 0)
    yield "let above = init(l1) in let below = init(l64) in"


def repeated_calls(calls: int) -> Iterator[str]:
    merges = "let m = measure[Z,Z](x0, x1) via [s] in\n" * 1000
    yield "arch grid(128, 128);"
    yield _function("long", 2, merges + "()")
    yield from _qubits([0, 2])
    for _ in range(calls // 2):
        yield f"let t = init(l9999) in {_call('long', [0, 2], 1)} free t;"
        yield _call("long", [0, 2], 1)


def wide_merges(calls: int) -> Iterator[str]:
    rng, cells = random.Random(1), workloads.data_cells(128)
    merge = f"let m = measure[{','.join('Z' * 80)}]({', '.join(f'x{at}' for at in range(80))}) in\n"
    yield "arch grid(128, 128) with boundaries;"
    yield _function("wide", 80, merge * 20 + "()")
    yield from _qubits(cells)
    yield from (_call("wide", rng.sample(cells, 80), cells[0] + 1) for _ in range(calls))


def like_failures(count: int) -> Iterator[str]:
    """A wall cuts the chip in two, and each merge is between its halves."""
    left = [1024 * row + 100 for row in range(2, 1002, 1000 // count)]
    yield "arch grid(1024, 1024);"
    yield from _qubits([*range(512, 1024 * 1024, 1024), *left, *(cell + 800 for cell in left)])
    yield from (f"let m = measure[Z,Z](q{cell}, q{cell + 800}) in" for cell in left)


def failing_chain(levels: int) -> Iterator[str]:
    merge = "let m = measure[Z,Z](x0, x1) in"
    yield "arch grid(4, 1);"
    yield _function("f0", 2, "()")
    for level in range(1, levels):
        yield _function(f"f{level}", 2, f"{merge} f{level - 1}[p0,p1,s](x0, x1)")
    yield from _qubits([0, 1, 2])
    yield _call(f"f{levels - 1}", [0, 2], 3)


def routes_of_any_length(merges: int) -> Iterator[str]:
    yield "arch grid(256, 2);"
    yield from _qubits(list(range(256)))
    for far in islice(cycle(range(1, 60)), merges):
        route = ",".join(f"l{cell}" for cell in range(256, 257 + far))
        yield f"let m = measure[Z,Z](q0, q{far}) via [{route}] in"


def else_if_chain(arms: int) -> Iterator[str]:
    yield "arch grid(3, 1); let a = init(l0) in let b = init(l2) in let c = true in"
    yield from ["if c { let m = measure[Z,Z](a, b) in () } else"] * arms
    yield "{ () };"


def unclosed_comments(count: int) -> Iterator[str]:
    yield "arch grid(1, 1);"
    yield from ["(); /* not closed"] * count


def mutual_recursion(functions: int) -> Iterator[str]:
    yield "arch grid(3, 1);"
    for index in range(functions):
        call = f"f{(index + 1) % functions}[p0,p1,s](x0, x1)"
        yield _function(f"f{index}", 2, f"let m = measure[Z,Z](x0, x1) in\nif m {{ {call} }}")
    yield from _qubits([0, 2])
    yield _call("f0", [0, 2], 1)


def toffolis(calls: int) -> Iterator[str]:
    yield "arch grid(128, 128);"
    yield from workloads.toffoli(calls, random.Random(1))
    yield ";"


SHAPES = {
    "calls of a 16-bit adder": Shape(adders, 150, "safe"),
    "repeated calls on 16,384 locations": Shape(repeated_calls, 2000, "safe"),
    "calls with merges of 80 qubits": Shape(wide_merges, 500, "safe"),
    "like failures on a 1024x1024 grid": Shape(like_failures, 10, "unsafe"),
    "levels of a call chain that each fail": Shape(failing_chain, 1000, "unsafe"),
    "routes of many lengths": Shape(routes_of_any_length, 5000, "safe"),
    "arms of an `else if` chain": Shape(else_if_chain, 2000, "safe"),
    "unclosed comments": Shape(unclosed_comments, 5000, "unchecked"),
    "mutually recursive functions": Shape(mutual_recursion, 1000, "safe"),
    "Toffolis": Shape(toffolis, 1500, "safe"),
}


def rows(wanted: list[str] | None = None) -> Iterator[Row]:
    for name, shape in SHAPES.items():
        if not wanted or any(word in name for word in wanted):
            small, large = (_times(shape, shape.size * factor) for factor in (1, 10))
            for work, before, after in zip(("check", "edit"), small, large, strict=True):
                tenth = f"× {before * 1000:,.1f} ms for {shape.size:,}"
                yield Row(f"{work}: {10 * shape.size:,} {name}", after, before, _GROWTH, tenth)


def _times(shape: Shape, size: int) -> tuple[float, float]:
    """Of a check with all its messages, and of an edit halfway down with an editor's hundred."""
    lines = "\n".join([*shape.lines(size), "()"]).split("\n")
    starts = (
        at for at in range(len(lines) // 2, len(lines)) if not lines[at].startswith(("[", "}"))
    )
    middle = next(starts)
    text = "\n".join(lines)
    edited = "\n".join([*lines[:middle], lines[middle].replace(" ", "  ", 1), *lines[middle + 1 :]])
    checks, edits = [], []
    for _ in range(_ROUNDS):
        analyzer, resolver = Analyzer(), ArchResolver(loader=GraphLoader())
        for version, most, times in (text, None, checks), (edited, 100, edits):
            with collector_paused():
                start = time.process_time()
                analysis = analyzer.analyze(version, resolver)
                diagnostics = analysis.diagnostics(most)
                times.append(time.process_time() - start)
            assert analysis.verdict == shape.verdict, diagnostics[:1]
    return min(checks), min(edits)


if __name__ == "__main__":
    for row in rows(sys.argv[1:]):
        print(row, flush=True)
