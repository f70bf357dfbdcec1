"""A `par` block as one picture: the route of each arm, and where they clash."""

from __future__ import annotations

from collections import Counter

from qls.analysis.document import Analysis
from qls.base.effort import Checkpoint
from qls.base.files import printable
from qls.connectivity.sharing.demands import ArmPath, Clash, Demand, Proof, Sharing
from qls.connectivity.solve.findings import Conflict
from qls.connectivity.solve.summary import axis_of, location_of
from qls.ir.commands import Alloc, Par
from qls.ir.walk import arms_of, walk
from qls.reporting.words import counted
from qls.view.moments import Moment, fault_at, fault_within
from qls.view.scene import Operation, Route, Strand
from qls.view.state import ChipState

_CLASH_MEANINGS = {
    Proof.OWNERSHIP: "owned by two arms",
    Proof.OVERLAP: "on two routes",
    Proof.WALLED_OFF: "named route in the way",
    Proof.BOTTLENECK: "the only way through",
    Proof.CROSSING: "the routes cross",
    Proof.EXHAUSTION: "competed for",
}


def block_operation(
    analysis: Analysis, moment: Moment, state: ChipState, par: Par, checkpoint: Checkpoint
) -> Operation:
    """`moment` and `state` are at the block's start."""
    fault = fault_at(analysis, moment)
    sharing = fault.sharing if isinstance(fault, Conflict) else state.sharing(par, checkpoint)
    arms = arms_of(par)
    owned = state.real([location for arm in arms for location in arm.owned])
    found = Operation(
        f"runs {counted(len(arms), 'arm')} at once",
        role="arm's",
        operands=[one for one in owned if one in state.qubits],
        lent=[one for one in owned if one not in state.qubits],
        lent_meaning="free, but owned by an arm",
        strands=_strands(analysis, state, par, sharing),
    )
    if fault is not None:
        diagnostic = analysis.describe(fault)
        found.summary, found.help, found.fails = diagnostic.message, diagnostic.help, True
    elif (inner := fault_within(analysis, moment)) is not None:
        found.help, found.fails = f"inside it, {analysis.describe(inner).message}", True
    elif sharing.holds and len(found.strands) > 1:
        found.summary += ", on routes that do not meet"
    if sharing.clash is not None:
        found.clash = _clashing_cells(sharing, sharing.clash)
        found.clash_meaning = _CLASH_MEANINGS[sharing.clash.proof]
    found.faults = [location_of(end) for demand in sharing.stuck for end in demand.ends]
    return found


def _strands(analysis: Analysis, state: ChipState, par: Par, sharing: Sharing) -> list[Strand]:
    assert analysis.architecture is not None
    place = analysis.architecture.name
    made = (one for one in walk([par]) if isinstance(one, Alloc))
    names = {state.real([one.location])[0]: one.name for one in made}
    names |= {location: qubit.name for location, qubit in state.qubits.items()}
    at_fault = set(sharing.clash.demands if sharing.clash else ())
    strands: dict[ArmPath, Strand] = {}
    # An arm is named after its first merge that clashes, or else its first.
    for demand in sorted({*sharing.routes, *at_fault}, key=lambda one: _order(one, at_fault)):
        qubits = [location_of(end) for end in demand.ends]
        if demand.arm not in strands:
            words = [printable(names.get(one) or place(one), 20) for one in dict.fromkeys(qubits)]
            name = " ~ ".join(words if len(words) <= 4 else [*words[:3], "…"])
            strands[demand.arm] = Strand(name, [], demand in at_fault)
        cells = sharing.routes.get(demand)
        if cells is not None and (demand in at_fault or not strands[demand.arm].is_at_fault):
            strands[demand.arm].routes.append(Route(qubits, list(map(axis_of, demand.ends)), cells))
    return list(strands.values())


def _order(demand: Demand, at_fault: set[Demand]) -> tuple[ArmPath, bool, int]:
    return demand.arm, demand not in at_fault, demand.origin.time


def _clashing_cells(sharing: Sharing, clash: Clash) -> list[int]:
    """Routes that must cross may do so anywhere, so the place where these two do is marked."""
    if clash.proof is not Proof.CROSSING:
        return clash.locations
    users = Counter(cell for one in clash.demands for cell in set(sharing.routes.get(one, ())))
    return [cell for cell, count in users.items() if count > 1]
