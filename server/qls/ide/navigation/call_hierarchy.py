"""Who calls a function, and whom it calls. None stands for the main expression."""

from __future__ import annotations

from qls.base.effort import Checkpoint, carry_on
from qls.ide.names import Name, function_around, main_start, names_in
from qls.ide.roles import Role
from qls.syntax.parser import Syntax
from qls.syntax.positions import Placed, Span, statements_between
from qls.syntax.tree import Statement


def callers(syntax: Syntax, names: list[Name]) -> dict[Name | None, list[Span]]:
    """Each with its calls, of one file's references to a function.

    A function that has no name yet is left out.
    """
    calls: dict[Statement | None, list[Span]] = {}
    for name in names:
        if name.role is Role.CALL:
            calls.setdefault(function_around(name.statement), []).append(name.span)
    found: dict[Name | None, list[Span]] = {}
    for caller, spans in calls.items():
        if caller is None:
            found[None] = spans
        elif headers := names_in(Placed(syntax.text, caller), Role.FUNCTION):
            found[headers[0]] = spans
    return found


def callees(
    syntax: Syntax, function: Name | None, checkpoint: Checkpoint = carry_on
) -> dict[str, list[Span]]:
    """The name of each, with the calls of it."""
    owner = function.statement if function else None
    start, end = (
        function.placed.span(function.statement.shape.node) if function else main_span(syntax)
    )
    calls: dict[str, list[Span]] = {}
    for placed in statements_between(syntax.text, syntax.root, start, end):
        checkpoint()
        for name in names_in(placed, Role.CALL):
            if function_around(placed.statement) is owner:
                calls.setdefault(name.text, []).append(name.span)
    return {text: sorted(spans) for text, spans in calls.items()}


def main_span(syntax: Syntax) -> Span:
    start = main_start(syntax)
    return syntax.root.length if start is None else start, syntax.root.length
