"""Whether two steps may change places without changing what the program computes."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from qls.syntax.nodes import Node
from qls.syntax.tree import Statement
from qls.types.incremental.inspection import facts_in
from qls.types.model import BOOL, UNIT, Binding, Type
from qls.types.program import TypedProgram

# Two names may mean one reference, so all references count as one thing.
_REFERENCES = object()


class Footprint(NamedTuple):
    """The names and locations that a step reads, and those of them that it may change."""

    reads: set[object]
    writes: set[object]
    type: Type = UNIT

    def meets(self, other: Footprint) -> bool:
        return not (self.writes.isdisjoint(other.reads) and self.reads.isdisjoint(other.writes))

    def add(self, other: Footprint) -> None:
        self.reads.update(other.reads)
        self.writes.update(other.writes)


def footprints(
    program: TypedProgram, steps: Iterable[tuple[Statement, Node]]
) -> dict[tuple[Statement, Node], Footprint]:
    """A step that is never typed is left out."""
    wanted, found = dict.fromkeys(steps), {}
    for facts in facts_in(program, {statement: None for statement, _ in wanted}):
        if (facts.statement, facts.node) in wanted:
            writes: set[object] = {*facts.changed}
            for value in facts.before.entries.values():
                if isinstance(value, Binding) and value.type not in (BOOL, UNIT):
                    writes.add(value.type.location if value.type.is_qubit else _REFERENCES)
            writes.update(key for key in facts.before.entries if isinstance(key, int))
            reads = {*facts.before.entries, *writes}
            found[facts.statement, facts.node] = Footprint(reads, writes, facts.type)
    return found
