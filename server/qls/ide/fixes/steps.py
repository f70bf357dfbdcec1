"""Adds steps to a sequence and removes them, without changing how the rest of it parses."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from qls.ide.fixes.edits import Edit, insertion
from qls.ide.names import enclosing
from qls.syntax import nodes
from qls.syntax.arms import is_arm
from qls.syntax.nodes import Node
from qls.syntax.positions import Placed, Span, is_bracketed
from qls.syntax.scanner import tokens
from qls.syntax.tree import Statement
from qls.types.model import Site

_REST_OF_LINE = re.compile(r"[ \t]*(//[^\r\n]*)?(?=[\r\n]|\Z)")
_LINE_BREAK_OR_BLANKS = re.compile(r"[ \t]*(\r\n?|\n)?")


@dataclass(frozen=True)
class Step:
    """`let x = v in`, `e;`, or the last expression of a sequence."""

    text: str = field(compare=False, repr=False)
    statement: Statement
    node: Node
    # The `Seq` or `Hole` that it is a step of. The main expression has none.
    sequence: Site | None
    is_first: bool
    is_last: bool

    @property
    def gives_value(self) -> bool:
        """Whether it is its sequence's value, which a step after it would replace."""
        return self.is_last and not isinstance(self.node, nodes.Let)

    @property
    def span(self) -> Span:
        return Placed(self.text, self.statement).span(self.node)


def steps_around(text: str, site: Site) -> list[Step]:
    """Lists the steps that hold the site, outermost first, within its function if it has one.

    An arm of `par` is not listed: what goes before or after it must go before or after its block.
    """
    statement, part = site
    token = statement.shape.word_tokens[part] if isinstance(part, int) else part.first
    steps = []
    for outer, at in enclosing(statement, token):
        for node in reversed(Placed(text, outer, 0).nodes_around(at)):
            for step in node.steps if isinstance(node, nodes.Seq) else ():
                if step.first <= at <= step.last:
                    ends = step is node.children()[0], step is node.children()[-1]
                    steps.append(Step(text, outer, step, Site(outer, node), *ends))
        if not (outer.shape.is_declaration or is_arm(outer)):
            steps.append(statement_step(text, outer))
    return steps[::-1]


def last_step(text: str, sequence: Site) -> Step | None:
    """Returns None if the expression is not a sequence, or is `()`."""
    statement, node = sequence
    if isinstance(node, nodes.Seq) and node.steps:
        return Step(text, statement, node.steps[-1], sequence, len(node.steps) == 1, True)
    if isinstance(node, nodes.Hole) and (segments := statement.blocks[node.index].segments):
        return statement_step(text, segments[-1].statements[-1])
    return None


def insert_before(step: Step, code: str) -> list[Edit]:
    start = step.span[0]
    return keeping_chain(step, insertion(start, code + separator(step.text, start)))


def insert_after(step: Step, code: str) -> list[Edit]:
    """The step must not give a value. A comment at the end of its line stays with it."""
    text, end = step.text, step.span[1]
    rest = _REST_OF_LINE.match(text, end)
    if rest is None:
        return [insertion(end, " " + code)]
    following = next(tokens(text, end, len(text), False), ("", end, end))[1]
    return [insertion(rest.end(), "\n" + (_indent_before(text, following) or "") + code)]


def remove(step: Step, with_comment: bool = False) -> list[Edit]:
    """The step must not be the last."""
    text, (start, end) = step.text, step.span
    if with_comment:
        end += len(trailing_comment(step))
    gap = _LINE_BREAK_OR_BLANKS.match(text, end)
    assert gap is not None
    indent = _indent_before(text, start)
    if gap[1] is None:
        end = gap.end()
    elif indent is not None and not _opens_chain(step):
        start, end = start - len(indent), gap.end()
    elif indent is None:
        start -= text[start - 1] == " "
    return keeping_chain(step, Edit(start, end, ""))


def as_leading_step(step: Step, gap: str) -> str:
    """Its text and its comment, for a place where steps are `gap` apart and another follows."""
    start, end = step.span
    code = step.text[start:end]
    if not isinstance(step.node, (nodes.Let, nodes.Effect)):
        code = f"({code});" if is_open_ended(step.statement, step.node) else f"{code};"
    if gap != " " and (indent := _indent_before(step.text, start)) is not None:
        code = code.replace("\n" + indent, gap)
    comment = trailing_comment(step)
    return code + comment + "\n" * (comment != "" and gap == " ")


def ends_line(text: str, offset: int) -> bool:
    return _REST_OF_LINE.match(text, offset) is not None


def trailing_comment(step: Step) -> str:
    """The `//` comment that ends the step's line, with the blanks before it."""
    rest = _REST_OF_LINE.match(step.text, step.span[1])
    return rest[0] if rest and rest[1] else ""


def end_of_line(text: str, offset: int) -> int:
    """Skips the blanks and the comment at `offset`, if nothing else is left on the line."""
    rest = _REST_OF_LINE.match(text, offset)
    return rest.end() if rest else offset


def separator(text: str, offset: int) -> str:
    """What goes between steps that are laid out like the one at `offset`."""
    indent = _indent_before(text, offset)
    return " " if indent is None else "\n" + indent


def is_open_ended(statement: Statement, node: Node) -> bool:
    """Whether it ends in a bare `let` chain, which would swallow what is written after it."""
    return any(
        isinstance(inner, (nodes.Seq, nodes.Hole))
        and inner.last == node.last
        and not is_bracketed(statement, inner)
        for inner in node.descendants()
    )


def statement_step(text: str, statement: Statement) -> Step:
    assert statement.segment is not None and statement.segment.block is not None
    block = statement.segment.block
    sequence = None
    if (owner := block.owner) is not None:
        holes = (node for node in owner.shape.node.descendants() if isinstance(node, nodes.Hole))
        sequence = Site(owner, next(hole for hole in holes if owner.blocks[hole.index] is block))
    is_first = statement is block.segments[0].statements[0]
    is_last = statement is block.segments[-1].statements[-1]
    return Step(text, statement, statement.shape.node, sequence, is_first, is_last)


def _opens_chain(step: Step) -> bool:
    return step.is_first and step.sequence is not None and not is_bracketed(*step.sequence)


def keeping_chain(step: Step, edit: Edit) -> list[Edit]:
    """In `then let x = v in a; b`, only the leading `let` keeps `b` in the arm."""
    if step.sequence is None or not _opens_chain(step):
        return [edit]
    start, end = Placed(step.text, step.sequence.statement).span(step.sequence.part)
    return [Edit(start, edit.end, "(" + edit.text), insertion(end, ")")]


def _indent_before(text: str, offset: int) -> str | None:
    """Returns None if the offset is not the first thing on its line."""
    start = offset
    while start > 0 and text[start - 1] in " \t":
        start -= 1
    return text[start:offset] if start == 0 or text[start - 1] in "\r\n" else None
