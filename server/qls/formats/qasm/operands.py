"""The qubits and bits that a statement names."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from openqasm3 import ast

from qls.formats.qasm.circuit import Wire
from qls.formats.qasm.classical.numbers import integer
from qls.formats.qasm.refusals import Refusal
from qls.formats.qasm.scope import Kind, Register, Scope, quote
from qls.reporting.words import code, counted, listed


def operand(node: ast.QASMNode, scope: Scope, kind: Kind) -> Register:
    found = register(node, scope)
    if found is None or found.kind != kind:
        raise Refusal(f"{quote(node)} is not a {kind}", f"name a {kind} or a register of them")
    return found


def register(node: ast.QASMNode, scope: Scope) -> Register | None:
    """None if `node` is some other kind of expression."""
    match node:
        case ast.Identifier():
            found = scope.get(node.name)
            return found if isinstance(found, Register) else None
        case ast.IndexedIdentifier():
            return _indexed(node, register(node.name, scope), node.indices, scope)
        case ast.IndexExpression():
            return _indexed(node, register(node.collection, scope), [node.index], scope)
        case ast.Concatenation() if left := register(node.lhs, scope):
            right = operand(node.rhs, scope, left.kind)
            return Register(left.kind, left.wires + right.wires, False)
    return None


def broadcast(gate: str, operands: Sequence[Register]) -> Iterator[tuple[Wire, ...]]:
    """The qubits of each use: whole registers go in step, and single qubits are repeated."""
    sizes = sorted({len(one.wires) for one in operands if not one.is_single})
    if len(sizes) > 1:
        problem = f"{code(gate)} is given registers of {listed(list(map(str, sizes)))} qubits"
        raise Refusal(problem, "registers in one statement must have the same size")
    for index in range(sizes[0] if sizes else 1):
        qubits = tuple(one.wires[0 if one.is_single else index] for one in operands)
        if len(set(qubits)) < len(qubits):
            twice = next(qubit for qubit in qubits if qubits.count(qubit) > 1)
            problem = f"{code(gate)} is given {code(str(twice))} twice"
            raise Refusal(problem, "the qubits of one gate must differ")
        yield qubits


def loop_values(node: ast.QASMNode, scope: Scope) -> Sequence[int]:
    if isinstance(node, ast.DiscreteSet):
        return [integer(value, scope) for value in node.values]
    if isinstance(node, ast.RangeDefinition) and node.start and node.end:
        return _inclusive(integer(node.start, scope), integer(node.end, scope), _step(node, scope))
    hint = "loop over a range such as `[0:3]`, or a set such as `{0, 2}`"
    raise Refusal(f"a `for` loop over {quote(node)} is not supported", hint)


def _indexed(
    node: ast.QASMNode, whole: Register | None, indices: list[ast.IndexElement], scope: Scope
) -> Register | None:
    if whole is None:
        return None
    for index in indices:
        if whole.is_single or (isinstance(index, list) and len(index) != 1):
            problem = f"{quote(node)} has too many indices"
            raise Refusal(problem, f"a register takes one index, and a single {whole.kind} none")
        selector = index[0] if isinstance(index, list) else index
        wires = tuple(whole.wires[at] for at in _positions(node, whole, selector, scope))
        if not wires:
            raise Refusal(f"{quote(node)} is empty", "a range is `first:last` or `first:step:last`")
        whole = Register(whole.kind, wires, isinstance(selector, ast.Expression))
    return whole


def _positions(
    node: ast.QASMNode, whole: Register, selector: ast.QASMNode, scope: Scope
) -> Sequence[int]:
    size = len(whole.wires)

    def position(index: ast.Expression) -> int:
        at = integer(index, scope)
        if not -size <= at < size:
            problem = f"{quote(node)} is outside a register of {counted(size, whole.kind)}"
            raise Refusal(problem, "indices start at 0, and a range includes its end")
        return at % size

    if isinstance(selector, ast.DiscreteSet):
        return list(map(position, selector.values))
    if isinstance(selector, ast.RangeDefinition):
        step = _step(selector, scope)
        first, last = (0, size - 1) if step > 0 else (size - 1, 0)
        first = position(selector.start) if selector.start else first
        return _inclusive(first, position(selector.end) if selector.end else last, step)
    assert isinstance(selector, ast.Expression)
    return [position(selector)]


def _step(node: ast.RangeDefinition, scope: Scope) -> int:
    step = integer(node.step, scope) if node.step else 1
    if step == 0:
        raise Refusal(f"the range {quote(node)} has a step of 0", "a range is `first:step:last`")
    return step


def _inclusive(first: int, last: int, step: int) -> range:
    return range(first, last + (1 if step > 0 else -1), step)
