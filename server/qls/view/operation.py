"""What the operation at a moment does on the chip."""

from __future__ import annotations

from qls.analysis.document import Analysis
from qls.base.effort import Checkpoint
from qls.base.files import printable
from qls.connectivity.explain import reasons
from qls.connectivity.explain.router import Router
from qls.connectivity.solve.findings import Failure
from qls.connectivity.solve.summary import end_at
from qls.ir import commands as c
from qls.ir.bodies import name_of
from qls.ir.sides import ANY_SIDES
from qls.reporting.words import abridged, code, counted, listed
from qls.syntax import nodes
from qls.types.model import UNIT
from qls.view.blocks import block_operation
from qls.view.moments import Moment, fault_at, fault_under, outermost_block
from qls.view.points import is_at
from qls.view.scene import Operation
from qls.view.state import ChipState

_HIDDEN = "an error hides what this does"


def operation_at(
    analysis: Analysis, moment: Moment, state: ChipState, checkpoint: Checkpoint
) -> Operation:
    if moment.point is None or not moment.point.is_operation:
        return Operation(f"{counted(len(state.qubits), 'qubit')} on the chip")
    return _Describer(analysis, moment, state, checkpoint).operation()


class _Describer:
    def __init__(
        self, analysis: Analysis, moment: Moment, state: ChipState, checkpoint: Checkpoint
    ) -> None:
        assert analysis.connectivity is not None and state.facts is not None
        self._analysis = analysis
        self._connectivity = analysis.connectivity
        self._moment = moment
        self._state = state
        self._checkpoint = checkpoint
        self._facts = state.facts

    def operation(self) -> Operation:
        node, real = self._facts.node, self._state.real
        for command in reversed(self._facts.commands):
            if isinstance(command, c.Merge):
                return self._merge(command)
            if isinstance(command, c.Par):
                return block_operation(
                    self._analysis, self._moment, self._state, command, self._checkpoint
                )
            if isinstance(command, c.Call):
                return self._call(command)
            if isinstance(command, c.Alloc) and isinstance(node, nodes.Init):
                return self._on(real([command.location]), "allocates", "allocated")
        if isinstance(node, nodes.Par):
            return Operation("no arm of this block acts on the chip")
        if isinstance(node, nodes.Free):
            return self._on(self._named(node.qubit), "frees", "freed")
        if isinstance(node, nodes.Gate):
            gate = self._facts.statement.words[node.gate]
            return self._on(self._named(node.qubit), f"applies {gate} to", "target")
        if isinstance(node, nodes.Call) and len(node.arguments) == 1:
            is_gate = self._facts.statement.words[node.function] == "Y" and self._facts.type is UNIT
            return self._on(self._named(node.arguments[0]) * is_gate, "applies Y to", "target")
        if isinstance(node, nodes.Measure) and len(node.qubits) == 1:
            return self._on(self._named(node.qubits[0]), "measures", "measured")
        return Operation(_HIDDEN)

    def _on(self, operands: list[int], verb: str, role: str) -> Operation:
        if not operands:
            return Operation(_HIDDEN)
        return Operation(f"{verb} {self._qubits(operands)}", role=role, operands=operands)

    def _named(self, slot: nodes.Slot) -> list[int]:
        binding = self._facts.before.binding(self._facts.statement.words[slot])
        if binding is None or binding.ending is not None or binding.type.location < 0:
            return []
        return self._state.real([binding.type.location])

    def _call(self, call: c.Call) -> Operation:
        places, qubits = self._state.real(call.locations), self._state.qubits
        operands = [place for place in places if place in qubits]
        summary = f"calls {code(name_of(call.function))}"
        summary += f" on {self._qubits(operands)}" if operands else ""
        lent = [place for place in places if place not in qubits]
        found = Operation(summary, role="argument", operands=operands, lent=lent)
        if fault_under(self._analysis, self._moment) is not None:
            found.fails, found.help = True, "a merge inside this call fails"
        return found

    def _merge(self, merge: c.Merge) -> Operation:
        state, router = self._state, self._connectivity.router
        qubits = state.real(merge.locations)
        sides = merge.axes or [ANY_SIDES] * len(qubits)
        axes = [state.real_sides(*pair) for pair in zip(merge.locations, sides, strict=True)]
        via = None if merge.via is None else state.real(merge.via)
        occupied = bytearray(self._connectivity.architecture.size)
        for location in state.qubits:
            occupied[location] = 1
        role = "merged" if len(set(qubits)) > 1 else "target"
        found = Operation(role=role, operands=qubits, route=via or [], axes=axes)
        failure = fault_at(self._analysis, self._moment)
        if isinstance(failure, Failure):
            found.lent = sorted(self._connectivity.scene(failure).claimed - state.qubits.keys())
            found.lent_meaning = "owned by another arm"
            for location in found.lent:
                occupied[location] = 1
        elif (shared := self._shared_route(qubits, axes)) is not None:
            found.route = via or shared
            found.summary = self._success(merge, found)
            return found
        reason = reasons.diagnose(router, occupied, qubits, axes, via)
        if reason is None:
            if via is None:
                found.route = (router.route(occupied, qubits, axes) or ([], []))[0]
            found.summary = self._success(merge, found)
            return found
        found.fails = True
        found.summary = f"in this call no route serves {self._qubits(qubits)}"
        if failure is not None:
            diagnostic = self._analysis.describe(failure)
            found.summary, found.help = diagnostic.message, diagnostic.help
        if via is None:
            found.regions = _regions(router, occupied, qubits, axes)
        _mark(found, reason)
        return found

    def _shared_route(self, qubits: list[int], axes: list[int]) -> list[int] | None:
        """In an arm of a block that passes, the route that the block's picture has."""
        block = outermost_block(self._analysis, self._moment)
        if block is None:
            return None
        state, ends = ChipState(self._analysis, block), list(map(end_at, qubits, axes))
        for par in state.facts.commands if state.facts else ():
            if isinstance(par, c.Par) and (sharing := state.sharing(par, self._checkpoint)).holds:
                for demand, route in sharing.routes.items():
                    if demand.ends == ends and is_at(
                        self._moment.point, demand.origin.position.event
                    ):
                        return route
        return None

    def _success(self, merge: c.Merge, found: Operation) -> str:
        qubits = self._qubits(found.operands)
        route = abridged([self._place(one) for one in found.route])
        if isinstance(merge, c.Borrow):
            return f"rotates {qubits}, borrowing {route}"
        if len(set(found.operands)) == 1:
            return f"reaches {qubits} through {route}"
        return f"merges {qubits}" + (f" through {route}" if route else ", which are neighbours")

    def _place(self, location: int) -> str:
        return printable(self._connectivity.architecture.name(location))

    def _qubits(self, locations: list[int]) -> str:
        held, locations = self._state.qubits, list(dict.fromkeys(locations))
        names = (code(held[one].name) if one in held else "a qubit" for one in locations)
        pairs = zip(names, locations, strict=True)
        return listed([f"{name} at {self._place(one)}" for name, one in pairs])


