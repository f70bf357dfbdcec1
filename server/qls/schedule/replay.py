"""Follows the qubits of a schedule through time, and makes the commands that check its routes.

This is to a schedule what typing is to Q_LS: it finds qubits that are missing, busy or misplaced.
Whenever an operation starts, all that then run become the arms of one `Par`. A long schedule has
the same operations on the same occupied cells again and again, and such a block is made only once.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby

from qls.base.effort import Checkpoint
from qls.ir.commands import Alloc, Command, Free, Par
from qls.ir.sides import ANY_SIDES, swapped
from qls.schedule import qubit_faults
from qls.schedule.footprint import Footprint, Stay
from qls.schedule.model import Action, Fault, Kind, Schedule

_GROUPS_BETWEEN_POLLS = 2048
_ALLOCATE, _FACTORY, _FREE = Kind.ALLOCATE, Kind.FACTORY, Kind.FREE
_MOVE, _MOVE_ACROSS, _GATE_ACROSS = Kind.MOVE, Kind.MOVE_ACROSS, Kind.GATE_ACROSS


class Replay:
    """A `Par`'s `statement` is the list of times at which it runs. So is that of its arms and
    merges, whose `node` is the footprint."""

    def __init__(self, schedule: Schedule, poll: Checkpoint) -> None:
        self.schedule = schedule
        self.commands: list[Command] = []
        self.faults: list[Fault] = []
        self.misshapen: list[int] = []  # operations whose footprints are
        self.stays: dict[int, list[Stay]] = {}  # for each cell, in the order of time
        # For each operation on qubits that are there, other than an allocation.
        self.footprints: list[Footprint | None] = [None] * len(schedule.actions)
        self.delayed: set[int] = set()  # operations that waited for others of their time
        self.peak_qubits = self._factory_count = 0
        self._live: dict[str, Stay] = {}
        self._gone: dict[str, Stay] = {}
        self._lost: set[str] = set()  # A fault was reported for these, so no more is said of them.
        self._unsure: set[str] = set()  # A move into these failed, so their sides are not known.
        self._occupants: dict[int, Stay] = {}
        self._leaving: list[Stay] = []
        self._running: list[tuple[int, Footprint, int]] = []  # with the end and the operation
        self._known: dict[tuple[object, ...], Footprint] = {}
        self._blocks: dict[tuple[Footprint, ...], list[int]] = {}  # since the occupancy changed
        actions = schedule.actions
        pairs = zip(schedule.starts, actions, strict=True)
        phases = [2 * start + (action.duration > 0) for start, action in pairs]
        self.order = sorted(range(len(actions)), key=phases.__getitem__)
        on_qubits = [operation for operation in self.order if actions[operation].qubits]
        for count, (phase, group) in enumerate(groupby(on_qubits, phases.__getitem__)):
            if not count % _GROUPS_BETWEEN_POLLS:
                poll()
            time, takes_time = divmod(phase, 2)
            if self._leaving:
                self._let_leave(time)
            if takes_time:
                self._start_together(group, time)
            else:
                self._run_instants(group, time)

    def _start_together(self, operations: Iterable[int], time: int) -> None:
        running = self._running = [one for one in self._running if one[0] > time]
        for operation in operations:
            footprint = self._use(operation, time)
            if footprint is not None and footprint.needs_room:
                if footprint.is_misshapen:
                    self.misshapen.append(operation)
                else:
                    running.append((time + footprint.action.duration, footprint, operation))
        arms = tuple([one[1] for one in running])
        times = self._blocks.get(arms)
        if times is None:
            times = self._blocks[arms] = []
            self.commands.append(Par([one.arm(times, one) for one in arms], times, None))
        times.append(time)

    def _run_instants(self, operations: Iterable[int], time: int) -> None:
        waiting = self._run_those_ready(operations, time)
        self.delayed.update(waiting)
        # What has waited may free a cell in its turn.
        while waiting and (rest := self._run_those_ready(waiting, time)) != waiting:
            waiting = rest
        for operation in waiting:
            self._run_instant(operation, self.schedule.actions[operation], time)

    def _run_those_ready(self, operations: Iterable[int], time: int) -> list[int]:
        """Gives what waits for a cell to be freed, or behind that for one of its qubits."""
        actions = self.schedule.actions
        waiting: list[int] = []
        held_up: set[str] = set()
        for operation in operations:
            action = actions[operation]
            if (waiting and not held_up.isdisjoint(action.qubits)) or (
                action.kind is _ALLOCATE
                and self.schedule.allocations_wait
                and action.cell in self._occupants
            ):
                waiting.append(operation)
                held_up.update(action.qubits)
            else:
                self._run_instant(operation, action, time)
        return waiting

    def _run_instant(self, operation: int, action: Action, time: int) -> None:
        if action.kind is _ALLOCATE or action.kind is _FACTORY:
            self._allocate(operation, action, time)
        else:
            self._use(operation, time)

    def _allocate(self, operation: int, action: Action, time: int) -> None:
        name, cell, schedule = action.qubits[0], action.cell, self.schedule
        if name in self._live:
            self.faults.append(qubit_faults.allocated_twice(schedule, operation, self._live[name]))
            return
        if cell in self._occupants or not schedule.chip.architecture.exists(cell):
            occupant = self._occupants.get(cell)
            self.faults.append(qubit_faults.no_room(schedule, operation, occupant))
            self._lost.add(name)
            return
        for end, footprint, other in self._running:
            if end > time and cell in (footprint.route or ()):
                self.faults.append(qubit_faults.on_route(schedule, operation, other))
        self._lost.discard(name)
        stay = self._live[name] = self._occupants[cell] = Stay(action, operation, time)
        if name in self._unsure:
            self._unsure.remove(name)
            stay.face(ANY_SIDES, time)
        self._factory_count += stay.is_factory
        self.peak_qubits = max(self.peak_qubits, len(self._occupants) - self._factory_count)
        self.stays.setdefault(cell, []).append(stay)
        self.commands.append(Alloc(cell, name, action.is_magic, operation, None))
        self._blocks = {}

    def _use(self, operation: int, time: int) -> Footprint | None:
        """Carries out an operation on its qubits. Gives nothing if it could not have them."""
        action, live = self.schedule.actions[operation], self._live
        key: list[object] = [action]
        stays = []
        end, is_free = time + action.duration, True
        for name in action.qubits:
            stay = live.get(name)
            if stay is None:
                self._miss(operation, name, time)
                return None
            if stay.busy_until > time:
                self.faults.append(qubit_faults.busy(self.schedule, operation, stay))
                is_free = False
            elif not stay.is_factory:
                stay.busy_until, stay.last_operation = end, operation
            key.append(stay.pose)
            stays.append(stay)
        footprint = self._known.get(known := tuple(key))
        if footprint is None:
            footprint = self._known[known] = Footprint(self.schedule.chip, action, stays)
        self.footprints[operation] = footprint
        kind = action.kind
        if action.turns:
            stays[0].face(swapped(stays[0].sides), end)
        elif action.sides != ANY_SIDES:
            stays[-1].face(action.sides, end)
        elif kind is _FREE:
            self._retire(stays[0], operation, time)
        elif kind is _MOVE or kind is _MOVE_ACROSS or kind is _GATE_ACROSS:
            self._transfer(operation, footprint, stays, time)
        return footprint if is_free else None

    def _transfer(self, operation: int, footprint: Footprint, stays: list[Stay], time: int) -> None:
        action = footprint.action
        if action.kind is not _MOVE:
            self.faults += qubit_faults.across_layers(self.schedule, operation, *stays)
        if action.kind is not _GATE_ACROSS:
            stays[1].face(footprint.sides_after_move(self.schedule.chip), time + action.duration)
            stays[1].origin = stays[0].origin
            self._retire(stays[0], operation, time + 1)

    def _miss(self, operation: int, name: str, time: int) -> None:
        if name not in self._lost:
            gone = self._gone.get(name)
            self.faults.append(qubit_faults.missing(self.schedule, operation, name, gone))
        action = self.schedule.actions[operation]
        if action.kind is _MOVE or action.kind is _MOVE_ACROSS:
            # Going on as if it had worked keeps later operations from being blamed.
            source, target = map(self._live.get, action.qubits)
            if source is not None:
                self._retire(source, operation, time + 1)
            if target is None:
                self._unsure.add(action.qubits[1])
            else:
                target.face(ANY_SIDES, time)

    def _retire(self, stay: Stay, operation: int, end: int) -> None:
        """The name is gone at once. The cell is free from `end`, or when the qubit's work ends."""
        self._gone[stay.name] = self._live.pop(stay.name)
        stay.end, stay.last_operation = max(end, stay.busy_until), operation
        if stay.end > self.schedule.starts[operation]:
            self._leaving.append(stay)
        else:
            self._vacate(stay)

    def _let_leave(self, time: int) -> None:
        for stay in self._leaving:
            if stay.end <= time:
                self._vacate(stay)
        self._leaving = [stay for stay in self._leaving if stay.end > time]

    def _vacate(self, stay: Stay) -> None:
        del self._occupants[stay.cell]
        self.commands.append(Free(stay.cell, stay.last_operation, None))
        self._blocks = {}
