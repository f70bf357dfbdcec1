"""Reads wisq's file. The magic cells and the qubits are placed first, and then each step runs."""

from __future__ import annotations

import json
import re
from functools import partial

from qls.arch.formats.json_values import LARGEST_NUMBER, KeyPath, Unsupported, Value, decode, load
from qls.arch.formats.wisq_architecture import WisqChip, read_chip
from qls.arch.graph import Lattice
from qls.base.effort import Checkpoint
from qls.formats.schedule_file import ScheduleReader
from qls.formats.wisq.magic import MagicCells
from qls.formats.wisq.order import gates_keep_their_order
from qls.ir.sides import UPRIGHT
from qls.reporting.diagnostic import Diagnostic, Operation
from qls.reporting.words import abridged, counted
from qls.schedule.chip import Chip
from qls.schedule.model import Action, Fault, Kind, Place, Schedule, Terms

_TERMS = Terms(
    operation="gate",
    route="path",
    holder=lambda name: f"magic cell {name[1:]}" if name.startswith("m") else f"qubit {name[1:]}",
)
_QUBIT_COUNTS = {"cx": 2, "t": 1, "tdg": 1}


class WisqReader(ScheduleReader):
    def __init__(self, text: str, poll: Checkpoint) -> None:
        super().__init__(text, poll)
        self._paths: list[KeyPath] = []  # of each operation
        self._faults: list[Fault] = []
        self._actions: dict[tuple[object, ...], Action] = {}

    def read(self) -> Schedule:
        root = load(self.text)
        if root["steps"].data == "timeout":
            problem = "there is no schedule: wisq ran out of time, or its layout allows none"
            raise Unsupported(root["steps"].path, problem)
        layout = read_chip(root["arch"])
        lattice = Lattice(layout.width, layout.height, description="the chip")
        chip = Chip(lattice, name_position=lambda at: f"cell {at[1] * layout.width + at[0]}")
        schedule = Schedule(chip, self._locate, _TERMS)
        self._place(schedule, root, layout)
        gates = [gate.integers() for gate in root["gates"].items()]
        magic = MagicCells(schedule, layout.magic_cells, self.poll)
        for time, step in enumerate(root["steps"].items()):
            self.poll()
            first = len(schedule.actions)
            for gate in step.items():
                self._add(schedule, time, self._action(gate, chip), gate, gate["id"].integer())
            self._faults += magic.assign(range(first, len(schedule.actions)))
        self.rules = [lambda _: self._faults, partial(gates_keep_their_order, gates)]
        self._note_what_is_missing(schedule, root, len(gates))
        return schedule

    def _place(self, schedule: Schedule, root: Value, layout: WisqChip) -> None:
        for cell, value in {one.data: one for one in root["arch"]["magic_states"].items()}.items():
            factory = Action(
                Kind.FACTORY, "`magic_states`", (f"m{cell}",), cell=cell, sides=UPRIGHT
            )
            self._add(schedule, 0, factory, value)
        allowed = set(layout.qubit_cells)
        for qubit, value in root["map"].members().items():
            if not re.fullmatch(r"0|[1-9][0-9]{0,14}", qubit):
                value.refuse("must have the number of a qubit as its key")
            cell = _cell(value.integer(-LARGEST_NUMBER), schedule.chip)
            action = Action(Kind.ALLOCATE, "`map`", (f"q{qubit}",), cell=cell, sides=UPRIGHT)
            operation = self._add(schedule, 0, action, value)
            if cell not in allowed:
                problem = f"puts qubit {qubit} on cell {value.data}, which is not in `alg_qubits`"
                self._faults.append(Fault("bad-placement", operation, problem, (cell,)))

    def _action(self, gate: Value, chip: Chip) -> Action:
        """A T gate has no magic cell yet."""
        name = gate["op"].string()
        if name not in _QUBIT_COUNTS:
            gate["op"].unknown("gate")
        qubits = tuple(f"q{number}" for number in gate["qubits"].integers(_QUBIT_COUNTS[name]))
        if len(set(qubits)) < len(qubits):
            gate["qubits"].refuse("names a qubit twice")
        given = gate.get("path")
        path = None if given.data is None else tuple(given.integers(least=-LARGEST_NUMBER))
        if (name, qubits, path) not in self._actions:
            route = path and tuple(_cell(number, chip) for number in path)
            bases = ("Z", "X")[: len(qubits)]
            action = Action(Kind.MERGE, name, qubits, bases, 1, route, is_chain=True)
            self._actions[name, qubits, path] = action
        return self._actions[name, qubits, path]

    def _add(
        self,
        schedule: Schedule,
        time: int,
        action: Action,
        source: Value,
        number: int | None = None,
    ) -> int:
        self._paths.append(source.path)
        schedule.numbers.append(number)
        return schedule.add(time, action)

    def _note_what_is_missing(self, schedule: Schedule, root: Value, gate_count: int) -> None:
        if missing := sorted(set(range(gate_count)).difference(schedule.numbers)):
            first, *others = missing
            problem = f"gate {first} is in `gates`, but in no step"
            if others:
                problem += f", and the same holds for {abridged(list(map(str, others)))}"
            span, operation = self.span(("gates", first)), Operation(first, None, "")
            self.notes.append(Diagnostic("wrong-gates", problem, *span, operation=operation))
        if unrouted := [at for at, action in enumerate(schedule.actions) if action.route is None]:
            problem = (
                f"no `path` is given for {counted(len(unrouted), 'gate')}, so qls sought its own"
            )
            self.notes.append(
                Diagnostic("left-open", problem, *self.span(self._paths[unrouted[0]]))
            )

    def _locate(self, operation: int) -> Place:
        path = self._paths[operation]
        span = self.span(path)
        text = json.dumps(decode(self.text, span.start)[0])
        return Place(*span, f'"{path[-1]}": {text}' if path[0] == "map" else text)


def _cell(number: int, chip: Chip) -> int:
    return number if 0 <= number < chip.architecture.size else chip.outside(f"cell {number}")
