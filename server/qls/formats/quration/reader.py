"""Reads Quration's file: its version, its machine and its program."""

from __future__ import annotations

import json
from functools import partial
from typing import Any

from qls.arch.formats.graph_file import Span
from qls.arch.formats.json_values import Entries, KeyPath, Places, Value, decode, load
from qls.arch.formats.quration_topology import read_topology
from qls.base.effort import Checkpoint
from qls.formats.quration import rules
from qls.formats.quration.program import Program
from qls.formats.schedule_file import ScheduleReader
from qls.reporting.diagnostic import Diagnostic, Operation
from qls.schedule.chip import Chip
from qls.schedule.model import Place, Schedule, Terms

_TERMS = Terms(
    operation="instruction",
    time="beat",
    dead="banned",
    holder=lambda name: f"factory {name}" if name.startswith("m") else name,
)


class QurationReader(ScheduleReader):
    def __init__(self, text: str, poll: Checkpoint) -> None:
        super().__init__(text, poll)
        self._starts: dict[str, int] = {}  # of the values at the top
        self._schedule: Schedule | None = None
        self._program: Program | None = None

    def read(self) -> Schedule:
        root = load(self.text, self._read_top)
        if self._schedule is None:
            self._read_machine(root)
            root["program"].items()
            assert self._schedule is not None and self._program is not None
            self._program.scan(self._starts["program"])
        return self._schedule

    def span(self, path: KeyPath) -> Span:
        """The rest of the file may not have been parsed, so it is not searched."""
        if (operation := self.operation_at(path)) and self._program:
            start, path = self._program.offsets[operation.number or 0], path[2:]
        elif path and path[0] in self._starts:
            start, path = self._starts[str(path[0])], path[1:]
        else:
            return super().span(())
        return Places(self.text).span(path, start)

    def operation_at(self, path: KeyPath) -> Operation | None:
        match path:
            case ("program", int(index), *_):
                return Operation(index, None, "")
        return None

    def _read_top(self, text: str, start: int) -> tuple[dict[str, Any], int]:
        """Quration writes `program` last, and then it need not be parsed as a whole."""
        top: dict[str, Any] = {}
        if not text.startswith("{", start):
            return decode(text, start)
        entries = Entries(text, start)
        for key, at in entries:
            if key in self._starts:
                Value(top).refuse(f"has {json.dumps(key)[:40]} twice")
            self._starts[str(key)] = at
            if (
                key == "program"
                and text.startswith("[", at)
                and {"metadata", "parameter"} <= top.keys()
            ):
                entries.end = self._read_machine(Value(top)).scan(at)
            else:
                top[str(key)], entries.end = decode(text, at)
        return top, entries.end

    def _read_machine(self, root: Value) -> Program:
        for key, known in (("format", "SC_LS_FIXED_V0"), ("schema_version", "0.1")):
            if root["metadata"][key].string() != known:
                root["metadata"][key].unknown(key.replace("_", " "))
        target = root["parameter"]["target"]
        topology = read_topology(target["topology"], with_factories=False)
        chip = Chip(topology.lattice("the chip"), topology.layers, "({0[0]},{0[1]},{0[2]})".format)
        self._schedule = Schedule(chip, self._locate, _TERMS, allocations_wait=True)
        self._program = Program(self.text, self._schedule, self.poll)
        self._choose_rules(target["machine_option"], self._program)
        return self._program

    def _choose_rules(self, options: Value, program: Program) -> None:
        reaction_time = options["reaction_time"].integer()
        self.rules = [rules.cnots_bend, rules.one_state_a_beat]
        self.rules.append(partial(rules.bits_are_ready, program.bit_uses, reaction_time))
        cultivation = options.get("use_magic_state_cultivation", False)
        if cultivation.boolean():
            note = "cultivation makes magic states at random, so their timing was not checked"
            self.notes.append(Diagnostic("left-open", note, *self.span(cultivation.path)))
        else:
            period = options["magic_generation_period"].integer()
            stock = options.get("magic_generation_maximum_stock")
            most = None if stock.data is None else stock.integer(1)
            self.rules.append(partial(rules.states_are_ready, period, most))
        self.rules.append(rules.qubits_keep_their_order)

    def _locate(self, operation: int) -> Place:
        assert self._program is not None
        start = self._program.offsets[operation]
        instruction, end = decode(self.text, start)
        raw = instruction.get("raw")
        return Place(start, end, raw if isinstance(raw, str) else instruction["type"])
