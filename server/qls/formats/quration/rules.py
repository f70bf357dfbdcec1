"""What Quration asks of a schedule beyond room on the chip."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from qls.formats.quration.program import BitUse
from qls.schedule.footprint import Footprint
from qls.schedule.model import Fault, Kind
from qls.schedule.timeline import Timeline

_RESERVED_BITS = 10


def cnots_bend(timeline: Timeline) -> Iterator[Fault]:
    """The bend is where the helper qubit of a CNOT lies."""

    def is_straight(footprint: Footprint) -> bool:
        cells = [*footprint.cells, *(footprint.route or ())]
        xs, ys, _ = zip(*map(timeline.chip.position, cells), strict=True)
        return len(set(xs)) == 1 or len(set(ys)) == 1

    distinct = filter(None, set(timeline.footprints))
    cnots = (one for one in distinct if one.action.name == "CNOT" and not one.is_misshapen)
    straight = set(filter(is_straight, cnots))
    for operation, footprint in enumerate(timeline.footprints if straight else ()):
        if footprint in straight:
            problem = "runs in one straight line, but a CNOT needs a route with a bend"
            yield Fault("bad-route", operation, problem, cause=footprint)


def bits_are_ready(uses: list[BitUse], reaction_time: int, timeline: Timeline) -> Iterator[Fault]:
    starts, actions = timeline.schedule.starts, timeline.schedule.actions
    ready = dict.fromkeys(range(_RESERVED_BITS), 0)
    writers: dict[int, int] = {}
    for operation, read, written in uses:
        beat = starts[operation]
        for bit in read:
            if bit not in ready:
                problem = f"reads c{bit}, which no earlier instruction writes"
                yield Fault("too-early", operation, problem, cause=f"c{bit}")
            elif beat < ready[bit]:
                problem = f"reads c{bit}, which is not known before beat {ready[bit]}"
                related = ((writers[bit], f"c{bit} is written here"),)
                yield Fault("too-early", operation, problem, related=related, cause=f"c{bit}")
        for bit in written:
            action = actions[operation]
            delay = 0 if action.kind is Kind.WAIT else reaction_time + max(action.duration - 1, 0)
            ready[bit], writers[bit] = beat + delay, operation


def states_are_ready(period: int, stock: int | None, timeline: Timeline) -> Iterator[Fault]:
    starts = timeline.schedule.starts
    factories = {stay.name: stay for stays in timeline.stays.values() for stay in stays}
    for name, users in timeline.factory_users.items():
        factory = factories[name]
        cells, related = (factory.cell,), ((factory.operation, f"{name} starts to work here"),)
        # When the state would be ready if a full stock halts the factory for as long as it can.
        latest = factory.start + 1
        for count, user in enumerate(users, 1):
            ready = factory.start + count * period + 1
            if stock is not None and count > stock:
                latest = max(latest, starts[users[count - stock - 1]] + 1)
            latest += period
            if starts[user] < ready:
                problem = f"takes state {count} of factory {name}, which comes at beat {ready}"
                help = f"a factory makes one state in {period} beats"
                yield Fault("too-early", user, problem, cells, related, help, name)
            elif starts[user] < latest:
                problem = (
                    f"may find {name} empty: qls does not know how it resumes after a full stock"
                )
                yield Fault("unknown-schedule", user, problem, cells, related, cause=name)


def one_state_a_beat(timeline: Timeline) -> Iterator[Fault]:
    schedule = timeline.schedule
    for name, users in timeline.factory_users.items():
        for earlier, user in pairwise(users):
            if schedule.starts[earlier] == schedule.starts[user]:
                problem = f"draws on factory {name} in the same beat as {schedule.label(earlier)}"
                related = ((earlier, f"this takes a state from {name} too"),)
                yield Fault("factory-twice", user, problem, related=related, cause=name)


def qubits_keep_their_order(timeline: Timeline) -> Iterator[Fault]:
    """The list is the program, so each qubit must meet its instructions in the order listed."""
    if timeline.verdict == "unsafe":
        return  # An instruction at the wrong beat has been named already, for what it breaks.
    schedule = timeline.schedule
    ends: defaultdict[str, int] = defaultdict(int)
    last: dict[str, int] = {}
    for operation, (beat, action) in enumerate(zip(schedule.starts, schedule.actions, strict=True)):
        for name in action.qubits:
            if beat < ends[name]:
                earlier = last[name]
                problem = (
                    f"is listed after {schedule.label(earlier)} on {name}, but does not wait for it"
                )
                related = ((earlier, f"this ends at beat {ends[name]}"),)
                yield Fault("too-early", operation, problem, related=related, cause=earlier)
            elif name != action.factory:
                ends[name], last[name] = beat + action.duration, operation
