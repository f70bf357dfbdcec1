"""Guesses what a name that is not defined was meant to be."""

from __future__ import annotations

from itertools import islice

from qls.reporting.words import closest
from qls.types import problems
from qls.types.calls import ROTATE
from qls.types.inspection import enclosing_function, facts_of
from qls.types.program import TypedProgram

_BUILT_INS = ("X", "Z", "H", "S", "free", "init", "minit", ROTATE)


def suggest(program: TypedProgram, problem: problems.Problem) -> str | None:
    if isinstance(problem, problems.UnknownFunction):
        return closest(problem.name, [*_BUILT_INS, *program.signatures])
    if isinstance(problem, problems.UnknownName):
        return closest(problem.name, _visible_names(program, problem))
    if not isinstance(problem, problems.UnknownLocation):
        return None
    function = enclosing_function(program, problem.site.statement)
    if function is not None:
        definition = function.definition
        names = [definition.statement.words[slot] for slot in definition.node.locations]
        return next((name for name in names if name.casefold() == problem.name.casefold()), None)
    name = problem.name
    digits = name.lstrip("lLI").lstrip("0") or "0"
    spellings = (name.lower(), name.upper(), f"l{digits}", f"l{name[1:]}" if name[0] == "1" else "")
    return next((one for one in spellings if one and program.locations.index(one) >= 0), None)


def _visible_names(program: TypedProgram, problem: problems.UnknownName) -> list[str]:
    statement, slot = problem.site
    assert isinstance(slot, int)
    token = statement.shape.word_tokens[slot]
    nodes = [
        node for node in statement.shape.node.descendants() if node.first <= token <= node.last
    ]
    facts = facts_of(program, statement, nodes[-1])
    if facts is None:
        return []
    entries = facts.before.entries
    # Qubits are few and long-lived, so they go last, where `closest` looks.
    recent = [
        key
        for key in [*islice(reversed(entries), 300)][::-1]
        if isinstance(key, str) and entries[key]
    ]
    owners = [qubit.name for qubit in facts.before.qubits().values() if qubit.is_owned]
    prefix = problem.name[:2].casefold()
    owners.sort(key=lambda name: name[:2].casefold() == prefix)
    return ["true", "false", *recent[-60:], *owners[-140:]]
