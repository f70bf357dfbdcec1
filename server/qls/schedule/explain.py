"""Why an operation's route fails. The checker has decided that it does; this only words it."""

from __future__ import annotations

from itertools import pairwise

from qls.arch.search import breadth_first
from qls.connectivity.sharing.demands import Clash, Proof
from qls.ir.sides import ANY_SIDES, UPRIGHT
from qls.reporting.words import abridged, listed
from qls.schedule.footprint import Footprint
from qls.schedule.model import Fault
from qls.schedule.qubit_faults import holding, placed
from qls.schedule.timeline import Timeline


def failure_alone(timeline: Timeline, operation: int, footprint: Footprint, time: int) -> Fault:
    return _Explanation(timeline, operation, footprint, time).fault()


def overlaps(timeline: Timeline, running: dict[Footprint, int]) -> list[Fault]:
    """Of two named routes that share a cell, the one that starts later is blamed."""
    schedule, holders, faults = timeline.schedule, dict[int, int](), []
    for footprint, operation in running.items():
        route = footprint.route or []
        if shared := [cell for cell in route if holders.setdefault(cell, operation) != operation]:
            other = holders[shared[0]]
            cells = tuple(cell for cell in shared if holders[cell] == other)
            names = _cell_names(timeline, cells)
            problem = f"needs {names}, which {schedule.label(other)} holds"
            related = (holding(schedule, other, names),)
            cause = footprint, timeline.footprints[other]
            faults.append(Fault("route-conflict", operation, problem, cells, related, cause=cause))
    return faults


def conflict(timeline: Timeline, running: dict[Footprint, int], clash: Clash | None) -> Fault:
    """For merges whose routes qls had to find."""
    schedule = timeline.schedule
    if clash is None:
        operation = max(one for footprint, one in running.items() if footprint.route is None)
        problem = "runs with others for which the search found neither routes, nor that none exist"
        return Fault("limit", operation, problem, help="naming the routes would settle it")
    rivals = [one.origin.position.event.node for one in clash.demands] or list(running)
    *others, operation = sorted(running[footprint] for footprint in rivals)
    why = f"they compete for {_cell_names(timeline, tuple(clash.locations))}"
    if clash.proof is Proof.CROSSING:
        why = "their routes must cross"
    problem = f"cannot run beside {listed([schedule.label(one) for one in others])}: {why}"
    related = tuple((one, f"{schedule.label(one)} runs at the same time") for one in others[:8])
    help = f"run one of them at another {schedule.terms.time}"
    cells = tuple(clash.locations)
    return Fault("route-conflict", operation, problem, cells, related, help, frozenset(rivals))


