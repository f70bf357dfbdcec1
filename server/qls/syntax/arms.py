"""The arms of `par` blocks, which are steps of the sequence around the block too."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from qls.syntax.nodes import Effect, Let, Node, Par
from qls.syntax.shapes import Shape
from qls.syntax.tree import Block, Statement


def par_of(step: Node) -> Par | None:
    """The block that the step runs, if it is one. Every block is run by a step."""
    value = step.value if isinstance(step, (Effect, Let)) else step
    return value if isinstance(value, Par) else None


def is_par_body(block: Block) -> bool:
    owner = block.owner
    return owner is not None and any(owner.blocks[at] is block for at in _bodies(owner.shape))


@lru_cache(maxsize=1024)
def _bodies(shape: Shape) -> list[int]:
    """One shape may be a long chain of `else if`, and is asked about for each of its blocks."""
    return [node.body.index for node in shape.node.descendants() if isinstance(node, Par)]


def is_arm(statement: Statement) -> bool:
    block = statement.segment.block if statement.segment else None
    return block is not None and is_par_body(block)


def arms_in(statement: Statement, par: Par) -> list[Statement]:
    segments = statement.blocks[par.body.index].segments
    return [arm for one in segments for arm in one.statements if not arm.shape.is_declaration]


def in_a_row(statement: Statement, step: Node) -> Iterator[tuple[Statement, Node]]:
    """The arms that the step runs, through blocks within blocks, and then the step itself."""
    if not statement.blocks:
        yield statement, step
        return
    pending = [(statement, step, False)]
    while pending:
        statement, step, has_run_arms = pending.pop()
        par = None if has_run_arms else par_of(step)
        if par is None:
            yield statement, step
        else:
            pending.append((statement, step, True))
            pending += [(arm, arm.shape.node, False) for arm in reversed(arms_in(statement, par))]


def lets_of(statement: Statement, step: Node) -> list[tuple[Statement, Let]]:
    """What the step binds for the rest of its sequence, in order."""
    return [(owner, one) for owner, one in in_a_row(statement, step) if isinstance(one, Let)]
