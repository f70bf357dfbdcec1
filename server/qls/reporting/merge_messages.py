"""The wording of failing merges."""

from __future__ import annotations

from qls.base.files import printable
from qls.connectivity.explain import reasons
from qls.connectivity.explain.scene import Holder
from qls.connectivity.outcome import Connectivity
from qls.connectivity.solve.findings import Failure
from qls.ir.bodies import name_of
from qls.ir.commands import Borrow
from qls.ir.sides import TURNED
from qls.reporting.diagnostic import Diagnostic, Label
from qls.reporting.picture import text_picture
from qls.reporting.places import label_at, span_in_its_file
from qls.reporting.words import abridged, code, listed
from qls.syntax import nodes
from qls.types.model import Site
from qls.types.program import TypedProgram

_MOST_LABELS = 24


def describe_failure(
    program: TypedProgram, connectivity: Connectivity, failure: Failure, with_picture: bool
) -> Diagnostic:
    return _Message(program, connectivity, failure).diagnostic(with_picture)


class _Message:
    def __init__(self, program: TypedProgram, connectivity: Connectivity, failure: Failure) -> None:
        self._program = program
        self._failure = failure
        self._architecture = connectivity.architecture
        self._scene = connectivity.scene(failure)
        self._merged = list(dict.fromkeys(self._scene.qubits))
        self._in_y = reasons.measured_in_y(self._scene.qubits)
        self._title = self._detail = self._help = ""
        self._blockers: list[int] = []

    def diagnostic(self, with_picture: bool) -> Diagnostic:
        scene = self._scene
        if isinstance(self._failure.merge, Borrow):
            self._describe_borrow()
        elif scene.via is None:
            self._describe_unreachable()
        else:
            self._describe_via(scene.via)
        if self._in_y:
            note = (
                f"to measure {self._names(self._in_y)} in Y, a route must touch an X and a Z side"
            )
            self._help = f"{note}; {self._help}"
        picture = ""
        if with_picture:
            picture = text_picture(self._architecture, self._occupant, scene.qubits, self._blockers)
        return Diagnostic(
            "unreachable-merge" if scene.via is None else "bad-route",
            self._title,
            *span_in_its_file(self._program, self._failure.site),
            related=(*self._blocker_labels(), *self._call_labels()),
            help=self._help,
            detail=self._detail,
            picture=picture,
            cause=self._failure,
        )

    def _describe_unreachable(self) -> None:
        reason, qubits = self._scene.reason, self._merged
        word = "between" if len(qubits) == 2 else "joins"
        self._title = f"no free route {word} {self._qubits(qubits)}"
        if isinstance(reason, reasons.WrongSide):
            self._describe_wrong_side(reason)
            return
        assert isinstance(reason, (reasons.Blocked, reasons.Disconnected))
        if reason.cut_off:
            verb = "is" if len(reason.cut_off) == 1 else "are"
            self._title += f": {self._names(reason.cut_off)} {verb} cut off from the rest"
        if isinstance(reason, reasons.Blocked):
            self._blockers = reason.blockers
            verb = "blocks" if len(reason.blockers) == 1 else "block"
            self._detail = f"{self._qubits(reason.blockers)} {verb} the way"
            self._help = self._freeing(reason)
        else:
            self._title += f"; the graph itself ({self._architecture.description}) has no route"
            self._help = "freeing other qubits cannot help: move one of these"

    def _describe_wrong_side(self, reason: reasons.WrongSide) -> None:
        path = (
            f"the free path {self._locations(reason.route)}" if reason.route else "the shared edge"
        )
        self._title += f": {path} meets {self._names(reason.qubits)} on the wrong side"
        self._detail = "; ".join(map(self._needed_side, reason.qubits[:4]))
        self._help = f"swap the sides of {self._names(reason.qubits)} with `rotate` first"
        if reason.otherwise is not None:
            self._blockers = reason.otherwise.blockers
            self._help += f"; or {self._freeing(reason.otherwise)}"

    def _describe_via(self, via: list[int]) -> None:
        reason, qubits = self._scene.reason, self._merged
        if isinstance(reason, reasons.RouteOccupied):
            self._blockers = reason.blockers
            self._title = f"the route is occupied by {self._qubits(reason.blockers)}"
        elif isinstance(reason, reasons.RouteReserved):
            self._title = f"no route may pass through {self._place(reason.location)}"
            self._help = "the layout keeps that cell for magic or Y states"
        elif isinstance(reason, reasons.RouteBroken):
            part, rest = self._locations(reason.part), self._locations(reason.rest)
            self._title = f"the route breaks: nothing in it joins {part} to {rest}"
        elif isinstance(reason, reasons.RouteMisses) and reason.touches_wrong_side:
            self._title = f"the route meets {self._qubits([reason.qubit])} on "
            if reason.qubit in self._in_y:
                self._title += "only one kind of side"
            else:
                self._title += "the wrong side"
                self._detail = self._needed_side(reason.qubit)
        elif isinstance(reason, reasons.RouteMisses):
            self._title = f"the route misses {self._qubits([reason.qubit])}"
        elif isinstance(reason, reasons.NotNeighbours) and reason.share_wrong_side:
            self._title = f"{self._qubits(qubits)} are neighbours, but meet on the wrong side"
            self._detail = "; ".join(map(self._needed_side, qubits))
        elif self._in_y:
            self._title = f"`via []` names no route, and {self._qubits(qubits)} need one"
        elif len(qubits) == 2:
            self._title = f"`via []` needs neighbours, and {self._qubits(qubits)} are not"
        else:
            self._title = f"`via []` is for two neighbours; {self._qubits(qubits)} need a route"
        self._help = self._help or "leave out `via` to let any free route serve"

    def _describe_borrow(self) -> None:
        assert self._scene.via is not None
        qubit, borrowed = self._qubits(self._scene.qubits), self._place(self._scene.via[0])
        self._title = f"`rotate` cannot borrow {borrowed}: it is not next to {qubit}"
        if isinstance(self._scene.reason, reasons.RouteReserved):
            self._title = f"`rotate` cannot borrow {borrowed}: it is kept for magic or Y states"
        neighbours = self._architecture.neighbours(self._scene.qubits[0])
        routable, occupied = self._architecture.adjacency.routable, self._scene.occupied
        if free := [
            one for one in dict.fromkeys(neighbours) if routable[one] and not occupied[one]
        ]:
            self._help = f"its free neighbours are {self._locations(free)}"

    def _needed_side(self, qubit: int) -> str:
        index, merge = self._scene.qubits.index(qubit), self._failure.merge
        assert isinstance(merge.node, nodes.Measure)
        basis = merge.statement.words[merge.node.bases[self._merged.index(qubit)]]
        where = "left and right" if self._scene.axes[index] == TURNED else "above and below"
        return f"the {basis} sides of {self._names([qubit])} are {where}"

    def _freeing(self, blocked: reasons.Blocked) -> str:
        names, route = self._names(blocked.blockers), self._locations(blocked.route)
        if not self._scene.claimed.isdisjoint(blocked.blockers):
            return f"an arm holds its locations for the whole block; the route {route} needs them"
        return f"freeing {names} first opens the route {route}"

    def _blocker_labels(self) -> list[Label]:
        labels = []
        for location in self._blockers:
            holder = self._holder(location)
            message = f"{code(holder.name)} blocks the way at {self._place(location)}"
            if location in self._scene.claimed:
                message += ", which another arm owns"
            labels.append(label_at(self._program, holder.allocation, message, is_blocker=True))
        return labels

    def _call_labels(self) -> list[Label]:
        calls, merge = self._scene.calls, self._failure.merge
        if not calls:
            return []
        steps = range(1, len(calls))
        skipped, half = max(0, len(steps) - _MOST_LABELS), _MOST_LABELS // 2
        labels = []
        for index in [*steps[:half], *steps[half + skipped :]]:
            caller, call = calls[index - 1], calls[index]
            message = f"{code(name_of(caller.function))} calls {code(name_of(call.function))}"
            if skipped and index == 1 + half + skipped:
                message = f"{skipped:,} calls later, {message}"
            labels.append(label_at(self._program, Site(call.statement, call.node), message))
        message = f"{code(name_of(calls[-1].function))} gets stuck here"
        return [*labels, label_at(self._program, Site(merge.statement, merge.node), message)]

    def _holder(self, location: int) -> Holder:
        holder = self._scene.holder(location)
        assert holder is not None
        return holder

    def _occupant(self, location: int) -> str | None:
        holder = self._scene.holder(location)
        return None if holder is None else holder.name

    def _name(self, location: int) -> str:
        # Recovery from a type error can leave a measured qubit without a location.
        return code(self._occupant(location) or "?")

    def _place(self, location: int) -> str:
        return printable(self._architecture.name(location))

    def _locations(self, locations: list[int]) -> str:
        shown = locations if len(locations) < 20 else locations[:10] + locations[-10:]
        return abridged([self._place(location) for location in shown])

    def _names(self, locations: list[int]) -> str:
        return listed([self._name(location) for location in locations])

    def _qubits(self, locations: list[int]) -> str:
        return listed([f"{self._name(one)} at {self._place(one)}" for one in locations])
