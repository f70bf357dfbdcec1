"""How long an editor waits for the extension's server on Pyodide, in a worker under Node."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from editing import Session
from support.lsp import UNSAFE, Editor
from targets import Row, Workbench

_SCRIPTS = Path(__file__).resolve().parents[1] / "vscode-extension" / "scripts"
_SERVER = ("node", str(_SCRIPTS / "pyodide-qls.mjs"), "lsp")


def rows(bench: Workbench) -> Iterator[Row]:
    environment = {**os.environ, "PYTHON": sys.executable, "QLS_PURE_PYTHON": "1"}
    subprocess.run(["node", _SCRIPTS / "bundle-pyodide.mjs"], env=environment, check=True)
    baseline, flat = bench.baseline("flat"), bench.program("flat")
    cold = statistics.median(_cold_start(flat.with_name("small.qls")) for _ in range(3))
    yield Row("Pyodide: from a cold start to the squiggle", cold, baseline, 1)
    with Editor(_SERVER) as editor:
        yield Row("Pyodide: slowest edit", Session(editor, flat).slowest_edit(), baseline, 1 / 100)


def _cold_start(path: Path) -> float:
    start = time.perf_counter()
    with Editor(_SERVER) as editor:
        editor.initialize()
        [error] = editor.diagnostics(editor.open(path, UNSAFE))
        assert error["code"] == "unreachable-merge"
        return time.perf_counter() - start
