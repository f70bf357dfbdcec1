"""The remedies for arms that clash: run some after the block, or give a merge another route."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from qls.analysis.document import Analysis
from qls.base.effort import Checkpoint
from qls.connectivity.sharing.demands import Demand
from qls.connectivity.solve.findings import Conflict
from qls.ide.blocks import outermost_block, sharing_in, written_site
from qls.ide.fixes import steps as fix_steps
from qls.ide.fixes.edits import Edit, Fix, Remedy, insertion
from qls.ide.fixes.footprints import Footprint, footprints
from qls.ide.fixes.proofs import Prover
from qls.ide.fixes.vias import via_edit
from qls.ide.names import enclosing
from qls.reporting.typing_messages import span_of
from qls.reporting.words import code, listed
from qls.syntax import nodes
from qls.syntax.arms import in_a_row, par_of
from qls.syntax.positions import Placed, is_bracketed, token_under
from qls.syntax.tree import Statement
from qls.types.model import Site

_MOST_TRIED = 4
_MOST_POSTPONED = 16


def conflict_remedies(
    analysis: Analysis, conflict: Conflict, prover: Prover, checkpoint: Checkpoint
) -> list[Remedy]:
    clash = conflict.sharing.clash
    if clash is None or analysis.program.imports.library_of(conflict.par.statement):
        return []
    block = _Block(analysis, Site(conflict.par.statement, conflict.par.node))
    postponements = _postpone(analysis, block, conflict, clash.demands, checkpoint)
    return [_reroute(analysis, clash.demands, prover, checkpoint), postponements]


def run_after_block(analysis: Analysis, arm: Site) -> Remedy:
    return _Block(analysis, arm).without({arm.statement})


def _postpone(
    analysis: Analysis,
    block: _Block,
    conflict: Conflict,
    demands: list[Demand],
    checkpoint: Checkpoint,
) -> Remedy:
    """One arm if that will do. Otherwise, the last arm of each clash until none is left."""
    arms = block.arms_of(demands)
    for arm in arms[::-1][:_MOST_TRIED]:
        yield from block.without({arm})
    facts = outermost_block(analysis, conflict.par.statement, conflict.par.node.first)
    moved = set(arms[-1:])
    while facts is not None and len(moved) < _MOST_POSTPONED:
        clash = sharing_in(analysis, facts, checkpoint, moved).clash
        last = block.arms_of(clash.demands)[-1:] if clash else []
        if moved.issuperset(last):
            break
        moved.update(last)
    for several in (moved, set(arms[1:]), set(block.arms[1:])):
        if 1 < len(several) <= _MOST_POSTPONED:
            yield from block.without(several)


def _reroute(
    analysis: Analysis, demands: list[Demand], prover: Prover, checkpoint: Checkpoint
) -> Remedy:
    """The new route is the one that the merge gets once its `via` is left out."""
    merges = [demand.origin.position.event for demand in demands if demand.via is not None]
    for merge in merges[::-1][:_MOST_TRIED]:
        is_in_library = analysis.program.imports.library_of(merge.statement) is not None
        if is_in_library or not isinstance(merge.node, nodes.Measure):
            continue
        placed = Placed(analysis.text, merge.statement)
        name, removal = _name(merge.statement, merge.node), via_edit(placed, merge.node, None)
        start = placed.span(merge.node)[0]
        with prover.trial((removal,)) as freed:
            route = _route_at(freed, start, checkpoint)
        if route is None:
            yield Fix(f"Leave out the `via` of {name}", [removal])
        else:
            yield Fix(f"Reroute {name}", [via_edit(placed, merge.node, route)])


def _route_at(analysis: Analysis, offset: int, checkpoint: Checkpoint) -> list[str] | None:
    found = token_under(analysis.source, analysis.syntax.root, offset)
    block = found and outermost_block(analysis, found[0].statement, found[1])
    if found is None or block is None:
        return None
    sharing = sharing_in(analysis, block, checkpoint)
    for demand, route in sharing.routes.items() if sharing.holds else ():
        site = written_site(demand)
        if site == (found[0].statement, found[0].nodes_around(found[1])[-1]):
            return [block.locations.name(location) for location in route]
    return None


class _Block:
    """The step that runs a block. The arms of a block that is itself an arm count as its own."""

    def __init__(self, analysis: Analysis, inside: Site) -> None:
        self._analysis = analysis
        steps = fix_steps.steps_around(analysis.text, inside)
        self._host = host = next(step for step in reversed(steps) if par_of(step.node))
        row = in_a_row(host.statement, host.node)
        self.arms = [arm for arm, step in row if par_of(step) is None]

    def arms_of(self, demands: list[Demand]) -> list[Statement]:
        """Those that run the merges, in the order of the text."""
        around: set[Statement] = set()
        for demand in demands:
            position, outer = demand.origin.position, demand.origin.outer
            for command in (position.event, *position.inner_calls(), outer and outer.event):
                if command is not None:
                    around.update(statement for statement, _ in enclosing(command.statement))
        return [arm for arm in self.arms if arm in around]

    def without(self, moved: Collection[Statement]) -> Iterator[Fix]:
        """Gives the fix, unless an arm would pass another that it has something in common with."""
        text = self._analysis.text
        if isinstance(self._host.node, nodes.Let) or not self._may_move(moved):
            return
        steps = [fix_steps.statement_step(text, arm) for arm in self.arms if arm in moved]
        edits = [edit for step in steps for edit in fix_steps.remove(step, with_comment=True)]
        names = listed([self._describe(step) for step in steps], 4)
        yield Fix(f"Run {names} after the block", _joined(edits) + self._appended(steps))

    def _may_move(self, moved: Collection[Statement]) -> bool:
        prints = footprints(self._analysis.program, [(arm, arm.shape.node) for arm in self.arms])
        passing = Footprint(set(), set())
        for arm in self.arms:
            footprint = prints.get((arm, arm.shape.node))
            if footprint is None or (arm not in moved and passing.meets(footprint)):
                return False
            if arm in moved:
                passing.add(footprint)
        return any(arm in moved for arm in self.arms)

    def _appended(self, steps: list[fix_steps.Step]) -> list[Edit]:
        host, text = self._host, self._analysis.text
        (start, end), gap = host.span, fix_steps.separator(text, host.span[0])
        gap = gap if fix_steps.ends_line(text, end) else " "
        lines = [fix_steps.as_leading_step(step, gap) for step in steps]
        # The block gave `()`, and so must whatever ends its sequence now.
        code = gap.join([*lines, "()"] if host.is_last else lines)
        semicolon = "" if isinstance(host.node, nodes.Effect) else ";"
        if host.is_last and host.sequence and not is_bracketed(*host.sequence):
            start = span_of(text, host.sequence)[0]
            return [insertion(start, "("), insertion(end, f"{semicolon}{gap}{code})")]
        rest = end if gap == " " else fix_steps.end_of_line(text, end)
        return [Edit(end, rest, f"{semicolon}{text[end:rest]}{gap}{code}")]

    def _describe(self, step: fix_steps.Step) -> str:
        line = self._analysis.lines.position(step.span[0])[0] + 1
        return _name(step.statement, step.node) or f"the arm on line {line}"


def _name(statement: Statement, node: nodes.Node) -> str:
    node, words = (
        node.value if isinstance(node, nodes.Let | nodes.Effect) else node,
        statement.words,
    )
    match node:
        case nodes.Measure() if 1 < len(node.qubits) <= 4:
            return code(" ~ ".join(words[slot] for slot in node.qubits))
        case nodes.Call() if len(node.arguments) <= 4:
            return code(f"{words[node.function]}({', '.join(words[n] for n in node.arguments)})")
        case nodes.Gate():
            return code(f"{words[node.gate]}({words[node.qubit]})")
        case nodes.Assign():
            return code(f"{words[node.name]} := …")
        case nodes.Measure():
            return "the measurement"
    return ""


def _joined(removals: list[Edit]) -> list[Edit]:
    """Neighbours on one line may both claim the blank between them."""
    joined: list[Edit] = []
    for edit in removals:
        start = joined.pop().start if joined and edit.start <= joined[-1].end else edit.start
        joined.append(edit._replace(start=start))
    return joined
