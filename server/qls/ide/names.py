"""A name at its place in the text."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from qls.ide.roles import NAMES, Role, roles_of
from qls.syntax.grammar import NAME_KINDS
from qls.syntax.libraries import function_name
from qls.syntax.nodes import Slot
from qls.syntax.parser import Syntax
from qls.syntax.positions import Placed, Span, statements_of, token_under
from qls.syntax.scanner import tokens
from qls.syntax.tree import Statement


@dataclass(frozen=True, eq=False)
class Name:
    """From a `Binding` or a `Site`, it is `Name(Placed(text, statement), slot)`."""

    placed: Placed
    slot: Slot

    @property
    def statement(self) -> Statement:
        return self.placed.statement

    @property
    def text(self) -> str:
        return self.statement.words[self.slot]

    @property
    def role(self) -> Role:
        return roles_of(self.statement.shape).by_slot[self.slot]

    @property
    def token(self) -> int:
        return self.statement.shape.word_tokens[self.slot]

    @property
    def span(self) -> Span:
        return self.placed.span(self.slot)

    @property
    def is_assigned(self) -> bool:
        return self.statement.shape.kinds[self.token + 1 : self.token + 2] == ("ASSIGN",)

    @property
    def is_graph_location(self) -> bool:
        return self.role is Role.LOCATION and function_around(self.statement) is None

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Name)
            and self.statement is other.statement
            and self.slot == other.slot
        )

    def __hash__(self) -> int:
        return hash((self.statement, self.slot))


def name_at(syntax: Syntax, offset: int) -> Name | None:
    """The variable, function or location under a cursor, or just before it."""
    found = token_under(syntax.text, syntax.root, offset)
    if found is None:
        return None
    placed, token = found
    word_tokens = placed.statement.shape.word_tokens
    if token not in word_tokens:
        return None
    name = Name(placed, word_tokens.index(token))
    return name if name.role in NAMES else None


def is_spelt_as_name(text: str) -> bool:
    found = list(tokens(text, 0, len(text), True))
    return len(found) == 1 and found[0][0] in NAME_KINDS and found[0][1:] == (0, len(text))


def names_in(placed: Placed, role: Role) -> list[Name]:
    """The names with this role in the statement itself, and not in its blocks."""
    return [Name(placed, slot) for slot in roles_of(placed.statement.shape).slots(role)]


def enclosing(statement: Statement, token: int = 0) -> Iterator[tuple[Statement, int]]:
    """The statement and the token, then each owner with its hole, out to a function or the file."""
    while True:
        yield statement, token
        block = statement.segment.block if statement.segment else None
        if is_function(statement) or block is None or block.owner is None:
            return
        statement = block.owner
        token = roles_of(statement.shape).hole_tokens[statement.blocks.index(block)]


def function_around(statement: Statement) -> Statement | None:
    """The function that holds a statement, even with a half-typed header. None outside any."""
    *_, (outermost, _) = enclosing(statement)
    return outermost if is_function(outermost) else None


def main_start(syntax: Syntax) -> int | None:
    """The offset of the main expression's first token, or None if the file has none."""
    for statement in statements_of(syntax.root):
        if not (statement.shape.is_declaration or is_function(statement)):
            return Placed(syntax.text, statement).span(statement.shape.node)[0]
    return None


def is_function(statement: Statement) -> bool:
    return statement.shape.kinds[0] in ("DEF", "LSQB") or function_name(statement) is not None
