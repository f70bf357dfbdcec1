"""The `par` block around a place in the main expression, and the routes that its merges get."""

from __future__ import annotations

from collections.abc import Collection

from qls.analysis.document import Analysis
from qls.base.effort import Checkpoint, carry_on
from qls.connectivity.checker import sharing_of
from qls.connectivity.sharing.demands import Demand, Sharing
from qls.ide.names import enclosing
from qls.ir.commands import Command, Par
from qls.ir.walk import arms_of
from qls.syntax import nodes
from qls.syntax.positions import Placed
from qls.syntax.tree import Statement
from qls.types.incremental.inspection import Facts, facts_of
from qls.types.model import Site


def outermost_block(analysis: Analysis, statement: Statement, token: int) -> Facts | None:
    """None outside any block, and in a function, where routes depend on the call."""
    found = None
    for outer, at in enclosing(statement, token):
        for node in reversed(Placed(analysis.source, outer, 0).nodes_around(at)):
            if isinstance(node, nodes.Par):
                found = outer, node
    facts = found and facts_of(analysis.program, *found)
    is_routed = facts and facts.commands and facts.function is None and analysis.connectivity
    return facts if is_routed else None


def sharing_in(
    analysis: Analysis,
    block: Facts,
    checkpoint: Checkpoint = carry_on,
    without: Collection[Statement] = (),
) -> Sharing:
    """`without` are arms to leave out."""
    (par,) = block.commands
    assert isinstance(par, Par) and analysis.architecture is not None
    arms: list[Command] = [arm for arm in arms_of(par) if arm.statement not in without]
    return sharing_of(
        Par(arms, par.statement, par.node),
        block.before.qubits(),
        analysis.architecture,
        analysis.program.functions,
        poll=checkpoint,
    )


def written_site(demand: Demand) -> Site | None:
    """The measurement or `rotate`, unless it is in a function that an arm calls."""
    merge = demand.origin.position.event
    return None if demand.origin.outer is not None else Site(merge.statement, merge.node)
