"""The hovers that `par` changes: on the keyword, and on a merge in an arm."""

from __future__ import annotations

from qls.analysis.document import Analysis
from qls.ide.blocks import outermost_block, sharing_in, written_site
from qls.ide.markdown import code_block, code_span
from qls.ir.commands import Par
from qls.ir.walk import arms_of
from qls.reporting.picture import text_picture
from qls.reporting.words import abridged
from qls.syntax.positions import Placed
from qls.types.incremental.inspection import Facts
from qls.types.model import Site

_MOST_ARMS = 12
_LONGEST_ARM = 48


def arms(analysis: Analysis, facts: Facts) -> str:
    """A list of the arms that own something."""
    found = [arm for par in facts.commands if isinstance(par, Par) for arm in arms_of(par)]
    lines = []
    for arm in found[:_MOST_ARMS]:
        start, end = Placed(analysis.source, arm.statement).span(arm.node)
        shown = " ".join(analysis.source[start : min(end, start + _LONGEST_ARM)].split())
        shown = shown + "…" if end > start + _LONGEST_ARM else shown.removesuffix(";")
        owned = abridged([facts.locations.name(location) for location in arm.owned])
        lines.append(f"- {code_span(shown)} owns {code_span(owned) if owned else 'nothing'}")
    if len(found) > _MOST_ARMS:
        lines.append(f"- and {len(found) - _MOST_ARMS:,} more")
    return "\n".join(lines)


def shared_route(analysis: Analysis, facts: Facts) -> list[str] | None:
    """None for a merge that is in no block of the main expression."""
    block = outermost_block(analysis, facts.statement, facts.node.first)
    if block is None or not facts.commands or analysis.architecture is None:
        return None
    sharing, site = sharing_in(analysis, block), Site(facts.statement, facts.node)
    if any(written_site(demand) == site for demand in sharing.stuck):
        return ["**No free route**, with what the other arms own counted as occupied."]
    demand = next((one for one in sharing.routes if written_site(one) == site), None)
    if demand is None or not sharing.holds:
        return ["**No route is settled**, since the block does not pass."]
    graph, route = analysis.architecture, sharing.routes[demand]
    summary = "The qubits are neighbours, and need no route."
    if route:
        summary = f"Route, beside the other arms: {code_span(abridged([*map(graph.name, route)]))}"
    qubits = block.after.qubits() | block.before.qubits() | facts.before.qubits()
    names = {location: qubit.name for location, qubit in qubits.items()}
    picture = text_picture(graph, names.get, demand.origin.position.event.locations, route=route)
    return [summary, picture and code_block(picture, "text")]
