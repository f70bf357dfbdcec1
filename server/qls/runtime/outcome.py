"""The result of a shot."""

from __future__ import annotations

from typing import NamedTuple

from qls.arch.graph import Architecture
from qls.runtime.values import Handle, Reference, Value


class Outcome(NamedTuple):
    # None for unit, and text such as `qbit(l0)` or `ref true` for a qubit or a reference.
    value: bool | str | None
    # The final value of each `ref bool` of the top level, in the order of the text.
    refs: tuple[tuple[str, bool], ...]


def outcome_of(
    value: Value, top_level: list[tuple[str, Value]], architecture: Architecture
) -> Outcome:
    refs = {
        name: bound.content
        for name, bound in top_level
        if isinstance(bound, Reference) and isinstance(bound.content, bool)
    }
    return Outcome(_plain(value, architecture), tuple(refs.items()))


def spelling(value: bool | str | None) -> str:
    """As a program writes it."""
    return value if isinstance(value, str) else {None: "()", False: "false", True: "true"}[value]


def _plain(value: Value, architecture: Architecture) -> bool | str | None:
    depth = 0
    while isinstance(value, Reference):
        value, depth = value.content, depth + 1
    if isinstance(value, Handle):
        return f"qbit({architecture.name(value.location)})"
    return "ref " * depth + spelling(value) if depth else value
