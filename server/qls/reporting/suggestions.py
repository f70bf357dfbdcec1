"""Guesses what a name that is not defined was meant to be."""

from __future__ import annotations

from collections.abc import Iterator

from qls.reporting.words import closest
from qls.syntax import nodes
from qls.syntax.arms import lets_of
from qls.syntax.tree import Block, Segment, Statement
from qls.types import problems
from qls.types.incremental.inspection import enclosing_function
from qls.types.program import TypedProgram
from qls.types.rules.calls import BUILT_IN_CALLS

_BUILT_INS = ("X", "Z", "H", "S", "free", "init", "minit", *BUILT_IN_CALLS)
_SEGMENTS_AT_EACH_END = 10
# How each function of `std` is called.
STANDARD_CALLS = {
    "cx": "cx[l0,l2,spare](a, b)",
    "cz": "cz[l0,l2,spare](a, b)",
    "swap": "swap[l0,l2,spare](a, b)",
    "ccx": "ccx[l0,l2,l4,spare](a, b, c)",
    "t": "t[l0,spare](q)",
    "tdg": "tdg[l0,spare](q)",
    "sdg": "sdg[l0](q)",
    "reset": "reset[l0](q)",
    "move": "let moved = move[l0,l5](q) in",
}
_OTHER_NAMES = {"cnot": "cx", "toffoli": "ccx", "ccnot": "ccx", "tdag": "tdg", "sdag": "sdg"}


def standard_function(name: str) -> str | None:
    """The function of `std` that is the gate of this name."""
    name = _OTHER_NAMES.get(name.lower(), name.lower())
    return name if name in STANDARD_CALLS else None


def suggest(program: TypedProgram, problem: problems.Problem) -> str | None:
    if isinstance(problem, problems.UnknownFunction):
        return closest(problem.name, [*_BUILT_INS, *sorted(program.signatures)])
    if isinstance(problem, problems.UnknownName):
        return closest(problem.name, _names_in_scope(problem))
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


def _names_in_scope(problem: problems.UnknownName) -> list[str]:
    """The likeliest last. It reads only the tree, since replaying the typing would slow an edit."""
    statement, slot = problem.site
    assert isinstance(slot, int)
    token = statement.shape.word_tokens[slot]
    names: list[str] = []
    while True:
        names += _bound_within(statement, token)
        assert statement.segment is not None and statement.segment.block is not None
        block = statement.segment.block
        for earlier in _steps_before(statement, statement.segment, block):
            lets = lets_of(earlier, earlier.shape.node)
            names += (binder.words[let.name] for binder, let in reversed(lets))
        if block.owner is None:
            break
        statement = block.owner
        holes = [at for at, kind in enumerate(statement.shape.kinds) if kind == "HOLE"]
        token = holes[statement.blocks.index(block)]
    initial = problem.name[0].casefold()
    names.reverse()
    return ["true", "false", *sorted(names, key=lambda name: name[0].casefold() == initial)]


def _bound_within(statement: Statement, token: int) -> Iterator[str]:
    for node in statement.shape.node.descendants():
        if isinstance(node, nodes.Parameter):
            yield statement.words[node.name]
        elif isinstance(node, nodes.Seq) and node.first <= token <= node.last:
            for step in node.steps:
                if isinstance(step, nodes.Let) and step.last < token:
                    yield statement.words[step.name]


def _steps_before(statement: Statement, segment: Segment, block: Block) -> list[Statement]:
    """The nearest first. Of a long block, only those close by and those at its start."""
    steps = segment.statements[: segment.statements.index(statement)][::-1]
    earlier = block.segments[: block.segments.index(segment)]
    if len(earlier) > 2 * _SEGMENTS_AT_EACH_END:
        del earlier[_SEGMENTS_AT_EACH_END:-_SEGMENTS_AT_EACH_END]
    return steps + [step for one in reversed(earlier) for step in reversed(one.statements)]
