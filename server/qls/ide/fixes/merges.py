"""The remedies for a failing merge, from the one that changes least."""

from __future__ import annotations

from qls.analysis.document import Analysis
from qls.base.effort import Checkpoint
from qls.connectivity.explain import reasons
from qls.connectivity.solve.findings import Failure
from qls.ide.fixes.blocked_merge import BlockedMerge
from qls.ide.fixes.edits import Fix, Remedy
from qls.ide.fixes.lifetimes import allocate_later, free_earlier
from qls.ide.fixes.moves import Mover
from qls.ide.fixes.rotations import borrow_a_neighbour, rotate_first
from qls.ide.fixes.vias import via_edit
from qls.ir.commands import Borrow
from qls.syntax import nodes
from qls.syntax.positions import Placed

_MOST_MOVED = 3


def merge_remedies(analysis: Analysis, failure: Failure, checkpoint: Checkpoint) -> list[Remedy]:
    blocked = BlockedMerge(analysis, failure, checkpoint)
    scene, reason = blocked.scene, blocked.scene.reason
    if not all(scene.occupied[qubit] for qubit in scene.qubits):
        return []  # A type error took one of the qubits.
    if isinstance(failure.merge, Borrow):
        return [borrow_a_neighbour(blocked)] if blocked.has_own_merge else []
    remedies = [rotate_first(blocked, guilty) for guilty in _facing_away(reason, scene.qubits)]
    mover = Mover(blocked)
    remedies += mover.move_blockers(), allocate_later(blocked), free_earlier(blocked)
    if scene.via is not None and blocked.has_own_merge:
        remedies.append(_leave_out_via(blocked))
    if len(qubits := list(dict.fromkeys(scene.qubits))) > 1:
        cut_off = (
            reason.cut_off if isinstance(reason, (reasons.Blocked, reasons.Disconnected)) else []
        )
        movable = (cut_off or qubits)[:_MOST_MOVED]
        remedies += [mover.move_merged(scene.qubits.index(qubit)) for qubit in movable]
    return remedies


def _facing_away(reason: reasons.Reason, qubits: list[int]) -> list[list[int]]:
    """The sets of qubits that it may help to turn."""
    if isinstance(reason, reasons.WrongSide):
        return [reason.qubits]
    if isinstance(reason, reasons.RouteMisses) and reason.touches_wrong_side:
        return [[reason.qubit], *([qubits] if len(qubits) == 2 else [])]
    if isinstance(reason, reasons.NotNeighbours) and reason.share_wrong_side:
        return [qubits[:1], qubits[1:], qubits]
    return []


def _leave_out_via(blocked: BlockedMerge) -> Remedy:
    statement, node = blocked.sites[-1]
    assert isinstance(node, nodes.Measure)
    yield Fix("Leave out `via`", [via_edit(Placed(blocked.analysis.text, statement), node, None)])
