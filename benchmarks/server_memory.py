#!/usr/bin/env python3
"""Check that the language server's memory stays flat. Needs `ps`.

    server_memory.py [LINES]

Makes 40,000 edits to a `flat` program of LINES lines (default 2,000), then opens and closes 200
files of that size, each with a graph of its own. Both runs leave the server no pause in which to
collect. Exits with 1 if the peak in the second half of a run is a quarter above that in the first.
"""

import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import workloads

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from support.lsp import Editor, at, position

# With no pause, a full collection comes every 15,000 edits or so, and each half must hold one.
EDITS = 40_000
FILES = 200
ALLOWED_GROWTH = 1.25
FEATURES = ["hover", "completion", "documentHighlight", "inlayHint", "semanticTokens/range"]


def main(lines: int) -> int:
    flat = True
    for name, run in ((f"{EDITS:,} edits", edit), (f"{FILES} files", open_and_close)):
        with tempfile.TemporaryDirectory() as folder, Editor() as editor:
            editor.initialize()
            sizes = [megabytes(editor.process.pid) for _ in run(editor, Path(folder), lines)]
        first, second = max(sizes[: len(sizes) // 2]), max(sizes[len(sizes) // 2 :])
        print(f"{name}: {sizes[0]:.0f} MB at first, peaks of {first:.0f} MB, then {second:.0f} MB")
        flat &= second <= first * ALLOWED_GROWTH
    return 0 if flat else 1


def edit(editor: Editor, folder: Path, lines: int) -> Iterator[None]:
    """Adds a line, asks about it and takes it away again. Yields when it is time to measure."""
    path = workloads.write("flat", lines, folder)
    uri = editor.open(path, path.read_text())
    assert editor.diagnostics(uri) == []
    rng = random.Random(1)
    waits = []
    for round_ in range(EDITS // 2):
        line = rng.randrange(lines // 2, lines)
        added = rng.choice(["H(q33);", f"H(wrong{round_});", f"let half{round_} = meas"])
        for text, end in ((added + "\n", line), ("", line + 1)):
            start = time.perf_counter()
            editor.change(uri, text, (line, 0, end, 0))
            editor.diagnostics(uri)
            waits.append(time.perf_counter() - start)
            visible = {"start": position(line, 0), "end": position(line + 10, 0)}
            params = {**at(uri, line, 2), "range": visible}
            editor.result(f"textDocument/{rng.choice(FEATURES)}", params)
        editor.unread.clear()
        if round_ % 50 == 0:
            yield
    median, worst = statistics.median(waits) * 1000, max(waits) * 1000
    print(f"edit to diagnostics: median {median:.1f} ms, worst {worst:.0f} ms")


def open_and_close(editor: Editor, folder: Path, lines: int) -> Iterator[None]:
    for number in range(FILES):
        path = workloads.write("flat", lines, folder / str(number), seed=number)
        uri = editor.open(path, path.read_text())
        assert editor.diagnostics(uri) == []
        editor.close(uri)
        editor.unread.clear()
        yield


def megabytes(pid: int) -> float:
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(pid)])) / 1024


if __name__ == "__main__":
    if len(sys.argv) > 2 or not all(argument.isdigit() for argument in sys.argv[1:]):
        sys.exit(__doc__)
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 2_000))