class _Explanation:
    def __init__(self, timeline: Timeline, operation: int, footprint: Footprint, time: int) -> None:
        self._timeline = timeline
        self._operation = operation
        self._footprint = footprint
        self._time = time
        self._chip = timeline.chip
        self._terms = timeline.schedule.terms
        self._qubits = [self._terms.holder(name) for name in footprint.action.qubits]

    def fault(self) -> Fault:
        route = self._footprint.route
        if route is None:
            return self._unreachable()
        found = self._obstacle(route) or self._gap(route) or self._untouched(route)
        return found or self._bad_route(f"has a {self._terms.route} that does not join its qubits")

    def _unreachable(self) -> Fault:
        footprint, architecture = self._footprint, self._chip.architecture

        def onward(cell: int) -> list[int]:
            is_open = cell == footprint.cells[0] or not self._timeline.stay_on(cell, self._time)
            return architecture.neighbours(cell) if is_open else []

        reached = (cell for cell, _ in breadth_first(onward, footprint.cells[:1]))
        around = (self._timeline.stay_on(cell, self._time) for cell in reached)
        walls = [stay for stay in around if stay and stay.cell not in footprint.cells]
        problem = f"has no free route that joins {listed(self._qubits)}"
        if any(axis != ANY_SIDES for _, _, axis in footprint.ends):
            problem += " on the sides that it measures"
        if walls:
            names = listed([self._terms.holder(stay.name) for stay in walls])
            problem += f"; the space around {self._qubits[0]} ends at {names}"
        related = tuple(placed(self._timeline.schedule, stay) for stay in walls[:4])
        cells = tuple(stay.cell for stay in walls[:4])
        return Fault("unreachable-merge", self._operation, problem, cells, related, "", footprint)

    def _obstacle(self, route: list[int]) -> Fault | None:
        verb = "needs" if self._footprint.action.beside else "routes through"
        for cell in route:
            start = f"{verb} {self._chip.name(cell)}"
            if cell < 0:
                return self._bad_route(f"{start}, which is off the chip")
            if stay := self._timeline.stay_on(cell, self._time):
                fault = self._bad_route(f"{start}, where {self._terms.holder(stay.name)} is", cell)
                return fault._replace(related=(placed(self._timeline.schedule, stay),), cause=stay)
            if not self._chip.topology.is_routable(cell):
                state = "reserved" if self._chip.architecture.exists(cell) else self._terms.dead
                return self._bad_route(f"{start}, which is {state}", cell)._replace(cause=cell)
        return None

    def _gap(self, route: list[int]) -> Fault | None:
        name, noun, cells = self._chip.name, self._terms.route, set(route)
        neighbours = self._chip.architecture.neighbours
        if self._footprint.action.is_chain:
            seen = set(route[:1])
            for one, other in pairwise(route):
                if other in seen:
                    return self._bad_route(f"has a {noun} that visits {name(other)} twice", other)
                if other not in neighbours(one):
                    problem = f"has a gap in its {noun}, between {name(one)} and {name(other)}"
                    return self._bad_route(problem, one, other)
                seen.add(other)
            return None
        piece = dict(breadth_first(lambda cell: cells.intersection(neighbours(cell)), route[:1]))
        rest = [cell for cell in route if cell not in piece]
        if not rest:
            return None
        problem = f"has a {noun} in pieces: {name(route[0])} is not joined to {name(rest[0])}"
        border = {other for cell in piece for other in neighbours(cell)}
        for cell in sorted(border.intersection(near for one in rest for near in neighbours(one))):
            if stay := self._timeline.stay_on(cell, self._time):
                holder = self._terms.holder(stay.name)
                problem += f", except through {holder} on {name(cell)}, which no route may cross"
                return self._bad_route(problem, cell)
        return self._bad_route(problem, route[0], rest[0])

    def _untouched(self, route: list[int]) -> Fault | None:
        footprint, joined = self._footprint, self._chip.topology.are_joined
        for index, basis, axis in footprint.ends:
            cell, contacts = footprint.cells[index], footprint.contacts(index)
            if any(joined(cell, axis, other, ANY_SIDES) for other in contacts):
                continue
            qubit = f"{self._qubits[index]} on {self._chip.name(cell)}"
            wrong = [other for other in contacts if joined(cell, ANY_SIDES, other, ANY_SIDES)]
            if not wrong:
                way = f"a {self._terms.route}" if route else f"an empty {self._terms.route}"
                return self._bad_route(f"has {way} that does not reach {qubit}", cell)
            problem = f"touches {qubit} from {self._chip.name(wrong[0])}, not on its {basis} side"
            where = "above and below" if axis == UPRIGHT else "left and right of"
            help = f"the {basis} sides of {self._qubits[index]} are {where} it at that time"
            # A qubit that faces the wrong way spoils all that it does afterwards.
            stay = self._timeline.stay_on(cell, self._time)
            cause = stay and (stay.origin, "sides")
            return self._bad_route(problem, wrong[0])._replace(help=help, cause=cause)
        return None

    def _bad_route(self, problem: str, *cells: int) -> Fault:
        return Fault("bad-route", self._operation, problem, cells, cause=self._footprint)


def _cell_names(timeline: Timeline, cells: tuple[int, ...]) -> str:
    return abridged([timeline.chip.name(cell) for cell in cells], 6)
