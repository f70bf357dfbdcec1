"""Faults as diagnostics, with their places and a picture."""

from __future__ import annotations

from qls.reporting.diagnostic import Diagnostic, Label, Operation
from qls.reporting.picture import text_picture
from qls.reporting.words import abridged
from qls.schedule.model import Fault, Schedule
from qls.schedule.timeline import Timeline


def describe(timeline: Timeline, fault: Fault, with_picture: bool) -> Diagnostic:
    schedule, unit = timeline.schedule, timeline.schedule.terms.time
    related = [_label(schedule, *one) for one in fault.related]
    if fault.repeats:
        times = list(dict.fromkeys(str(schedule.starts[one]) for one in fault.repeats))
        when = f"{unit}{'s' * (len(times) > 1)} {abridged(times, 6)}"
        note = f"other {schedule.terms.operation}s fail for the same reason, as at {when}"
        related.append(_label(schedule, fault.repeats[0], note))
    own = _label(schedule, fault.operation, "")
    return Diagnostic(
        fault.code,
        f"{schedule.label_with_time(fault.operation)} {fault.problem}",
        own.start,
        own.end,
        tuple(related),
        fault.help,
        picture=_picture(timeline, fault) if with_picture else "",
        operation=own.operation,
        cause=fault,
    )


def _label(schedule: Schedule, operation: int, message: str) -> Label:
    place = schedule.locate(operation)
    named = Operation(schedule.number(operation), schedule.starts[operation], place.text)
    return Label(place.start, place.end, message, operation=named)


def _picture(timeline: Timeline, fault: Fault) -> str:
    """Of the layer on which it goes wrong. `!` marks where, and `o` is on another route."""
    chip, activity = timeline.chip, timeline.activity(fault.operation)
    faulty = [cell for cell in fault.cells if cell >= 0]
    if not (centre := faulty or activity.cells):
        return ""
    z = chip.position(centre[0])[2] if chip.width else 0
    layer, first = chip.layer(z)

    routes = (one.route for one in timeline.running(activity.start))
    other_routes = set().union(*routes).difference(activity.route)

    def on_layer(cells: list[int]) -> list[int]:
        return [cell - first for cell in cells if 0 <= cell - first < layer.size]

    def occupant(location: int) -> str | None:
        cell = first + location
        stay = timeline.stay_on(cell, activity.start)
        if cell in faulty:
            return f"!{stay.name}" if stay else "!"
        return stay.name if stay else "o" if cell in other_routes else None

    marked = on_layer(activity.cells or faulty)
    picture = text_picture(layer, occupant, marked, on_layer(faulty), on_layer(activity.route))
    return picture and (f"layer {z}\n" if len(chip.layers) > 1 else "") + picture
