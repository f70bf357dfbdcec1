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
    """Lark calls each method as it reduces a rule, so building a deep tree needs no recursion."""

    def arch_line(self, parts: Parts) -> Node:
        source = tuple(_slot(part) for part in parts if part.type in ("STRING", "INT"))
        return _over(parts, nodes.ArchLine(source, any(part.type == "WITH" for part in parts)))

    def import_line(self, parts: Parts) -> Node:
        return _over(parts, nodes.Import(_slot(parts[1])))

    def function(self, parts: Parts) -> Node:
        header, name, _, parameters, _, *rest = parts
        result, body = rest[1] if rest[0].type == "ARROW" else None, self.group(rest[-3:])
        return _over(parts, nodes.Function(_slot(name), header.slots, parameters, result, body))

    def header(self, parts: Parts) -> _Words:
        return _Words(parts[0].slots if isinstance(parts[0], _Words) else (), *_extent(parts))

    def parameters(self, parts: Parts) -> tuple[nodes.Parameter, ...]:
        return tuple(parts[::2])

    def parameter(self, parts: Parts) -> Node:
        name, _, annotation = parts
        return _over(parts, nodes.Parameter(_slot(name), annotation))

    def type(self, parts: Parts) -> Node:
        if parts[0].type == "REF":
            inner = parts[1]
            return _over(parts, nodes.Annotation(inner.ref_count + 1, inner.base, inner.location))
        location = _slot(parts[2]) if parts[0].type == "QBIT" else None
        return _over(parts, nodes.Annotation(0, _slot(parts[0]), location))

    def seq(self, parts: Parts) -> Node:
        if len(parts) == 1 and isinstance(parts[0], nodes.Hole):
            return parts[0]
        return _over(parts, nodes.Seq(tuple(parts)))

    def let_chain(self, parts: Parts) -> Node:
        if len(parts) == 1:
            return self.seq(parts)
        binding, rest = parts
        steps = rest.steps if isinstance(rest, nodes.Seq) else (rest,)
        return _over(parts, nodes.Seq((binding, *steps)))

    def group(self, parts: Parts) -> Node:
        _, *inside, _ = parts
        return _over(parts, inside[0] if inside else nodes.Seq(()))

    def par(self, parts: Parts) -> Node:
        return _over(parts, nodes.Par(_over(parts[1:], parts[2])))

    def hole(self, parts: Parts) -> Node:
        return _over(parts, nodes.Hole(_slot(parts[0])))

    def binding(self, parts: Parts) -> Node:
        _, name, *typed, _, value, _ = parts
        if isinstance(value, nodes.Init):
            value.binder = _slot(name)
        return _over(parts, nodes.Let(_slot(name), value, typed[1] if typed else None))

    def effect(self, parts: Parts) -> Node:
        return _over(parts, nodes.Effect(parts[0]))

    def init(self, parts: Parts) -> Node:
        keyword, *listed, _, location, _ = parts
        basis = _slot(listed[1]) if listed else None
        return _over(parts, nodes.Init(_slot(location), keyword.type == "MINIT", basis))

    def measure(self, parts: Parts) -> Node:
        _, bases, qubits, *route = parts
        via = route[0].slots if route else None
        return _over(parts, nodes.Measure(bases.slots, qubits.slots, via))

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
        condition, then, *rest = (_scoped(part) for part in parts if isinstance(part, Node))
        return _over(parts, nodes.If(_bare(condition), then, rest[0] if rest else None))

    def loop(self, parts: Parts) -> Node:
        return _over(parts, nodes.While(_bare(parts[1]), _scoped(parts[-1])))

    def free(self, parts: Parts) -> Node:
        return _over(parts, nodes.Free(_slot(parts[len(parts) // 2])))

    def gate(self, parts: Parts) -> Node:
        gate, _, qubit, _ = parts
        return _over(parts, nodes.Gate(_slot(gate), _slot(qubit), gate.type == "PAULI"))

    def call(self, parts: Parts) -> Node:
        name, *listed, arguments = parts
        locations = listed[0].slots if listed else ()
        return _over(parts, nodes.Call(_slot(name), locations, arguments.slots))

    def assign(self, parts: Parts) -> Node:
        name, _, value = parts
        return _over(parts, nodes.Assign(_slot(name), _scoped(value)))

    def deref(self, parts: Parts) -> Node:
        return _over(parts, nodes.Deref(_scoped(parts[1])))

    def negation(self, parts: Parts) -> Node:
        return _over(parts, nodes.Not(_scoped(parts[1])))

    def operation(self, parts: Parts) -> Node:
        operators = tuple(nodes.Operator[token.type] for token in parts[1::2])
        return _over(parts, nodes.Operation(tuple(map(_scoped, parts[::2])), operators))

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
        return node if isinstance(node.steps[0], (nodes.Effect, nodes.Let)) else node.steps[0]
    return node


def _scoped(node: Node) -> Node:
    """A block that is no step has no sequence around it for its names, so it gets one."""
    return _over([node], nodes.Seq((node,))) if isinstance(node, nodes.Par) else node


def _extent(parts: Parts) -> tuple[int, int]:
    head, tail = parts[0], parts[-1]
    return (
        head.value.position if isinstance(head, Token) else head.first,
        tail.value.position if isinstance(tail, Token) else tail.last,
    )


def _over(parts: Parts, node: N) -> N:
    node.first, node.last = _extent(parts)
    return node
