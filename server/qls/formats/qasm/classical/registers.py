"""Declarations, and the statements that write to bits."""

from __future__ import annotations

from collections.abc import Iterator

from openqasm3 import ast

from qls.formats.qasm.circuit import Assign, Call, Circuit, Operation, Wire, bits_read
from qls.formats.qasm.classical.conditions import INT_WIDTH, bit_values, reads_bits, word
from qls.formats.qasm.classical.numbers import constant, integer
from qls.formats.qasm.gates import gadgets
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
        scope.declare(name, new_register("qubit", name, size_of(node.size, scope), circuit))
        return
    if isinstance(node, ast.AliasStatement):
        if (aliased := register(node.value, scope)) is None:
            raise Refusal(f"{quote(node.value)} is not a register", "use `const` for a number")
        scope.declare(node.target.name, aliased)
        return
    name, type_ = node.identifier.name, node.type
    value = None if isinstance(node, ast.IODeclaration) else node.init_expression
    is_constant = isinstance(node, ast.ConstantDeclaration) or (
        not isinstance(type_, ast.BitType | ast.BoolType)
        and isinstance(value, ast.Expression)
        and not reads_bits(value, scope)
    )
    if is_constant:
        assert isinstance(value, ast.Expression)
        scope.declare(name, constant(type_, value, scope))
    elif isinstance(type_, ast.IntType | ast.UintType) and type_.size is None:
        scope.declare_unsized(name, isinstance(type_, ast.IntType))
        if value is not None:
            yield from store(value, target_of(ast.Identifier(name), value, scope, circuit), scope)
    else:
        bits = typed_register(name, type_, scope, circuit)
        if value is not None:
            yield from store(value, bits, scope)
        elif scope is not scope.outermost_of_routine():
            # It is bound once, at the top, but starts afresh each time round a loop.
            yield from (Assign(bit, False) for bit in bits.wires)
        scope.declare(name, bits)


def typed_register(name: str, type_: ast.ClassicalType, scope: Scope, circuit: Circuit) -> Register:
    """New bits, for a value that can change."""
    match type_:
        case ast.BoolType():
            return new_register("bit", name, None, circuit)
        case ast.BitType():
            return new_register("bit", name, size_of(type_.size, scope), circuit)
        case ast.IntType() | ast.UintType() if size := size_of(type_.size, scope):
            bits = new_register("bit", name, size, circuit)
            return bits._replace(is_signed=isinstance(type_, ast.IntType))
    problem = f"{code(name)} is a variable of the type {quote(type_)}, which is not supported"
    raise Refusal(problem, "use `bit`, `bool`, `int[n]` or `uint[n]`, or give it a fixed value")


def new_register(kind: Kind, name: str, size: int | None, circuit: Circuit) -> Register:
    declared = circuit.qubits if kind == "qubit" else circuit.bits
    if len(declared) + (1 if size is None else size) > MAX_WIRES:
        problem = f"{code(name)} takes the circuit past the limit of {counted(MAX_WIRES, kind)}"
        raise Refusal(problem, "use smaller registers")
    wires = (Wire(name),) if size is None else tuple(Wire(name, index) for index in range(size))
    declared += wires
    return Register(kind, wires, size is None)


def target_of(name: ast.QASMNode, value: ast.QASMNode, scope: Scope, circuit: Circuit) -> Register:
    """The bits that are assigned to. A plain `int` gets as many as its first value needs."""
    if isinstance(name, ast.Identifier) and scope.is_unsized(name.name):
        home, is_signed = scope.take_unsized(name.name)
        home.declare_refused(name.name)  # It stays so if the value is refused.
        if isinstance(value, ast.QuantumMeasurement):
            width = len(operand(value.qubit, scope, "qubit").wires)
        else:
            assert isinstance(value, ast.Expression)
            first = word(value, scope).widened(INT_WIDTH)
            width = 1 + max((at for at, bit in enumerate(first) if bit is not False), default=0)
        bits = new_register("bit", name.name, width, circuit)
        padding = 0 if width == INT_WIDTH else max(INT_WIDTH - width, 1)
        home.declare(name.name, bits._replace(is_signed=is_signed, padding=padding))
    target = register(name, scope)
    if target is None or target.kind != "bit":
        problem = f"{quote(name)} is a qubit or has a fixed value, so it cannot change"
        raise Refusal(
            problem, "declare a number that changes as `uint[8] n;`, and then assign to it"
        )
    return target


def assigned_value(node: ast.ClassicalAssignment) -> ast.Expression:
    """`c ^ d` for `c ^= d`."""
    if node.op.name == "=":
        return node.rvalue
    old: ast.Expression = (
        node.lvalue if isinstance(node.lvalue, ast.Identifier) else node.lvalue.name
    )
    for index in getattr(node.lvalue, "indices", []):
        old = ast.IndexExpression(old, index)
    return ast.BinaryExpression(ast.BinaryOperator[node.op.name[:-1]], old, node.rvalue)


def store(value: ast.QASMNode, target: Register | None, scope: Scope) -> Iterator[Operation]:
    """Puts a measurement or a value in `target`. A measurement may have none."""
    if isinstance(value, ast.Expression) and target is not None:
        yield from _in_order(
            list(map(Assign, target.wires, bit_values(value, target, scope))), value
        )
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


def size_of(node: ast.Expression | None, scope: Scope) -> int | None:
    if node is None:
        return None
    if (size := integer(node, scope)) < 0:
        raise Refusal(f"a register cannot have the size {quote(node)}", "it must be 0 or more")
    return size


def _in_order(assignments: list[Assign], value: ast.Expression) -> list[Assign]:
    """Bits are assigned one by one, and none may be read once it has changed."""
    changes = [one for one in assignments if one.value is not one.bit]
    for order in changes, changes[::-1]:
        changed = set[Wire]()
        for bit, new in order:
            if not changed.isdisjoint(bits_read(new)):
                break
            changed.add(bit)
        else:
            return order
    problem = f"{quote(value)} overlaps the bits it is assigned to"
    raise Refusal(problem, "copy it to another register first")
