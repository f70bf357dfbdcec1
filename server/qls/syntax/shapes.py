"""A shape is a statement with its names blanked out. Lark parses each shape once."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import compress, count
from typing import Any, cast

from lark import Token

from qls.syntax import nodes
from qls.syntax.builder import Leaf
from qls.syntax.grammar import BASIS_KINDS, PARSER, WORD_KINDS
from qls.syntax.nodes import Node

_RUN = re.compile(r"NAME(?: COMMA NAME)+|PAULI\w*(?: COMMA PAULI\w*)+|\S+")
# Compiled, freeing a chain of shortcuts recurses in C, which freeing a chain of dicts does not.
_MOST_SHORTCUTS = 100


class Shape:
    def __init__(self, kinds: tuple[str, ...], node: Node) -> None:
        self.kinds = kinds
        self.node = node
        # The token that fills each slot.
        self.word_tokens = tuple(compress(count(), map(WORD_KINDS.__contains__, kinds)))
        self.callees = tuple(n.function for n in node.descendants() if isinstance(n, nodes.Call))
        self.depth = max(1, *[depth for _, depth in nodes.with_depths(node)])
        self.is_function = isinstance(node, nodes.Function)
        self.is_declaration = isinstance(node, (nodes.Function, nodes.ArchLine, nodes.Import)) or (
            isinstance(node, nodes.Broken) and (node.defines is not None or kinds[0] == "ARCH")
        )


@lru_cache(maxsize=20_000)
def parse_shape(kinds: tuple[str, ...]) -> Shape:
    """The shape of one statement that the grammar accepts."""
    tokens = []
    position = slot = hole = 0
    # Lark gets a run of like items as one token, so a long list costs it no more than a short one.
    for run in _RUN.finditer(" ".join(kinds)):
        kind, items = kinds[position], 1 + run.group().count("COMMA ")
        tokens.append(Token(kind, Leaf(position, hole if kind == "HOLE" else slot, items)))
        position += 2 * items - 1
        slot += items * (kind in WORD_KINDS)
        hole += kind == "HOLE"
    return Shape(kinds, cast(Node, PARSER.parse(cast(Any, tokens))))


def continues_list(kinds: Sequence[str]) -> bool:
    """Whether these three tokens are two like items of a list, and the comma between them."""
    if len(kinds) != 3 or kinds[1] != "COMMA":
        return False
    return kinds[0] == kinds[2] == "NAME" or BASIS_KINDS.issuperset(kinds[::2])


class TrieNode:
    """It has a shape if a statement ends there."""

    __slots__ = ("_first", "_first_kind", "_next", "shape")

    def __init__(self) -> None:
        self.shape: Shape | None = None
        self.clear()

    def clear(self) -> None:
        self._next: dict[str, TrieNode] = {}
        # Most nodes lead one way, which then needs no lookup.
        self._first_kind = ""
        self._first: TrieNode | None = None

    def after(self, kind: str) -> TrieNode | None:
        return self._first if kind is self._first_kind else self._next.get(kind)

    def link(self, kind: str, following: TrieNode, depth: int) -> None:
        if not self._next and depth < _MOST_SHORTCUTS:
            self._first, self._first_kind = following, kind
        self._next[kind] = following


class KnownShapes:
    """A trie from token kinds to shapes, for statements that end with their own last token.

    An LR parser reads such a statement the same way whatever follows it, so a path through the
    trie is as good as a parse. The items of a list go round a loop, so one path serves lists of
    every length, and its shape is only an example of them.
    """

    _CAPACITY = 200_000

    def __init__(self) -> None:
        self.root = TrieNode()
        self._size = 0

    def add(self, shape: Shape) -> None:
        if self._size > self._CAPACITY:
            self.root.clear()
            self._size = 0
        kinds = shape.kinds
        path = [self.root]
        for position, kind in enumerate(kinds):
            following = path[-1].after(kind)
            if following is None:
                is_loop = continues_list(kinds[max(0, position - 2) : position + 1])
                following = path[-2] if is_loop else TrieNode()
                path[-1].link(kind, following, position)
                self._size += 1
            path.append(following)
        path[-1].shape = shape


KNOWN_SHAPES = KnownShapes()
