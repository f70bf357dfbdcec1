"""A tree as one flat list, with nothing in it that two spellings of a program differ in."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache

from qls.syntax import nodes
from qls.syntax.arms import is_par_body
from qls.syntax.nodes import Node, Slot
from qls.syntax.parser import Syntax
from qls.syntax.positions import statements_of
from qls.syntax.shapes import Shape
from qls.syntax.tree import Block

# A label starts with `#`, as no word does, and says how many words and nodes belong to it.
Item = str | Slot | nodes.Hole


def outline(syntax: Syntax) -> list[str]:
    """Brackets around one expression leave no trace, nor does a `;` after the last."""
    found: list[str] = []
    stack = [_statements(syntax.root, found)]
    while stack:
        block = next(stack[-1], None)
        if block is None:
            stack.pop()
        else:
            steps = [statement.shape.node for statement in statements_of(block)]
            found += [f"#Arms {len(steps)}"] if is_par_body(block) else _sequence_label(steps)
            stack.append(_statements(block, found))
    return found


def _statements(block: Block, found: list[str]) -> Iterator[Block]:
    """Adds the statements to `found`, and pauses at each block that they hold."""
    for statement in statements_of(block):
        for item in _items(statement.shape):
            if isinstance(item, nodes.Hole):
                yield statement.blocks[item.index]
            else:
                found.append(item if isinstance(item, str) else statement.words[item])


@lru_cache(maxsize=4096)
def _items(shape: Shape) -> list[Item]:
    items: list[Item] = []
    for node in shape.node.descendants():
        if isinstance(node, nodes.Hole):
            items.append(node)
        elif isinstance(node, nodes.Seq):
            items += _sequence_label(node.steps)
        elif not isinstance(node, nodes.Effect):
            detail, slots = _contents(node)
            items += f"#{type(node).__name__} {detail} {len(slots)} {len(node.children())}", *slots
    return items


def _sequence_label(steps: Sequence[Node]) -> list[str]:
    return [] if len(steps) == 1 and not isinstance(steps[0], nodes.Let) else [f"#Seq {len(steps)}"]


def _contents(node: Node) -> tuple[object, tuple[Slot, ...]]:
    match node:
        case nodes.Let():
            return _annotated(node.annotation, node.name)
        case nodes.Assign() | nodes.Variable():
            return None, (node.name,)
        case nodes.Init():
            return node.is_magic, (node.location, *(() if node.basis is None else (node.basis,)))
        case nodes.Operation():
            return [operator.value for operator in node.operators], ()
        case nodes.Measure():
            counts = len(node.bases), len(node.qubits), node.via is None
            return counts, (*node.bases, *node.qubits, *(node.via or ()))
        case nodes.Free():
            return None, (node.qubit,)
        case nodes.Gate():
            return None, (node.gate, node.qubit)
        case nodes.Call():
            return len(node.locations), (node.function, *node.locations, *node.arguments)
        case nodes.Boolean():
            return node.is_true, ()
        case nodes.Parameter():
            return _annotated(node, node.name)
        case nodes.Function():
            return _annotated(node.result, node.name, *node.locations)
        case nodes.Import():
            return None, (node.source,)
        case nodes.ArchLine():
            return node.has_boundaries, node.source
    return None, ()


def _annotated(type: nodes.Annotation | None, *slots: Slot) -> tuple[object, tuple[Slot, ...]]:
    if type is None:
        return None, slots
    location = () if type.location is None else (type.location,)
    return (type.ref_count, len(slots)), (*slots, type.base, *location)
