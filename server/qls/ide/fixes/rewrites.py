"""Code actions that mend no error: naming a block's routes, and putting steps in a block."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import takewhile
from weakref import WeakKeyDictionary

from qls.analysis.document import Analysis
from qls.arch.resolve import ArchResolver
from qls.base.effort import Checkpoint, carry_on
from qls.ide.blocks import outermost_block, sharing_in, written_site
from qls.ide.fixes import steps as fix_steps
from qls.ide.fixes.edits import Edit, Fix
from qls.ide.fixes.footprints import Footprint, footprints
from qls.ide.fixes.proofs import Prover
from qls.ide.fixes.vias import via_edit
from qls.ide.names import is_spelt_as_name
from qls.syntax import nodes
from qls.syntax.positions import Placed, statements_between, statements_from, token_under
from qls.syntax.scanner import tokens
from qls.types.model import UNIT, Site

_INDENT = "    "
_LINE_START = re.compile(r"(?<=[\r\n])(?=[^\r\n])")
_LONGEST_SELECTION = 1_000_000

# Editors ask at each move of the cursor.
_ROUTES: WeakKeyDictionary[Analysis, dict[object, list[Edit]]] = WeakKeyDictionary()


def rewrites(
    analysis: Analysis,
    start: int,
    end: int,
    resolver: ArchResolver,
    checkpoint: Checkpoint = carry_on,
) -> Iterator[Fix]:
    """Routes are written where the block passes. Steps are wrapped if the program stays `safe`."""
    if analysis.verdict in ("safe", "unsafe") and (edits := _routes(analysis, start, checkpoint)):
        yield Fix("Write the routes as `via`", edits)
    if analysis.verdict == "safe" and 0 < end - start <= _LONGEST_SELECTION:
        steps = _independent(analysis, _selected_steps(analysis, start, end))
        if len(steps) > 1:
            fix = Fix("Run these steps at once, in `par`", _wrapped(steps))
            if Prover(analysis, None, resolver, checkpoint).proves(fix):
                yield fix


def _routes(analysis: Analysis, offset: int, checkpoint: Checkpoint) -> list[Edit]:
    source, known = analysis.source, _ROUTES.setdefault(analysis, {})
    site = None
    for placed in statements_between(source, analysis.syntax.root, offset, offset):
        for node in placed.statement.shape.node.descendants() if placed.statement.blocks else ():
            if (
                isinstance(node, nodes.Par)
                and placed.span(node)[0] <= offset <= placed.span(node)[1]
            ):
                site = site or (placed.statement, node.first)
    if site is None:
        return []
    if site not in known:
        block = outermost_block(analysis, *site)
        if block is None:
            return []
        sharing, edits = sharing_in(analysis, block, checkpoint), []
        for demand, route in sharing.routes.items() if sharing.holds else ():
            merge, names = written_site(demand), [*map(block.locations.name, route)]
            is_nameable = demand.via is None and all(map(is_spelt_as_name, names))
            if merge and isinstance(merge.part, nodes.Measure) and is_nameable:
                edits.append(via_edit(Placed(source, merge.statement), merge.part, names))
        known[site] = edits
    return known[site]


def _selected_steps(analysis: Analysis, start: int, end: int) -> list[fix_steps.Step]:
    """The steps of one sequence, from that of the first selected token to that of the last."""
    text, around = analysis.text, []
    selected = [first for _, first, _ in tokens(text, start, end, False)]
    for offset in selected[:1] + selected[-1:]:
        if found := token_under(text, analysis.syntax.root, offset):
            placed, token = found
            node = placed.nodes_around(token)[-1]
            around.append(fix_steps.steps_around(text, Site(placed.statement, node)))
    if len(around) < 2:
        return []
    first, last = next(((a, b) for a, b in zip(*around, strict=False) if a != b), (None, None))
    if first is None or last is None or first.sequence != last.sequence:
        return []
    if first.sequence is not None and isinstance(first.sequence.part, nodes.Seq):
        row = first.sequence.part.steps
        return [
            fix_steps.Step(
                text, first.statement, one, first.sequence, one is row[0], one is row[-1]
            )
            for one in row[row.index(first.node) : row.index(last.node) + 1]
        ]
    block = first.statement.segment and first.statement.segment.block
    assert block is not None
    following = statements_from(text, block, block.offset(), first.span[0])
    between = takewhile(lambda placed: placed.statement is not last.statement, following)
    return [*(fix_steps.statement_step(text, placed.statement) for placed in between), last]


def _independent(analysis: Analysis, steps: list[fix_steps.Step]) -> list[fix_steps.Step]:
    """The steps, less a last one that gives the sequence its value; or none, if order matters."""
    prints = footprints(analysis.program, [(step.statement, step.node) for step in steps])
    earlier = Footprint(set(), set())
    for index, step in enumerate(steps):
        footprint = prints.get((step.statement, step.node))
        if footprint and step.is_last and footprint.type is not UNIT:
            return steps[:index]
        if footprint is None or earlier.meets(footprint):
            return []
        earlier.add(footprint)
    return steps


def _wrapped(steps: list[fix_steps.Step]) -> list[Edit]:
    text, start, end = steps[0].text, steps[0].span[0], steps[-1].span[1]
    gap = fix_steps.separator(text, start)
    closer = "}" if steps[-1].is_last else "};"
    if gap == " ":
        block = f"par {{ {text[start:end]} {closer}"
    else:
        end = fix_steps.end_of_line(text, end)
        block = f"par {{{gap}{_INDENT}{_LINE_START.sub(_INDENT, text[start:end])}{gap}{closer}"
    return fix_steps.keeping_chain(steps[0], Edit(start, end, block))
