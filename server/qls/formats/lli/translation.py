"""LLI as Q_LS, instruction by instruction, for `qls import` and the lattice view."""

from __future__ import annotations

from array import array
from bisect import bisect_left, bisect_right
from itertools import accumulate

from qls.arch.graph import DEAD_CELLS
from qls.formats.lli import syntax
from qls.formats.lli.cells import MAGIC_CELL, Cells, Layout
from qls.formats.lli.events import NO_ID, Listener, Patch, Search
from qls.formats.lli.syntax import Form
from qls.ir.sides import TURNED, UPRIGHT

# `H` would make |+> too, but it swaps the sides.
_TO_PLUS = "    let minus = measure[X](q) in\n    if minus { Z(q) }"
_PREPARATIONS = {
    "+": ("prepare_plus", _TO_PLUS),
    "Y": ("prepare_y", f"{_TO_PLUS};\n    S(q)"),
}


class TranslationWriter(Listener):
    """With `is_on_grid` the program needs no layout file: qubits stand on the cells that no route
    may use."""

    def __init__(self, layout: Layout, is_on_grid: bool) -> None:
        self._layout = layout
        self._is_on_grid = is_on_grid
        self._statements: list[str] = []
        self._lines = array("i")  # the LLI line behind each statement
        self._prepared: set[str] = set()
        self._names: dict[int, str] = {}  # by cell
        if is_on_grid:
            for cell in layout.cells_of(DEAD_CELLS):
                kind = "dead" if layout.letters[cell] == ord("X") else "factory"
                self._bind(-1, f"{kind}_l{cell}", cell, f"init(l{cell})")
            for cell in layout.cells_of(b"M"):
                self._await_magic(-1, cell)

    def finish(self, heading: str) -> Translation:
        """`heading` ends with the `arch` line."""
        parts = [heading]
        for state, (name, body) in _PREPARATIONS.items():
            if state in self._prepared:
                parts.append(f"[l] def {name}(q: qbit(l)) {{\n{body}\n}}")
        start = "\n\n".join(parts) + "\n\n"
        offsets = accumulate((len(one) + 1 for one in self._statements), initial=len(start))
        text = start + "\n".join([*self._statements, "()\n"])
        return Translation(text, self._lines, array("q", offsets))

    def create(self, line: int, patch: Patch, state: str, search: Search | None) -> None:
        name, cell = _name(patch), patch.cell
        if cell < 0:
            if search and (search[1] is None or search[1].cell >= 0):
                self._find_no_cell(line)
            return
        if self._has_placeholder(cell):
            self._bind(line, name, cell, f"magic_l{cell}")
        else:
            self._bind(line, name, cell, f"{'minit' if state == 'T' else 'init'}(l{cell})")
        if state in _PREPARATIONS:
            self._prepared.add(state)
            self._write(line, f"{_PREPARATIONS[state][0]}[l{cell}]({name});")

    def rename(self, line: int, old: Patch, new: Patch, near: Patch | None) -> None:
        if new.cell >= 0:
            self._bind(line, _name(new), new.cell, _name(old))

    def gate(self, line: int, patch: Patch, form: Form) -> None:
        if patch.cell < 0:
            return
        name = _name(patch)
        if form.operation == syntax.RESET:
            self._write(line, f"let m{line + 1} = measure[Z]({name}) in")
            self._write(line, f"if m{line + 1} {{ X({name}) }};")
            return
        gates = {"": "H", "I": "", "Y": "ZX"}.get(form.first_letter, form.first_letter)
        for gate in gates:
            self._write(line, f"{gate}({name});")

    def phase(self, line: int, patch: Patch, cells: Cells) -> None:
        """Q_LS cannot merge a qubit with itself, so the route is tested from each end."""
        if patch.cell < 0:
            return
        name, found = _name(patch), cells.loop(patch.cell)
        note = "// `S` needs a route from an X side round to a Z side"
        if found is None:
            self._write(line, f"{_never_passes(name, patch.cell)} {note}")
        else:
            via = ", ".join(f"l{one}" for one in found[0])
            tests = [f"    let m = measure[{basis}]({name}) via [{via}] in" for basis in "XZ"]
            self._write(line, "\n".join([f"if false {{ {note}", *tests, "    ()", "};"]))
        self._write(line, f"S({_name(patch)});")

    def rotate(self, line: int, patch: Patch, cells: Cells) -> None:
        if patch.cell < 0:
            return
        name = _name(patch)
        if free := cells.free_neighbours(patch.cell):
            self._write(line, f"rotate[l{free[-1]}]({name});")
        else:
            note = f"// line {line + 1} has no free neighbour to rotate in"
            self._write(line, f"{_never_passes(name, patch.cell)} {note}")
            self._write(line, f"H({name}); // only so that the sides swap")

    def merge(self, line: int, one: Patch, other: Patch, form: Form, cells: Cells) -> None:
        ends, axes = [one.cell, other.cell], list(map(Patch.axis, (one, other), form.bases))
        if min(ends) < 0:
            return
        if form.operation == syntax.MERGE:
            is_refused = self._layout.settings.local and not self._layout.are_facing(ends, axes)
        else:
            is_refused = cells.short_route(ends, axes) is not None
        merge = f"measure[{','.join(form.bases)}]({_name(one)}, {_name(other)})"
        if is_refused:
            note = f"// on line {line + 1}, the route has a length that `--local` cannot use"
            self._write(line, f"{_never_passes(_name(one), one.cell)} {note}")
        elif form.operation == syntax.MERGE:
            self._write(line, f"let m{line + 1} = {merge} in")
        else:
            route, blockers = self._layout.router.route(cells.occupied(), ends, axes) or ([], [])
            if form.operation == syntax.BELL_CNOT and route and not blockers:
                is_forwards = route[0] in self._layout.side(one.cell, axes[0])
                self._cnot(line, one, other, route if is_forwards else route[::-1])
            else:
                self._write(line, f"if false {{\n    let m = {merge} in\n    ()\n}};")

    def _cnot(self, line: int, control: Patch, target: Patch, route: list[int]) -> None:
        """Through an ancilla on the first cell of the route, which turns in the second."""
        name, (cell, second) = f"pair{line + 1}", route[:2]
        turn = [f"rotate[l{second}]({name});"]
        onwards = UPRIGHT if second in self._layout.side(cell, UPRIGHT) else TURNED
        self._prepared.add("+")
        for statement in (
            f"let {name} = init(l{cell}) in",
            f"prepare_plus[l{cell}]({name});",
            *turn * (control.axis("Z") == TURNED),
            f"let m{line + 1} = measure[Z,Z]({_name(control)}, {name}) in",
            *turn * (control.axis("Z") == onwards),
            f"let m{line + 1} = measure[X,X]({name}, {_name(target)}) in",
            f"let m{line + 1} = measure[Z]({name}) in",
            f"free {name};",
        ):
            self._write(line, statement)

    def measure(self, line: int, patch: Patch, basis: str) -> None:
        if patch.cell < 0:
            return
        name = _name(patch)
        if basis == "Y":
            # The inverse of S turns the Y basis into the X basis.
            self._write(line, f"Z({name});")
            self._write(line, f"S({name});")
        if basis != "I":
            self._write(line, f"let m{line + 1} = measure[{basis.replace('Y', 'X')}]({name}) in")
        self._write(line, f"free {name};")
        del self._names[patch.cell]
        if self._has_placeholder(patch.cell):
            self._await_magic(line, patch.cell)

    def _find_no_cell(self, line: int) -> None:
        note = f"// line {line + 1} finds no cell, so all that uses its patch is left out"
        if self._names:
            cell, name = next(iter(self._names.items()))
            self._write(line, f"{_never_passes(name, cell)} {note}")
        else:
            cell = next(filter(self._layout.graph.exists, range(self._layout.graph.size)))
            self._write(line, f"let stand_in = init(l{cell}) in")
            self._write(line, f"{_never_passes('stand_in', cell)} {note}")
            self._write(line, "free stand_in;")

    def _has_placeholder(self, cell: int) -> bool:
        return self._is_on_grid and self._layout.letters[cell] == MAGIC_CELL

    def _await_magic(self, line: int, cell: int) -> None:
        self._bind(line, f"magic_l{cell}", cell, f"minit(l{cell})")

    def _bind(self, line: int, name: str, cell: int, value: str) -> None:
        self._names[cell] = name
        self._write(line, f"let {name} = {value} in")

    def _write(self, line: int, statement: str) -> None:
        self._statements.append(statement)
        self._lines.append(line)


class Translation:
    def __init__(self, text: str, lines: array[int], offsets: array[int]) -> None:
        self.text = text
        self._lines = lines
        self._offsets = offsets

    def offset_of(self, line: int) -> int:
        """Of the first statement for an LLI line, or else of the next statement."""
        return self._offsets[bisect_left(self._lines, line)]

    def line_at(self, offset: int) -> int:
        """-1 before the first instruction."""
        index = min(bisect_right(self._offsets, offset), len(self._lines)) - 1
        return self._lines[index] if index >= 0 else -1


def _name(patch: Patch) -> str:
    return f"y_l{patch.cell}" if patch.id == NO_ID else f"q{patch.id}"


def _never_passes(name: str, cell: int) -> str:
    """A statement that is stuck on any chip, since the qubit is in its own way."""
    return f"let stuck = measure[Z]({name}) via [l{cell}] in"
