"""Programs of `par` blocks: with their routes named, and with routes to be found."""

import random
import statistics
import time
from collections.abc import Iterator
from pathlib import Path

from support.lsp import Editor
from targets import LINES, Row, Workbench
from whole_process import check_costs

_ROUNDS = 21


def rows(bench: Workbench) -> Iterator[Row]:
    baseline = bench.baseline("flat")
    for name, bound in ("routed", 1 / 5), ("layers", 1):
        small, large = check_costs([bench.program(name), bench.program(name, 10 * LINES)])
        yield Row(f"check `{name} {LINES}`", small.seconds, baseline, bound)
        yield Row(f"check `{name} {10 * LINES}`", large.seconds, small.seconds, 12, "× a tenth")
        yield Row(f"edit in a block of `{name}`", _edit(bench.program(name)), baseline, 1 / 200)


def _edit(path: Path) -> float:
    """Deletes an arm and puts it back, in blocks all through the file."""
    text = path.read_text(encoding="utf-8")
    lines = text.splitlines(keepends=True)
    arms = [number for number, line in enumerate(lines) if "measure" in line]
    waits = []
    with Editor() as editor:
        editor.initialize()
        uri = editor.open(path, text)
        assert editor.diagnostics(uri) == []
        for line in random.Random(1).sample(arms, _ROUNDS):
            for typed, end in ("", line + 1), (lines[line], line):
                start = time.perf_counter()
                editor.change(uri, typed, (line, 0, end, 0))
                assert editor.diagnostics(uri) == []
                waits.append(time.perf_counter() - start)
                time.sleep(0.05)
    return statistics.median(waits)
