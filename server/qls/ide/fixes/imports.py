"""Offers `import std;` for a call of one of its functions, or of a gate that one of them is."""

from __future__ import annotations

from qls.analysis.document import Analysis
from qls.ide.fixes.edits import Edit, Fix, Remedy, insertion
from qls.ide.fixes.parameters import complete_call
from qls.ide.fixes.proofs import Prover
from qls.reporting.suggestions import standard_function
from qls.reporting.typing_messages import span_of
from qls.reporting.words import code
from qls.syntax import nodes
from qls.syntax.positions import Placed
from qls.types import problems as p

_LINE = "import std;"


def import_standard(analysis: Analysis, problem: p.UnknownFunction, prover: Prover) -> Remedy:
    """`CX(a, b)` becomes `cx[l0,l2,l1](a, b)` too, with the locations that its qubits are at."""
    name = standard_function(problem.name)
    if name is None:
        return
    start, end = span_of(analysis.text, problem.site)
    is_imported = name in analysis.program.signatures
    added = [] if is_imported else [_import_line(analysis)]
    edits = (*added, Edit(start, end, name))
    growth = sum(len(edit.text) for edit in added)
    with prover.trial(edits) as changed:
        lacking = (
            one
            for one in p.only({p.WrongCount}, changed.problems)
            if one.noun == "location" and span_of(changed.text, one.site)[0] == start + growth
        )
        lists = [fix.edits[0] for one in lacking for fix in complete_call(changed, one)]
    growth += len(name) - (end - start)
    title = f"Add `{_LINE}`"
    if is_imported or name != problem.name:
        title = f"Call {code(name)}" if is_imported else f"{title} and call {code(name)}"
    ways = [[*edits, Edit(one.start - growth, one.end - growth, one.text)] for one in lists]
    # Locations that leave no error are best, but the import is wanted even if there are none.
    best = next((one for one in ways if prover.proves(Fix(title, one))), None)
    yield Fix(title, best or next(iter(ways), edits), uncovers=True)


def _import_line(analysis: Analysis) -> Edit:
    """After the `arch` line and the other imports, or else at the top."""
    text, lines = analysis.text, analysis.lines
    heading = [
        one
        for one in analysis.syntax.declarations
        if isinstance(one.shape.node, (nodes.ArchLine, nodes.Import))
    ]
    if not heading:
        return insertion(1 if text.startswith("\ufeff") else 0, f"{_LINE}\n")
    end = Placed(text, heading[-1]).span(heading[-1].shape.node)[1]
    line_end = lines.line_end(lines.position(end)[0])
    rest = text[end:line_end].strip()
    if not rest or rest.startswith("//"):
        return insertion(line_end, f"\n{_LINE}")
    return insertion(end, f" {_LINE}")
