"""Adds the `free` that an arm, a loop or a scope lacks."""

from __future__ import annotations

import re
from itertools import count

from qls.analysis.document import Analysis
from qls.ide.fixes import steps as fix_steps
from qls.ide.fixes.edits import Edit, Fix, Remedy, insertion
from qls.ide.fixes.steps import is_open_ended, last_step, steps_around
from qls.reporting.typing_messages import span_of
from qls.reporting.words import code, listed
from qls.syntax import nodes
from qls.syntax.positions import Placed, is_bracketed
from qls.types import problems as p
from qls.types.incremental.inspection import facts_in
from qls.types.model import UNIT, Site


def free_unbalanced(analysis: Analysis, problem: p.BranchMismatch | p.LoopMismatch) -> Remedy:
    text, (statement, node) = analysis.text, problem.site
    # The names to free at the end of each scope. None stands for an `else` that is not there.
    wanted: dict[Site | None, list[str]] = {}
    for difference in problem.differences:
        if difference.kind is p.Change.ALLOCATED and isinstance(difference.allocation.part, int):
            scope = steps_around(text, difference.allocation)[-1].sequence
            if scope is None:
                return
        elif difference.kind is p.Change.FREED and difference.ending and isinstance(node, nodes.If):
            then = Site(statement, node.then)
            is_freed_by_then = span_of(text, difference.ending)[0] < span_of(text, then)[1]
            other = node.otherwise if is_freed_by_then else node.then
            scope = None if other is None else Site(statement, other)
        else:
            return
        wanted.setdefault(scope, []).append(difference.name)
    edits: list[Edit] = []
    for scope, names in wanted.items():
        edits += free_in_arm(analysis, problem.site, scope, names)
    if isinstance(problem, p.LoopMismatch):
        place = f"at the end of the loop's {problem.part}"
    elif all(one.kind is p.Change.FREED for one in problem.differences):
        place = "in the other arm too"
    else:
        place = "at the end of the arm"
    yield Fix(f"Free {listed([code(one.name) for one in problem.differences])} {place}", edits)


def free_leaked(analysis: Analysis, problem: p.LeakedQubit) -> Remedy:
    name = code(problem.name)
    if problem.shadowed_by is not None:
        hider = steps_around(analysis.text, problem.shadowed_by)[-1]
        edits = fix_steps.insert_before(hider, f"free {problem.name};")
        yield Fix(f"Free {name} before its name is hidden", edits)
    elif problem.scope is not None:
        edits = free_at_end(analysis, problem.scope, [problem.name])
        yield Fix(f"Free {name} at the end of its scope", edits)


def free_in_arm(
    analysis: Analysis, conditional: Site, arm: Site | None, names: list[str]
) -> list[Edit]:
    """Frees the names at the end of the arm. With no arm, the `if` gains an `else` for that."""
    return free_at_end(analysis, arm, names) if arm else _else(analysis.text, conditional, names)


def free_at_end(analysis: Analysis, scope: Site, names: list[str]) -> list[Edit]:
    """Frees the names at the end of the scope, which may be any expression and keeps its value."""
    text, frees = analysis.text, [f"free {name}" for name in names]
    step = last_step(text, scope)
    statement, node = (step.statement, step.node) if step else scope
    assert not isinstance(node, int)
    placed = Placed(text, statement)
    value = node.value if isinstance(node, nodes.Effect) else node
    start, end = placed.span(value)
    gap = fix_steps.separator(text, start) if step else " "
    added = f";{gap}".join(frees)
    facts = next((f for f in facts_in(analysis.program, [statement]) if f.node is value), None)
    if isinstance(value, nodes.Seq) and not value.steps:
        edits = [Edit(start, end, added)]
    elif isinstance(value, nodes.Let):
        edits = [insertion(end if gap == " " else fix_steps.end_of_line(text, end), gap + added)]
    elif facts is None or facts.type is UNIT:
        opener, closer = ("(", ")") if is_open_ended(statement, value) else ("", "")
        if value is not node:
            end, added = placed.span(node)[1], added + ";"
        rest = fix_steps.end_of_line(text, end) if gap != " " else end
        ending = f"{closer}{';' * (value is node)}{text[end:rest]}{gap}{added}"
        edits = [insertion(start, opener), Edit(end, rest, ending)]
    elif not any(name in facts.before.entries for name in names):
        edits = [insertion(start, f"{added};{gap}")]
    else:
        result = _fresh_name(text, "result")
        binder = insertion(start, f"let {result} = ")
        edits = [binder, insertion(end, f" in{gap}{added};{gap}{result}")]
    if step is None:
        edits = [insertion(start, "("), *edits, insertion(end, ")")]
    return [edit for edit in edits if edit.text]


def _else(text: str, conditional: Site, names: list[str]) -> list[Edit]:
    statement, node = conditional
    assert isinstance(node, nodes.If)
    then = Site(statement, node.then)
    start, end = span_of(text, then)
    frees = "; ".join(f"free {name}" for name in names)
    if text[start] == "{":
        return [insertion(end, f" else {{ {frees} }}")]
    frees = f"({frees})" if len(names) > 1 else frees
    if is_bracketed(*then) or isinstance(node.then, (nodes.Free, nodes.Call)):
        return [insertion(end, f" else {frees}")]
    # An `if` at the end of the arm would take the `else` for its own.
    return [insertion(start, "("), insertion(end, f") else {frees}")]


def _fresh_name(text: str, stem: str) -> str:
    taken = set(re.findall(rf"{stem}\d*", text))
    return next(name for n in count(1) if (name := stem + str(n) * (n > 1)) not in taken)
