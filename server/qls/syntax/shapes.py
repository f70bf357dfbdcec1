"""A shape is a statement with its names blanked out. Lark parses each shape once."""

from __future__ import annotations

from functools import lru_cache
from typing import Any, cast

from lark import Token

from qls.syntax import nodes
from qls.syntax.builder import Leaf
from qls.syntax.grammar import PARSER, WORD_KINDS
from qls.syntax.nodes import Node

_NESTING = (nodes.If, nodes.While, nodes.Seq, nodes.Deref, nodes.Assign, nodes.MkRef)


class Shape:
    def __init__(self, kinds: tuple[str, ...], node: Node) -> None:
        self.kinds = kinds
        self.node = node
        # The token that fills each slot.
        self.word_tokens = tuple(i for i, kind in enumerate(kinds) if kind in WORD_KINDS)
        self.callees = tuple(n.function for n in node.descendants() if isinstance(n, nodes.Call))
        self.depth = _depth(node)
        self.is_declaration = isinstance(node, (nodes.Function, nodes.ArchLine)) or (
            isinstance(node, nodes.Broken) and (node.defines is not None or kinds[0] == "ARCH")
        )


@lru_cache(maxsize=20_000)
def parse_shape(kinds: tuple[str, ...]) -> Shape:
    """The shape of one statement that the grammar accepts."""
    tokens = []
    slot = hole = 0
    for position, kind in enumerate(kinds):
        tokens.append(Token(kind, Leaf(position, hole if kind == "HOLE" else slot)))
        slot += kind in WORD_KINDS
        hole += kind == "HOLE"
    return Shape(kinds, cast(Node, PARSER.parse(cast(Any, tokens))))


class KnownShapes:
    """A trie from token kinds to shapes, for statements that end with their own last token.

    An LR parser reads such a statement the same way whatever follows it, so a path through the
    trie is as good as a parse.
    """

    _CAPACITY = 200_000

    def __init__(self) -> None:
        self.root: dict[str, Any] = {}
        self._size = 0

    def add(self, shape: Shape) -> None:
        if self._size > self._CAPACITY:
            self.root.clear()
            self._size = 0
        self._size += len(shape.kinds)
        branch = self.root
        for kind in shape.kinds[:-1]:
            branch = branch.setdefault(kind, {})
        branch[shape.kinds[-1]] = shape


KNOWN_SHAPES = KnownShapes()


def _depth(root: Node) -> int:
    deepest = 1
    pending = [(root, 0)]
    while pending:
        node, depth = pending.pop()
        depth += isinstance(node, _NESTING)
        deepest = max(deepest, depth)
        pending.extend((child, depth) for child in node.children())
    return deepest
