"""The tree as the formatter sees it, where a long sequence is no different from a short one."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from qls.syntax import nodes
from qls.syntax.arms import par_of
from qls.syntax.nodes import Node
from qls.syntax.positions import Placed, Span
from qls.syntax.scanner import Scanner
from qls.syntax.tree import Block

_COMMENT_OR_BLANK_LINE = re.compile(r"/|(?:\n|\r(?!\n))[^\S\r\n]*[\r\n]")


class Part(NamedTuple):
    placed: Placed
    node: Node

    @property
    def span(self) -> Span:
        return self.placed.span(self.node)

    def child(self, node: Node) -> Part:
        return Part(self.placed, node)

    def is_sequence(self) -> bool:
        """`()` does not count as a sequence."""
        placed, node = self
        if isinstance(node, nodes.Hole):
            return bool(placed.statement.blocks[node.index].segments)
        return isinstance(node, nodes.Seq) and bool(node.steps)

    def steps(self) -> Iterator[tuple[Part, bool]]:
        """Pairs each step with whether it is the last. Any other expression is its own step."""
        placed, node = self
        if not self.is_sequence():
            return iter([(self, True)])
        if isinstance(node, nodes.Hole):
            block = placed.statement.blocks[node.index]
            return steps_of(placed.text, block, placed.offset + block.start)
        steps = node.children()
        return ((Part(placed, step), step is steps[-1]) for step in steps)

    def bare(self) -> Part:
        """Strips a final `;` and the brackets around a single expression.

        Brackets around a `par` or a lone `let` stay, since they end the names that it binds.
        """
        part = self
        while True:
            if isinstance(part.node, nodes.Effect):
                part = part.child(part.node.value)
            if not part.is_sequence():
                return part
            first, is_only = next(part.steps())
            if not is_only or isinstance(first.node, nodes.Let) or par_of(first.node) is not None:
                return part
            part = first


def steps_of(text: str, block: Block, offset: int) -> Iterator[tuple[Part, bool]]:
    for segment in block.segments:
        last = segment.statements[-1] if segment is block.segments[-1] else None
        for statement in segment.statements:
            yield Part(Placed(text, statement, offset), statement.shape.node), statement is last
            offset += statement.length


def token_start(part: Part, token: int) -> int:
    return part.placed.token_spans[token][0]


def keyword_token(function: Part, node: nodes.Function) -> int:
    """The token of `def`, or of the name where there is none."""
    shape = function.placed.statement.shape
    name = shape.word_tokens[node.name]
    return name - (shape.kinds[name - 1] == "DEF")


def first_kept(step: Part) -> int:
    """Finds where the step starts once needless brackets are gone."""
    if isinstance(step.node, nodes.Function) and not step.node.locations:
        return token_start(step, keyword_token(step, step.node))
    return step.bare().span[0]


def plain_start(step: Part) -> int | None:
    """Finds the step's start, if it is a whole statement whose shape alone decides its layout."""
    placed, node = step
    statement = placed.statement
    if statement.blocks or node is not statement.shape.node:
        return None
    end = placed.offset + statement.length
    scanner = Scanner(placed.text, placed.offset, end)
    scanner.advance()
    return None if _COMMENT_OR_BLANK_LINE.search(placed.text, scanner.start, end) else scanner.start


def is_simple(part: Part) -> bool:
    parts = [part.bare()]
    for one in parts:
        if one.is_sequence() or isinstance(one.node, (nodes.If, nodes.While, nodes.Par)):
            return False
        parts += (one.child(child).bare() for child in one.node.children())
    return True


def only_names_a_value(sequence: Part) -> bool:
    """Recognises `(let m = measure[Z](q) in m)`, the paper's form of a bare measurement."""
    steps = list(islice(sequence.steps(), 2))
    (binding, _), (result, is_last) = steps[0], steps[-1]
    return (
        is_last
        and isinstance(binding.node, nodes.Let)
        and isinstance(binding.node.value, (nodes.Measure, nodes.Init))
        and isinstance(result.bare().node, nodes.Variable)
    )
