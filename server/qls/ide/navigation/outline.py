"""The functions and variables that a file declares."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from qls.base.effort import MOST_CHARACTERS, Checkpoint, carry_on
from qls.ide.names import Name, names_in
from qls.ide.roles import Role
from qls.syntax import nodes
from qls.syntax.parser import Syntax
from qls.syntax.positions import Placed, Span, statements_between

MOST_FUNCTIONS = 5000
_LONGEST_DETAIL = 100


@dataclass(frozen=True)
class Symbol:
    name: str
    role: Role
    detail: str
    span: Span
    name_span: Span
    children: list[Symbol] = field(default_factory=list)


def outline(syntax: Syntax, checkpoint: Checkpoint = carry_on) -> list[Symbol]:
    """Each function with its variables, then those of the main expression.

    A large file has too many variables for a list to help, so it shows its functions alone.
    """
    symbols = []
    for symbol in islice(functions(syntax), MOST_FUNCTIONS):
        checkpoint()
        symbols.append(symbol)
    if len(syntax.text) > MOST_CHARACTERS:
        return symbols
    variables: list[Symbol] = []
    for placed in statements_between(syntax.text, syntax.root, 0, len(syntax.text)):
        checkpoint()
        for role in (Role.LOCATION_PARAMETER, Role.PARAMETER, Role.LET):
            variables += map(_variable, names_in(placed, role))
    owners = iter(list(symbols))
    owner = next(owners, None)
    for variable in sorted(variables, key=lambda symbol: symbol.span):
        while owner is not None and owner.span[1] <= variable.span[0]:
            owner = next(owners, None)
        is_inside = owner is not None and owner.span[0] <= variable.span[0]
        (owner.children if owner and is_inside else symbols).append(variable)
    return sorted(symbols, key=lambda symbol: symbol.span)


def functions(syntax: Syntax) -> Iterator[Symbol]:
    for statement in syntax.declarations:
        yield from map(function_symbol, names_in(Placed(syntax.text, statement), Role.FUNCTION)[:1])


def function_symbol(name: Name) -> Symbol:
    placed = name.placed
    kinds, spans = placed.statement.shape.kinds, placed.token_spans
    header_end = spans[kinds.index("LBRACE") - 1 if "LBRACE" in kinds else -1][1]
    places = ", ".join(one.text for one in names_in(placed, Role.LOCATION_PARAMETER))
    detail = _one_line((places and f"[{places}]") + placed.text[name.span[1] : header_end])
    return Symbol(name.text, name.role, detail, placed.span(placed.statement.shape.node), name.span)


def _variable(name: Name) -> Symbol:
    placed, node = name.placed, name.placed.nodes_around(name.token)[-1]
    span, detail = name.span, ""
    if isinstance(node, nodes.Let):
        span, (start, end) = placed.span(node), placed.span(node.value)
        detail = placed.text[start:end]
    elif isinstance(node, nodes.Parameter):
        span = placed.span(node)
        detail = placed.text[placed.token_spans[name.token + 2][0] : span[1]]
    return Symbol(name.text, name.role, _one_line(detail), span, name.span)


def _one_line(text: str) -> str:
    text = " ".join(text[: 10 * _LONGEST_DETAIL].split())
    return text if len(text) <= _LONGEST_DETAIL else text[: _LONGEST_DETAIL - 1] + "…"
