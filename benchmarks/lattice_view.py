#!/usr/bin/env python3
"""Print the CPU time that the lattice view and the code lenses take in the large workloads."""

import json
import random
import statistics
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import workloads
from qls.analysis.document import Analyzer
from qls.api.checking import collector_paused
from qls.arch.resolve import ArchResolver
from qls.ide.lenses import lenses
from qls.view.choices import choices_at
from qls.view.geometry import geometry_of
from qls.view.source import Source

_WORKLOADS = {"flat": 100_000, "calls": 100_000, "churn": 100_000, "nested": 200, "routed": 100_000}
_ROUNDS = 11


def main() -> None:
    print("| workload | layout | picture | step in | next failure | slider | lenses | heat map |")
    print("| --- | --- | --- | --- | --- | --- | --- | --- |")
    for name, size in _WORKLOADS.items():
        with tempfile.TemporaryDirectory() as folder, collector_paused():
            times = _measure(workloads.write(name, size, Path(folder)))
        print(f"| {name} {size} |", *(f"{1000 * one:.1f} ms |" for one in times), flush=True)


def _measure(path: Path) -> list[float]:
    """Pictures are medians over places all through the file. Lenses are timed after an edit."""
    text = path.read_text(encoding="utf-8")
    analyzer, resolver = Analyzer(), ArchResolver(path, None)
    lenses(analyzer.analyze(text, resolver))
    middle = text.index("\n", len(text) // 2)
    analysis = analyzer.analyze(f"{text[:middle]} {text[middle:]}", resolver)
    after_edit = _seconds(partial(lenses, analysis))
    assert analysis.architecture is not None
    source = Source(analysis)
    cursors = random.Random(1).sample(range(len(text)), _ROUNDS)

    def view(cursor: int, move: str | None) -> None:
        moment = source.moment_at(cursor)
        moment = moment if move is None else source.moved(moment, move)
        json.dumps([choices_at(source, moment), source.picture(moment)], default=vars)

    views = [
        statistics.median(_seconds(partial(view, cursor, move)) for cursor in cursors)
        for move in (None, "into", "failure")
    ]
    layout = _seconds(partial(geometry_of, analysis.architecture))

    def slide(cursor: int) -> None:
        moment = source.moment_at_time(source.steps.length * cursor // len(text))
        json.dumps([source.failure_times(), source.picture(moment)], default=vars)

    slider = statistics.median(_seconds(partial(slide, cursor)) for cursor in cursors)
    return [layout, *views, slider, after_edit, _seconds(source.heat_map)]


def _seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


if __name__ == "__main__":
    main()
