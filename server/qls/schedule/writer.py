"""Writes a schedule as Q_LS. Operations that start together become the arms of a `par` block.

Q_LS has no clock, so an operation no longer overlaps those that start after it. That can hide a
fault, and so the program is checked, and given out only if its verdict is the schedule's.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from itertools import count, groupby
from typing import assert_never

from qls.analysis.document import Analyzer
from qls.arch.graph import RESERVED_CELLS, Lattice
from qls.arch.resolve import ArchResolver
from qls.ir.sides import ANY_SIDES, TURNED, UPRIGHT, Sides, axis_of
from qls.reporting.words import code
from qls.schedule.footprint import Footprint
from qls.schedule.model import Action, Fault, Kind
from qls.schedule.timeline import Timeline

# The faults of routes. Q_LS calls any other a type error, or has no word for it.
_EXPRESSIBLE = ("bad-route", "route-conflict", "unreachable-merge")


class Inexpressible(ValueError):
    """The message says what Q_LS cannot express."""


def write_program(timeline: Timeline, heading: str = "") -> str:
    if len(timeline.chip.layers) > 1:
        layers = len(timeline.chip.layers)
        raise Inexpressible(
            f"Q_LS cannot express a chip of {layers} layers, nor moves between them"
        )
    for fault in timeline.faults:
        footprint = timeline.footprints[fault.operation]
        if fault.code not in _EXPRESSIBLE or not footprint or min(footprint.route or [0]) < 0:
            raise _inexpressible(timeline, fault)
    program = heading + "".join(f"{line}\n" for line in _Writer(timeline).lines())
    # The graph is named only where the program cannot name it.
    architecture = timeline.chip.architecture
    resolver = ArchResolver(override=None if _is_grid(timeline) else architecture)
    analysis = Analyzer(keeps_memos=False).analyze(program, resolver)
    if analysis.verdict == timeline.verdict:
        return program
    # A syntax error comes from a qubit's name, whatever faults the schedule has.
    if timeline.faults and not analysis.syntax.faults:
        raise _inexpressible(timeline, timeline.faults[0])
    errors = [one for one in analysis.diagnostics() if one.severity == "error"]
    error = next((one for one in errors if one.code == "syntax"), errors[0])
    line = analysis.lines.line_text(analysis.lines.position(error.start)[0])
    raise Inexpressible(f"Q_LS cannot express {code(line.strip())}: {error.message}")


def _inexpressible(timeline: Timeline, fault: Fault) -> Inexpressible:
    what = f"{timeline.schedule.label_with_time(fault.operation)} {fault.problem}"
    return Inexpressible(f"Q_LS cannot express that {what}")


def _is_grid(timeline: Timeline) -> bool:
    """Dead cells do not matter, as qubits can stand in for them."""
    chip = timeline.chip.architecture
    return isinstance(chip, Lattice) and set(RESERVED_CELLS).isdisjoint(chip.cells or b"")


class _Writer:
    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        self._schedule = timeline.schedule
        self._location = timeline.chip.architecture.name
        stays = [stay for stays in timeline.stays.values() for stay in stays]
        self._has_sides = any(stay.history[0][1] != ANY_SIDES for stay in stays)
        self._qubits = {stay.name for stay in stays}
        self._outcomes = self._names("r")

    def lines(self) -> Iterator[str]:
        schedule, delayed = self._schedule, self._timeline.delayed
        yield from self._chip()
        shown = (one for one in self._timeline.order if schedule.actions[one].kind is not Kind.WAIT)
        for time, group in groupby(shown, schedule.starts.__getitem__):
            yield from ("", f"// {schedule.terms.time} {time}")
            operations = sorted(group, key=delayed.__contains__)
            arms = [one for one in operations if schedule.actions[one].duration]
            for operation in operations:
                if not schedule.actions[operation].duration:
                    yield self._line(operation)
            if len(arms) > 1:
                yield from ("par {", *(f"    {self._line(one)}" for one in arms), "};")
            else:
                yield from map(self._line, arms)
            for operation in arms:
                if steps := self._afterwards(operation):
                    yield " ".join(steps)
        yield "()"

    def _chip(self) -> Iterator[str]:
        chip, sides = self._timeline.chip.architecture, " with boundaries" * self._has_sides
        if isinstance(chip, Lattice) and _is_grid(self._timeline):
            yield f"arch grid({chip.width}, {chip.height}){sides};"
            dead = (cell for cell in range(chip.size) if not chip.exists(cell))
            for name, cell in zip(self._names("dead"), dead, strict=False):
                yield f"let {name} = init({self._location(cell)}) in"
        elif chip.path:
            yield f"arch {json.dumps(chip.path.absolute().as_posix(), ensure_ascii=False)}{sides};"
        else:
            yield "// Check this against the graph that it was built on."

    def _line(self, operation: int) -> str:
        action = self._schedule.actions[operation]
        text = " ".join(self._steps(action, self._timeline.footprints[operation]))
        is_named = (
            self._schedule.terms.notes_origin and self._schedule.number(operation) is not None
        )
        return f"{text} // {self._schedule.label(operation)}" if is_named else text

    def _steps(self, action: Action, footprint: Footprint | None) -> list[str]:
        qubit, kind = action.qubits[0], action.kind
        if kind is Kind.ALLOCATE or kind is Kind.FACTORY:
            is_magic = action.is_magic or kind is Kind.FACTORY
            return self._allocation(qubit, action.cell, action.sides, is_magic)
        assert footprint is not None
        match kind:
            case Kind.FREE:
                return [f"free {qubit};"]
            case Kind.RESET:
                anew = self._allocation(qubit, footprint.cells[0], footprint.sides[0], False)
                return [f"free {qubit};", *anew]
            case Kind.MEASURE:
                # Y is X after a phase gate, up to its sign.
                turn, basis = ([f"S({qubit});"], "X") if footprint.route else ([], action.gate)
                return self._holding(footprint, [*turn, self._measurement([basis], action.qubits)])
            case Kind.GATE:
                return self._holding(footprint, [f"{action.gate}({qubit});"])
            case Kind.ROTATE:
                return [f"rotate[{self._locations(footprint.route or [])}]({qubit});"]
            case Kind.MERGE | Kind.MOVE:
                bases = [self._basis(footprint, index) for index in range(len(action.qubits))]
                return [self._measurement(bases, action.qubits, footprint.route)]
            case Kind.WAIT | Kind.MOVE_ACROSS | Kind.GATE_ACROSS:
                raise Inexpressible(f"Q_LS cannot express {action.name}")
        assert_never(kind)

    def _afterwards(self, operation: int) -> list[str]:
        """What is used up goes, and what has turned on its way is turned."""
        footprint, action = self._timeline.footprints[operation], self._schedule.actions[operation]
        assert footprint is not None
        steps, sides = [], action.sides
        if action.kind is Kind.MOVE:
            steps, sides = (
                [f"free {action.qubits[0]};"],
                footprint.sides_after_move(self._timeline.chip),
            )
        if action.factory:
            index = action.qubits.index(action.factory)
            refill = self._allocation(action.factory, footprint.cells[index], UPRIGHT, True)
            steps = [f"free {action.factory};", *refill]
        return steps + [f"H({action.qubits[-1]});"] * (
            sides not in (ANY_SIDES, footprint.sides[-1])
        )

    def _allocation(self, qubit: str, cell: int, sides: Sides, is_magic: bool) -> list[str]:
        allocation = f"let {qubit} = {'minit' if is_magic else 'init'}({self._location(cell)}) in"
        return [allocation] + [f"H({qubit});"] * (sides == TURNED)

    def _measurement(
        self, bases: list[str], qubits: tuple[str, ...], route: list[int] | None = None
    ) -> str:
        via = "" if route is None else f" via [{self._locations(route)}]"
        return (
            f"let {next(self._outcomes)} = measure[{','.join(bases)}]({', '.join(qubits)}){via} in"
        )

    def _basis(self, footprint: Footprint, index: int) -> str:
        """Where any side will do, it is that of a side which the route touches."""
        if footprint.action.bases and footprint.action.bases[index]:
            return footprint.action.bases[index]
        sides = UPRIGHT if footprint.sides[index] == ANY_SIDES else footprint.sides[index]
        joined, cell = self._timeline.chip.topology.are_joined, footprint.cells[index]
        contacts = footprint.contacts(index)
        return (
            "Z"
            if any(joined(cell, axis_of(sides, "Z"), one, ANY_SIDES) for one in contacts)
            else "X"
        )

    def _holding(self, footprint: Footprint, steps: list[str]) -> list[str]:
        """Spare qubits stand for the cells that an operation on one qubit takes."""
        spares = list(zip(self._names("spare"), footprint.route or (), strict=False))
        if not spares:
            return steps
        taking = [f"let {name} = init({self._location(cell)}) in" for name, cell in spares]
        freeing = "; ".join(f"free {name}" for name, _ in spares)
        return [f"({' '.join([*taking, *steps, freeing])});"]

    def _locations(self, cells: list[int]) -> str:
        return ",".join(map(self._location, cells))

    def _names(self, stem: str) -> Iterator[str]:
        return (name for number in count() if (name := f"{stem}{number}") not in self._qubits)
