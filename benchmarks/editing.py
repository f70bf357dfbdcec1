"""How long an editor waits for the real server, in the `flat` workload."""

import random
import re
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from styles import STYLES
from support.lsp import Editor, at, position
from targets import Row, Workbench

# The same install, with each compiled module passed over for its source.
_UNCOMPILED_SERVER = (sys.executable, str(Path(__file__).with_name("uncompiled.py")), "lsp")
_ROUNDS = 21
_VISIBLE_LINES = 60
# The text to type, and how many diagnostics it must bring.
_EDITS = {
    "a gate": ("X({one});", 0),
    "a merge": ("let typed = measure[Z,Z]({one}, {other}) in", 0),
    "a wrong name": ("X(nobody);", 1),
    "a half-typed line": ("let typed = measure[Z,Z]({one},", 1),
}


def rows(bench: Workbench, with_styles: bool) -> Iterator[Row]:
    baseline = bench.baseline("flat")
    with Editor(_UNCOMPILED_SERVER) as editor:
        session = Session(editor, bench.program("flat"))
        yield Row("slowest edit, uncompiled", session.slowest_edit(), baseline, 1 / 400)
        yield Row("edit: a new qubit at the top, uncompiled", session.edit_top(), baseline, 1 / 40)
    small, large = (_slowest_edit(bench.program("flat", size)) for size in (10_000, 1_000_000))
    yield Row("slowest edit, `flat 1000000`", large, small, 3, "× `flat 10000`")
    with Editor() as editor:
        session = Session(editor, bench.program("flat"))
        for name in _EDITS:
            yield Row(f"edit: {name}", session.edit(name), baseline, 1 / 1000)
        yield Row("edit: a new qubit at the top", session.edit_top(), baseline, 1 / 40)
        yield Row("hover", session.ask("hover", session.on_name), baseline, 1 / 500)
        for name, method, params in (
            ("completion", "completion", session.on_name),
            ("definition", "definition", session.on_name),
            ("tokens of a screen", "semanticTokens/range", session.on_screen),
            ("hints of a screen", "inlayHint", session.on_screen),
        ):
            yield Row(name, session.ask(method, params), baseline, 1 / 100)
    for style in STYLES if with_styles else ():
        with Editor() as editor:
            session = Session(editor, bench.restyled(style))
            yield Row(f"slowest edit, {style}", session.slowest_edit(), baseline, 1 / 100)
            yield Row(f"hover, {style}", session.ask("hover", session.on_name), baseline, 1 / 250)


def _slowest_edit(program: Path) -> float:
    with Editor() as editor:
        return Session(editor, program).slowest_edit()


class Session:
    """Each figure is a median over places all through the file."""

    def __init__(self, editor: Editor, path: Path) -> None:
        self._editor = editor
        text = path.read_text(encoding="utf-8")
        self._lines = text.splitlines()
        self._qubits = re.findall(r"let (\w+) =\s+init", text)[:2]
        gates = [number for number, line in enumerate(self._lines) if "H(" in line]
        self._places = random.Random(1).sample(gates[1:], _ROUNDS)
        editor.initialize()
        self._uri = editor.open(path, text)
        assert editor.diagnostics(self._uri) == []

    def edit(self, name: str) -> float:
        template, count = _EDITS[name]
        typed = template.format(one=self._qubits[0], other=self._qubits[1])
        return statistics.median(self._insert(line, typed, count) for line in self._places)

    def slowest_edit(self) -> float:
        return max(map(self.edit, _EDITS))

    def edit_top(self) -> float:
        typed = "let wall = init(l0) in"
        return statistics.median(self._insert(0, typed, 0) for _ in range(_ROUNDS))

    def ask(self, method: str, params: Callable[[int], object]) -> float:
        """Each request is the first about its version of the text, so no answer is cached."""
        waits = []
        for line in self._places:
            self._insert(line, "();", 0)
            start = time.perf_counter()
            answer = self._editor.result(f"textDocument/{method}", params(line))
            waits.append(time.perf_counter() - start)
            # Every `let` of this program spells out its type, so none has a hint.
            is_right = not answer if method == "inlayHint" else answer
            assert is_right, f"{method} gave {answer} on line {line + 1}"
        return statistics.median(waits)

    def on_name(self, line: int) -> object:
        return at(self._uri, line, self._lines[line].index("H(") + 2)

    def on_screen(self, line: int) -> object:
        visible = {"start": position(line, 0), "end": position(line + _VISIBLE_LINES, 0)}
        return {"textDocument": {"uri": self._uri}, "range": visible}

    def _insert(self, line: int, typed: str, diagnostic_count: int) -> float:
        """Adds a line and takes it away again. Gives the wait for the first's diagnostics."""
        editor, uri = self._editor, self._uri
        indent = self._lines[line].removesuffix(self._lines[line].lstrip())
        start = time.perf_counter()
        editor.change(uri, f"{indent}{typed}\n", (line, 0, line, 0))
        diagnostics = editor.diagnostics(uri)
        wait = time.perf_counter() - start
        assert len(diagnostics) == diagnostic_count, diagnostics
        editor.change(uri, "", (line, 0, line + 1, 0))
        assert editor.diagnostics(uri) == []
        editor.unread.clear()
        # A quick typist's pause between keys.
        time.sleep(0.05)
        return wait
