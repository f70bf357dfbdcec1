"""The binding of each variable in a stretch of text."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from qls.base.effort import Checkpoint
from qls.ide.names import Name
from qls.ide.roles import Role, roles_of
from qls.syntax.positions import statements_between
from qls.syntax.tree import Statement
from qls.types.incremental.inspection import facts_in
from qls.types.locations import Locations
from qls.types.model import Binding
from qls.types.program import TypedProgram

# Statements typed between two checkpoints. A screenful fits, since each batch replays the file.
_BATCH = 256


class TypedName(NamedTuple):
    name: Name
    binding: Binding
    locations: Locations


def typed_names(
    program: TypedProgram, start: int, end: int, roles: set[Role], checkpoint: Checkpoint
) -> Iterator[TypedName]:
    """`roles` may hold LET and VARIABLE. Unknown names and untyped code are left out."""
    wanted = _names_by_statement(program, start, end, roles)
    while batch := dict(islice(wanted, _BATCH)):
        checkpoint()
        # Inner nodes come first, so each name meets its own node before any other.
        for facts in facts_in(program, batch):
            names, node = batch[facts.statement], facts.node
            for token in [token for token in names if node.first <= token <= node.last]:
                name = names.pop(token)
                environment = facts.after if name.role is Role.LET else facts.before
                if binding := environment.binding(name.text):
                    yield TypedName(name, binding, facts.locations)


def _names_by_statement(
    program: TypedProgram, start: int, end: int, roles: set[Role]
) -> Iterator[tuple[Statement, dict[int, Name]]]:
    for placed in statements_between(program.syntax.text, program.syntax.root, start, end):
        shape = placed.statement.shape
        names = {
            token: Name(placed, slot)
            for slot, token in enumerate(shape.word_tokens)
            if roles_of(shape).by_slot[slot] in roles
            and start <= placed.token_spans[token][1]
            and placed.token_spans[token][0] <= end
        }
        if names:
            yield placed.statement, names