def _mark(found: Operation, reason: reasons.Reason) -> None:
    if isinstance(reason, (reasons.Blocked, reasons.WrongSide)):
        found.route = reason.route
    if isinstance(reason, (reasons.Blocked, reasons.RouteOccupied)):
        found.blockers = reason.blockers
    elif isinstance(reason, reasons.WrongSide):
        found.faults = reason.qubits
    elif isinstance(reason, reasons.RouteReserved):
        found.faults = [reason.location]
    elif isinstance(reason, reasons.RouteMisses):
        found.faults = [reason.qubit]
    elif isinstance(reason, reasons.RouteBroken):
        found.faults = reason.rest
    elif isinstance(reason, (reasons.Disconnected, reasons.NotNeighbours)):
        found.faults, found.axes = found.operands, []


def _regions(
    router: Router, occupied: bytearray, qubits: list[int], axes: list[int]
) -> list[tuple[list[int], list[int]]]:
    touching: dict[int, list[int]] = {}
    for qubit, axis in zip(qubits, axes, strict=True):
        for contact in router.topology.contacts(qubit, axis):
            if not occupied[contact]:
                touching.setdefault(contact, []).append(qubit)
    regions: dict[tuple[int, ...], list[int]] = {}
    while touching:
        region = router.region(occupied, [next(iter(touching))])
        owners = {qubit for one in touching.keys() & set(region) for qubit in touching.pop(one)}
        regions.setdefault(tuple(one for one in dict.fromkeys(qubits) if one in owners), []).extend(
            region
        )
    return [(region, list(owners)) for owners, region in regions.items()]
