"""Lark's callbacks: one method for each rule of the grammar, giving its node."""

from __future__ import annotations

from typing import Any, NamedTuple, TypeVar

from lark import Token, Transformer

from qls.syntax import nodes
from qls.syntax.nodes import Node, Slot

N = TypeVar("N", bound=Node)
Parts = list[Any]


class Leaf(NamedTuple):
    """The value of a token: its place in the statement, and its slot or hole number.

    In a list, one token may stand for a run of several `items`.
    """

    position: int
    number: int
    items: int


class _Words(NamedTuple):
    slots: tuple[Slot, ...]
    first: int
    last: int


class NodeBuilder(Transformer[Token, Node]):
    """It runs as the parser reduces, so nothing recurses."""

    def arch_line(self, parts: Parts) -> Node:
        source = tuple(_slot(part) for part in parts if part.type in ("STRING", "INT"))
        return _over(parts, nodes.ArchLine(source, any(part.type == "WITH" for part in parts)))

    def function(self, parts: Parts) -> Node:
        header, name, _, parameters, _, *body = parts
        function = nodes.Function(_slot(name), header.slots, parameters, self.group(body))
        return _over(parts, function)

    def header(self, parts: Parts) -> _Words:
        return _Words(parts[0].slots if isinstance(parts[0], _Words) else (), *_extent(parts))

    def parameters(self, parts: Parts) -> tuple[nodes.Parameter, ...]:
        return tuple(parts[::2])

    def parameter(self, parts: Parts) -> Node:
        name, _, tokens = parts
        ref_count = next(index for index, token in enumerate(tokens) if token.type != "REF")
        base = tokens[ref_count]
        location = _slot(tokens[-2]) if base.type == "QBIT" else None
        parameter = nodes.Parameter(_slot(name), ref_count, _slot(base), location)
        return _over([name, tokens[-1]], parameter)

    def type(self, parts: Parts) -> Parts:
        return [parts[0], *parts[1]] if parts[0].type == "REF" else parts

    def seq(self, parts: Parts) -> Node:
        if len(parts) == 1 and isinstance(parts[0], nodes.Hole):
            return parts[0]
        return _over(parts, nodes.Seq(tuple(parts)))

    def let_chain(self, parts: Parts) -> Node:
        binding, rest = parts
        steps = rest.steps if isinstance(rest, nodes.Seq) else (rest,)
        return _over(parts, nodes.Seq((binding, *steps)))

    def group(self, parts: Parts) -> Node:
        return _over(parts, parts[1] if len(parts) == 3 else nodes.Seq(()))

    def hole(self, parts: Parts) -> Node:
        return _over(parts, nodes.Hole(_slot(parts[0])))

    def binding(self, parts: Parts) -> Node:
        return _over(parts, nodes.Let(_slot(parts[1]), parts[3]))

    def effect(self, parts: Parts) -> Node:
        return _over(parts, nodes.Effect(parts[0]))

    def init(self, parts: Parts) -> Node:
        return _over(parts, nodes.Init(_slot(parts[2]), parts[0].type == "MINIT"))

    def measure(self, parts: Parts) -> Node:
        via = parts[3].slots if len(parts) == 4 else None
        return _over(parts, nodes.Measure(parts[1].slots, parts[2].slots, via))

    def route(self, parts: Parts) -> Any:
        return parts[1]

    def names(self, parts: Parts) -> _Words:
        runs = [token.value for token in parts[1:-1:2]]
        slots = range(runs[0].number, runs[-1].number + runs[-1].items) if runs else ()
        return _Words(tuple(slots), *_extent(parts))

    bases = names

    def mkref(self, parts: Parts) -> Node:
        return _over(parts, nodes.MkRef(_bare(parts[1])))

    def conditional(self, parts: Parts) -> Node:
        condition, then, *rest = (part for part in parts if isinstance(part, Node))
        return _over(parts, nodes.If(_bare(condition), then, rest[0] if rest else None))

    def loop(self, parts: Parts) -> Node:
        return _over(parts, nodes.While(_bare(parts[1]), parts[-1]))

    def free(self, parts: Parts) -> Node:
        return _over(parts, nodes.Free(_slot(parts[len(parts) // 2])))

    def gate(self, parts: Parts) -> Node:
        return _over(parts, nodes.Gate(_slot(parts[0]), _slot(parts[2]), parts[0].type == "PAULI"))

    def call(self, parts: Parts) -> Node:
        locations = parts[1].slots if len(parts) == 3 else ()
        return _over(parts, nodes.Call(_slot(parts[0]), locations, parts[-1].slots))

    def assign(self, parts: Parts) -> Node:
        return _over(parts, nodes.Assign(_slot(parts[0]), parts[2]))

    def deref(self, parts: Parts) -> Node:
        return _over(parts, nodes.Deref(parts[1]))

    def variable(self, parts: Parts) -> Node:
        return _over(parts, nodes.Variable(_slot(parts[0])))

    def boolean(self, parts: Parts) -> Node:
        return _over(parts, nodes.Boolean(parts[0].type == "TRUE"))


def _slot(token: Token) -> Slot:
    leaf: Leaf = token.value
    return leaf.number


def _bare(node: Node) -> Node:
    """The expression itself, where the grammar allows a sequence and the text has just one."""
    if isinstance(node, nodes.Seq) and len(node.steps) == 1:
        return node if isinstance(node.steps[0], nodes.Effect) else node.steps[0]
    return node


def _extent(parts: Parts) -> tuple[int, int]:
    head, tail = parts[0], parts[-1]
    return (
        head.value.position if isinstance(head, Token) else head.first,
        tail.value.position if isinstance(tail, Token) else tail.last,
    )


def _over(parts: Parts, node: N) -> N:
    node.first, node.last = _extent(parts)
    return node
