"""The result of a shot."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from qls.arch.graph import Architecture
from qls.runtime.program import Program, Site
from qls.runtime.values import Handle, Reference, Value
from qls.syntax import nodes


class Outcome(NamedTuple):
    # None for unit, and text such as `qbit(l0)` or `ref true` for a qubit or a reference.
    value: bool | str | None
    # The final value of each `ref bool` of the top level, in the order of the text.
    refs: tuple[tuple[str, bool], ...]
    # With no value and no `refs`, the outcomes of the top level that nothing uses.
    unused: tuple[tuple[str, bool], ...] = ()


def outcome_of(value: Value, top_level: list[tuple[Site, Value]], program: Program) -> Outcome:
    """`top_level` holds the steps of the main expression that gave a `bool` or a reference."""
    refs = {
        statement.words[step.name]: bound.content
        for (statement, step), bound in top_level
        if isinstance(step, nodes.Let)
        and isinstance(bound, Reference)
        and isinstance(bound.content, bool)
    }
    if value is not None or refs:
        return Outcome(_plain(value, program.architecture), tuple(refs.items()))
    unused = [
        (program.unused_steps[site], bound)
        for site, bound in top_level
        if isinstance(bound, bool) and site in program.unused_steps
    ]
    totals, seen = Counter(name for name, _ in unused), Counter[str]()
    for index, (name, bound) in enumerate(unused):
        seen[name] += 1
        unused[index] = f"{name}#{seen[name]}" if totals[name] > 1 else name, bound
    return Outcome(None, (), tuple(unused))


def spelling(value: bool | str | None) -> str:
    """Spells the value as a program writes it."""
    return value if isinstance(value, str) else {None: "()", False: "false", True: "true"}[value]


def _plain(value: Value, architecture: Architecture) -> bool | str | None:
    depth = 0
    while isinstance(value, Reference):
        value, depth = value.content, depth + 1
    if isinstance(value, Handle):
        return f"qbit({architecture.name(value.location)})"
    return "ref " * depth + spelling(value) if depth else value
