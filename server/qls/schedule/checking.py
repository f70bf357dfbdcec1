"""Checks a schedule: the replay, then the blocks that it made, then the tool's own rules."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from qls.base.effort import Checkpoint, carry_on
from qls.connectivity.checker import ConnectivityChecker
from qls.connectivity.outcome import Connectivity
from qls.ir.commands import Command, Run
from qls.reporting.codes import CODES
from qls.schedule import explain
from qls.schedule.footprint import Footprint
from qls.schedule.model import Fault, Schedule
from qls.schedule.replay import Replay
from qls.schedule.timeline import Timeline

# It may look at the faults found so far, which are in no order yet.
Rule = Callable[[Timeline], Iterable[Fault]]

_COMMANDS_IN_A_RUN = 32
# A block that fails is explained at this many of the times at which it runs.
_MOST_REPEATS = 20


def check_schedule(
    schedule: Schedule, rules: Iterable[Rule] = (), poll: Checkpoint = carry_on
) -> Timeline:
    replay = Replay(schedule, poll)
    timeline = Timeline(replay)
    commands, size = replay.commands, _COMMANDS_IN_A_RUN
    runs: list[Command] = [Run(commands[at : at + size]) for at in range(0, len(commands), size)]
    connectivity = ConnectivityChecker().check(runs, schedule.chip.architecture, poll=poll)
    assert connectivity.unfinished_call is None, "only a call has a budget, and there are none"
    timeline.faults = [*replay.faults, *_route_faults(timeline, replay, connectivity)]
    for rule in rules:
        poll()
        timeline.faults += list(rule(timeline))
    timeline.faults = _without_consequences(timeline)
    return timeline


def _route_faults(timeline: Timeline, replay: Replay, found: Connectivity) -> Iterator[Fault]:
    for operation in replay.misshapen:
        footprint, time = timeline.footprints[operation], timeline.schedule.starts[operation]
        assert footprint is not None
        yield explain.failure_alone(timeline, operation, footprint, time)
    crowded: set[int] = set()
    for failure in found.failures:
        merge = failure.merge
        for time in merge.statement[:_MOST_REPEATS]:
            running = _running(timeline, time)
            yield explain.failure_alone(timeline, running[merge.node], merge.node, time)
            if time not in crowded:
                # The checker looks for no clash in a block once one of its arms fails alone.
                crowded.add(time)
                yield from explain.overlaps(timeline, running)
    for conflict in found.conflicts:
        for time in conflict.par.statement[:_MOST_REPEATS]:
            running = _running(timeline, time)
            yield from explain.overlaps(timeline, running) or [
                explain.conflict(timeline, running, conflict.sharing.clash)
            ]


def _running(timeline: Timeline, time: int) -> dict[Footprint, int]:
    running: dict[Footprint, int] = {}
    for operation in timeline.operations_at(time):
        footprint = timeline.footprints[operation]
        if footprint and footprint.needs_room and not footprint.is_misshapen:
            running.setdefault(footprint, operation)
    return running


def _without_consequences(timeline: Timeline) -> list[Fault]:
    """The gravest fault of each operation, and the earliest of each cause."""
    if not timeline.faults:
        return []
    gravest: dict[int, Fault] = {}
    for fault in sorted(timeline.faults, key=_mildness):
        gravest.setdefault(fault.operation, fault)
    by_cause: dict[object, list[Fault]] = {}
    for fault in filter(None, map(gravest.get, timeline.order)):
        cause = object() if fault.cause is None else (fault.code, fault.cause)
        by_cause.setdefault(cause, []).append(fault)
    return [
        first._replace(repeats=tuple(one.operation for one in later))
        for first, *later in by_cause.values()
    ]


def _mildness(fault: Fault) -> int:
    return ("error", "unsafe", "unchecked", "safe").index(CODES[fault.code].verdict)
