"""Declarations, and the statements that write to bits."""

from __future__ import annotations

from collections.abc import Iterator

from openqasm3 import ast

from qls.formats.qasm import gadgets
from qls.formats.qasm.circuit import Assign, Call, Circuit, Operation, Wire
from qls.formats.qasm.conditions import bit_values
from qls.formats.qasm.numbers import constant, integer
from qls.formats.qasm.operands import operand, register
from qls.formats.qasm.refusals import Refusal
from qls.formats.qasm.scope import Kind, Register, Scope, quote
from qls.reporting.words import code, counted

MAX_WIRES = 100_000

Declaration = (
    ast.QubitDeclaration
    | ast.ClassicalDeclaration
    | ast.ConstantDeclaration
    | ast.IODeclaration
    | ast.AliasStatement
)


def declare(node: Declaration, scope: Scope, circuit: Circuit) -> Iterator[Operation]:
    if isinstance(node, ast.QubitDeclaration):
        name = node.qubit.name
        scope.declare(name, new_register("qubit", name, _size(node.size, scope), circuit))
        return
    if isinstance(node, ast.AliasStatement):
        if (aliased := register(node.value, scope)) is None:
            raise Refusal(f"{quote(node.value)} is not a register", "use `const` for a number")
        scope.declare(node.target.name, aliased)
        return
    name, type_ = node.identifier.name, node.type
    value = None if isinstance(node, ast.IODeclaration) else node.init_expression
    if isinstance(type_, ast.BitType | ast.BoolType) and not isinstance(
        node, ast.ConstantDeclaration
    ):
        size = _size(type_.size, scope) if isinstance(type_, ast.BitType) else None
        bits = new_register("bit", name, size, circuit)
        if value is not None:
            yield from store(value, bits, scope)
        elif scope.parent is not None:
            # It is bound once, at the top, but starts afresh each time round a loop.
            yield from (Assign(bit, False) for bit in bits.wires)
        scope.declare(name, bits)
    elif isinstance(value, ast.Expression):
        scope.declare(name, constant(type_, value, scope))
    else:
        problem = f"{code(name)} is a variable of the type {quote(type_)}, which is not supported"
        raise Refusal(problem, "only `bit` and `bool` can change; give anything else a fixed value")


def new_register(kind: Kind, name: str, size: int | None, circuit: Circuit) -> Register:
    declared = circuit.qubits if kind == "qubit" else circuit.bits
    if len(declared) + (size or 1) > MAX_WIRES:
        problem = f"{code(name)} takes the circuit past the limit of {counted(MAX_WIRES, kind)}"
        raise Refusal(problem, "use smaller registers")
    wires = (Wire(name),) if size is None else tuple(Wire(name, index) for index in range(size))
    declared += wires
    return Register(kind, wires, size is None)


def assign(node: ast.ClassicalAssignment, scope: Scope) -> Iterator[Operation]:
    target = register(node.lvalue, scope)
    if target is None or target.kind != "bit":
        problem = f"{quote(node)} changes something that is not a bit"
        raise Refusal(problem, "only `bit` and `bool` can change; count with a `for` loop")
    value = node.rvalue
    if node.op.name != "=":
        old: ast.Expression = (
            node.lvalue if isinstance(node.lvalue, ast.Identifier) else node.lvalue.name
        )
        for index in getattr(node.lvalue, "indices", []):
            old = ast.IndexExpression(old, index)
        value = ast.BinaryExpression(ast.BinaryOperator[node.op.name[:-1]], old, value)
    yield from store(value, target, scope)


def store(value: ast.QASMNode, target: Register | None, scope: Scope) -> Iterator[Operation]:
    """Puts a measurement or a value in `target`. A measurement may have none."""
    if isinstance(value, ast.Expression) and target is not None:
        yield from map(Assign, target.wires, bit_values(value, target, scope))
        return
    if not isinstance(value, ast.QuantumMeasurement):
        raise Refusal(f"{quote(value)} is not a measurement", "only `measure` gives a result")
    qubits = operand(value.qubit, scope, "qubit").wires
    if target is None:
        yield from (Call(gadgets.MEASURE_AND_FORGET, (qubit,)) for qubit in qubits)
        return
    if len(qubits) != len(target.wires):
        sizes = f"{counted(len(qubits), 'qubit')} into {counted(len(target.wires), 'bit')}"
        raise Refusal(f"{quote(value)} measures {sizes}", "give it one bit for each qubit")
    for qubit, bit in zip(qubits, target.wires, strict=True):
        yield Call(gadgets.MEASURE_INTO, (qubit,), (bit,))


def _size(node: ast.Expression | None, scope: Scope) -> int | None:
    if node is None:
        return None
    if (size := integer(node, scope)) < 1:
        raise Refusal(f"a register cannot have the size {quote(node)}", "it must be 1 or more")
    return size
