"""Finds the place where a tree passes the limit on nesting."""

from __future__ import annotations

from qls.base.limits import MAX_NESTING
from qls.base.text import Text
from qls.syntax import nodes
from qls.syntax.positions import Placed
from qls.syntax.tree import Block, Statement

TOO_DEEP = f"expressions are nested more than the limit of {MAX_NESTING:,} levels deep"


def first_too_deep(text: Text, block: Block) -> int:
    """The offset of the first expression that lies too deep. There must be one."""
    room = MAX_NESTING
    while True:
        segment = next(one for one in block.segments if one.depth > room)
        statement = next(one for one in segment.statements if _depth(one) > room)
        if statement.shape.depth > room:
            root = statement.shape.node
            node = next((node for node, depth in nodes.with_depths(root) if depth > room), root)
            return Placed(text, statement).span(node)[0]
        room -= statement.shape.depth
        block = next(one for one in statement.blocks if one.depth > room)


def _depth(statement: Statement) -> int:
    return statement.shape.depth + max((block.depth for block in statement.blocks), default=0)
