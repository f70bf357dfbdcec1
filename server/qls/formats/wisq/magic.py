"""Which magic cell each T gate uses. wisq does not say, and no two in a step may share one."""

from __future__ import annotations

from dataclasses import replace
from random import Random

from qls.base.effort import Checkpoint
from qls.schedule.checking import check_schedule
from qls.schedule.model import Action, Fault, Schedule

_MOST_TRIES = 60


class MagicCells:
    """It is made when the schedule holds just the magic cells and the qubits."""

    def __init__(self, schedule: Schedule, cells: list[int], poll: Checkpoint) -> None:
        self._schedule = schedule
        self._cells = set(cells)
        self._poll = poll
        self._placements = list(schedule.actions)
        self._homes = {action.qubits[0]: action.cell for action in schedule.actions}
        self._completed: dict[tuple[Action, int], Action] = {}

    def assign(self, step: range) -> list[Fault]:
        """Completes the actions of the step's T gates. One that stays incomplete has a fault."""
        actions = self._schedule.actions
        gates = [operation for operation in step if len(actions[operation].qubits) == 1]
        unrouted = [operation for operation in gates if actions[operation].route is None]
        ends = {one: route for one in gates if (route := actions[one].route) is not None}
        users: dict[int, int] = {}
        # A path can end between two magic cells of a row. Going from left to right, the left one
        # is of no use to any later gate, so taking it first gives a largest matching.
        in_order = sorted(ends, key=lambda operation: ends[operation][-1:])
        faults = [fault for one in in_order if (fault := self._match(one, ends[one], users))]
        if unrouted and not self._search(step, unrouted, self._cells.difference(users)):
            problem = "has no `path`, and qls found no routes to magic cells for this step"
            faults.append(Fault("limit", unrouted[0], problem))
            for operation in unrouted:
                actions[operation] = replace(actions[operation], route=())
        return faults

    def _match(self, operation: int, path: tuple[int, ...], users: dict[int, int]) -> Fault | None:
        schedule = self._schedule
        if not path:
            problem = "has an empty path, which cannot end left or right of a magic cell"
            return Fault("bad-route", operation, problem)
        last, chip = path[-1], schedule.chip
        near = sorted(
            self._cells.intersection(chip.architecture.neighbours(last) if last >= 0 else ())
        )
        beside = [cell for cell in near if cell // chip.width == last // chip.width]
        if not beside:
            problem = f"ends at {chip.name(last)}, which is not left or right of a magic cell"
            if near:
                problem += f", but {'above' if last < near[0] else 'below'} magic cell {near[0]}"
            return Fault("bad-route", operation, problem, (last,))
        cell = next((cell for cell in beside if cell not in users), beside[-1])
        schedule.actions[operation] = self._with_cell(schedule.actions[operation], cell)
        if users.setdefault(cell, operation) == operation:
            return None
        earlier, later = sorted([users[cell], operation])
        problem = f"needs magic cell {cell}, and so does {schedule.label(earlier)}"
        related = ((earlier, f"this takes the state of magic cell {cell}"),)
        help = "a magic cell holds one state, so the T gates of a step need one each"
        return Fault("route-conflict", later, problem, (cell,), related, help, cell)

    def _search(self, step: range, gates: list[int], free: set[int]) -> bool:
        """Tries the nearest cells, and then ever farther ones at random."""
        actions, chip = self._schedule.actions, self._schedule.chip
        homes = {gate: self._homes.get(actions[gate].qubits[0], -1) for gate in gates}
        if len(free) < len(gates) or min(homes.values()) < 0:
            return False
        random = Random(0)
        for attempt in range(_MOST_TRIES):
            trial, left = {operation: actions[operation] for operation in step}, set(free)
            for gate in random.sample(gates, len(gates)):
                x, y, _ = chip.position(homes[gate])
                distances = {
                    cell: abs(cell % chip.width - x) + abs(cell // chip.width - y) for cell in left
                }
                cell = min(left, key=lambda one: distances[one] + random.random() * attempt)
                left.remove(cell)
                trial[gate] = self._with_cell(actions[gate], cell)
            alone = self._placements + list(trial.values())
            schedule = replace(self._schedule, starts=[0] * len(alone), actions=alone, numbers=[])
            if not check_schedule(schedule, poll=self._poll).faults:
                actions[step.start : step.stop] = trial.values()
                return True
        return False

    def _with_cell(self, action: Action, cell: int) -> Action:
        if (action, cell) not in self._completed:
            name = f"m{cell}"
            complete = replace(
                action, qubits=(*action.qubits, name), bases=("Z", "X"), factory=name
            )
            self._completed[action, cell] = complete
        return self._completed[action, cell]
