"""The tree as the formatter sees it, where a long sequence is no different from a short one."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from qls.syntax import nodes
from qls.syntax.nodes import Node
from qls.syntax.positions import Placed, Span
from qls.syntax.tree import Block


class Part(NamedTuple):
    placed: Placed
    node: Node

    @property
    def span(self) -> Span:
        return self.placed.span(self.node)

    def child(self, node: Node) -> Part:
        return Part(self.placed, node)

    def is_sequence(self) -> bool:
        """`()` is not."""
        placed, node = self
        if isinstance(node, nodes.Hole):
            return bool(placed.statement.blocks[node.index].segments)
        return isinstance(node, nodes.Seq) and bool(node.steps)

    def steps(self) -> Iterator[tuple[Part, bool]]:
        """Each with whether it is the last. An expression that is no sequence is its only step."""
        placed, node = self
        if not self.is_sequence():
            return iter([(self, True)])
        if isinstance(node, nodes.Hole):
            block = placed.statement.blocks[node.index]
            return steps_of(placed.text, block, placed.offset + block.start)
        steps = node.children()
        return ((Part(placed, step), step is steps[-1]) for step in steps)

    def bare(self) -> Part:
        """Without a final `;`, and without the brackets around a single expression."""
        part = self
        while True:
            if isinstance(part.node, nodes.Effect):
                part = part.child(part.node.value)
            if not part.is_sequence():
                return part
            first, is_only = next(part.steps())
            if not is_only:
                return part
            part = first


def steps_of(text: str, block: Block, offset: int) -> Iterator[tuple[Part, bool]]:
    for segment in block.segments:
        last = segment.statements[-1] if segment is block.segments[-1] else None
        for statement in segment.statements:
            yield Part(Placed(text, statement, offset), statement.shape.node), statement is last
            offset += statement.length
