"""The wording for qubits that are missing, busy or misplaced."""

from __future__ import annotations

from qls.ir.sides import ANY_SIDES
from qls.schedule.footprint import Stay
from qls.schedule.model import Fault, Kind, Schedule


def placed(schedule: Schedule, stay: Stay) -> tuple[int, str]:
    name, cell = schedule.terms.holder(stay.name), schedule.chip.name(stay.cell)
    return stay.operation, f"{name} is put on {cell} here"


def allocated_twice(schedule: Schedule, operation: int, stay: Stay) -> Fault:
    name, cell = schedule.terms.holder(stay.name), schedule.chip.name(stay.cell)
    problem = f"allocates {name}, which is on {cell} already"
    return Fault("bad-placement", operation, problem, (stay.cell,), (placed(schedule, stay),))


def no_room(schedule: Schedule, operation: int, occupant: Stay | None) -> Fault:
    cell, start = schedule.actions[operation].cell, _puts(schedule, operation)
    if occupant is None:
        state = "off the chip" if cell < 0 else schedule.terms.dead
        return Fault("bad-placement", operation, f"{start}, which is {state}", (cell,))
    problem = f"{start}, where {schedule.terms.holder(occupant.name)} is"
    related = (placed(schedule, occupant),)
    return Fault("bad-placement", operation, problem, (cell,), related, cause=occupant)


def on_route(schedule: Schedule, operation: int, other: int) -> Fault:
    problem = f"{_puts(schedule, operation)}, which {schedule.label(other)} still holds"
    cells = (schedule.actions[operation].cell,)
    return Fault("bad-placement", operation, problem, cells, (holding(schedule, other, "it"),))


def busy(schedule: Schedule, operation: int, stay: Stay) -> Fault:
    name, other = schedule.terms.holder(stay.name), stay.last_operation
    problem = f"needs {name}, which is busy with {schedule.label(other)}"
    related = (holding(schedule, other, name),)
    return Fault("qubit-unavailable", operation, problem, (stay.cell,), related)


def missing(schedule: Schedule, operation: int, name: str, gone: Stay | None) -> Fault:
    holder = schedule.terms.holder(name)
    if gone is None:
        problem = f"needs {holder}, which has not been put on the chip"
        return Fault("qubit-unavailable", operation, problem, cause=name)
    ender = gone.last_operation
    verb = "freed" if schedule.actions[ender].kind is Kind.FREE else "used up"
    when = f"{schedule.terms.time} {schedule.starts[ender]}"
    problem = f"needs {holder}, which {schedule.label(ender)} {verb} at {when}"
    related = ((ender, f"{holder} is {verb} here"),)
    return Fault("qubit-unavailable", operation, problem, (gone.cell,), related, cause=(name, gone))


def across_layers(schedule: Schedule, operation: int, one: Stay, other: Stay) -> list[Fault]:
    """Empty if the two qubits suit an operation between layers."""
    chip, cells = schedule.chip, (one.cell, other.cell)
    (*place, z), (*other_place, other_z) = map(chip.position, cells)
    both = " and ".join(
        f"{schedule.terms.holder(stay.name)} on {chip.name(stay.cell)}" for stay in (one, other)
    )
    if place != other_place or abs(z - other_z) != 1:
        problem = f"joins {both}, which do not lie directly above each other"
        return [Fault("bad-placement", operation, problem, cells)]
    is_gate = schedule.actions[operation].kind is Kind.GATE_ACROSS
    if is_gate and one.sides != other.sides and ANY_SIDES not in (one.sides, other.sides):
        problem = f"joins {both}, which face different ways; qls does not know what that does"
        return [Fault("unknown-schedule", operation, problem, cells)]
    return []


def holding(schedule: Schedule, operation: int, what: str) -> tuple[int, str]:
    start, unit = schedule.starts[operation], schedule.terms.time
    last = start + schedule.actions[operation].duration - 1
    when = f"{unit}s {start} to {last}" if last > start else f"{unit} {start}"
    return operation, f"{schedule.label(operation)} holds {what} in {when}"


def _puts(schedule: Schedule, operation: int) -> str:
    action = schedule.actions[operation]
    return f"puts {schedule.terms.holder(action.qubits[0])} on {schedule.chip.name(action.cell)}"
