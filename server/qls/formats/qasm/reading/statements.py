"""Turns statements into operations."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from openqasm3 import ast

from qls.formats.qasm.circuit import (
    Call,
    Choice,
    Circuit,
    Condition,
    Loop,
    Note,
    Operation,
    Wire,
    branch,
)
from qls.formats.qasm.classical import registers
from qls.formats.qasm.classical.conditions import condition
from qls.formats.qasm.classical.logic import any_of
from qls.formats.qasm.classical.numbers import constant
from qls.formats.qasm.gates import gadgets
from qls.formats.qasm.gates.calls import GateBody, gate_call, is_global_phase
from qls.formats.qasm.gates.library import Gates
from qls.formats.qasm.gates.rotations import Rotations
from qls.formats.qasm.gates.variants import CustomGate, Variant
from qls.formats.qasm.operands import loop_values, operand
from qls.formats.qasm.reading.parser import OpaqueDeclaration, Origin
from qls.formats.qasm.reading.subroutines import Subroutines, last_statements
from qls.formats.qasm.reading.unsupported import declared_name, unsupported
from qls.formats.qasm.refusals import AlreadyRefused, Refusal, Refusals
from qls.formats.qasm.scope import GlobalScope, Register, Scope, quote
from qls.reporting.words import code

MAX_STEPS = 2_000_000
_ALLOWED_IN_GATES = (
    ast.QuantumGate
    | ast.QuantumPhase
    | ast.QuantumBarrier
    | ast.ForInLoop
    | ast.ConstantDeclaration
)


class Fatal(Exception):
    """Holds a refusal after which there is no going on."""


class _Context(NamedTuple):
    scope: Scope
    origin: Origin
    circuit: Circuit  # where declarations go
    body: GateBody | None = None
    result: Register | None = None  # where a subroutine's `return` puts its value
    ends: Sequence[ast.QASMNode | None] = ()  # the statements that may be a `return`

    def inner(self) -> _Context:
        return self._replace(scope=self.scope.child())


class Walker:
    def __init__(
        self, rotations: Rotations | None, include: Callable[[ast.Include, Origin], None]
    ) -> None:
        self.circuit = Circuit()
        self.gates = Gates(self._gate_body, rotations)
        self._include = include
        self.refusals = Refusals()
        self.globals = GlobalScope(
            lambda name: registers.new_register("qubit", name, None, self.circuit)
        )
        self._subroutines = Subroutines(self.globals, self._subroutine_body)
        self.steps = 0
        self.failures = 0

    def top_level(self, node: ast.QASMNode, origin: Origin) -> list[Operation]:
        self.globals.version = origin.version
        try:
            return self._block([node], _Context(self.globals, origin, self.circuit))
        except RecursionError:
            problem = "this statement, or the gate that it uses, is nested too deeply"
            raise Refusal(problem, "flatten it", origin.place(node)) from None

    def _block(self, nodes: Sequence[ast.QASMNode], context: _Context) -> list[Operation]:
        operations: list[Operation] = []
        for node in nodes:
            try:
                self._count_step(node, context)
                for operation in self._statement(node, context):
                    self._count_step(node, context)
                    operations.append(operation)
            except (Refusal, AlreadyRefused) as error:
                self.failures += 1
                if isinstance(error, Refusal):
                    self._locate(error, node, context)
                if context.body is not None:
                    raise
                if isinstance(error, Refusal):
                    self.refusals.add(error)
                if name := declared_name(node):
                    context.scope.declare_refused(name)
        return operations

    def _locate(self, refusal: Refusal, node: ast.QASMNode, context: _Context) -> None:
        place = context.origin.place(node)
        if refusal.place is None:
            refusal.place = place
        elif context.body is None and isinstance(node, ast.QuantumGate):
            where = f"line {place.line}" if place.path == refusal.place.path else place
            refusal.context = f" (reached from {code(node.name.name)} at {where})"

    def _count_step(self, node: ast.QASMNode, context: _Context) -> None:
        self.steps += 1
        if self.steps > MAX_STEPS:
            problem = f"written out, the circuit passes the limit of {MAX_STEPS:,} steps"
            hint = "use fewer repetitions; one is enough to check the merges"
            raise Fatal(Refusal(problem, hint, context.origin.place(node)))

    def _statement(self, node: ast.QASMNode, context: _Context) -> Iterator[Operation]:
        scope, circuit = context.scope, context.circuit
        match node:
            case ast.ExpressionStatement(ast.FunctionCall(name, arguments)) if is_global_phase(
                name, arguments, self.gates
            ):
                node = ast.QuantumPhase([], arguments[0], [])
        for annotation in getattr(node, "annotations", ()):
            self.refusals.add(_placed(unsupported(annotation, scope), annotation, context))
        if context.body is not None and not isinstance(node, _ALLOWED_IN_GATES):
            raise Refusal(f"{quote(node)} cannot be part of a gate", "move it out of the gate")
        match node:
            case ast.QuantumGate() | ast.QuantumPhase():
                yield from gate_call(node, scope, self.gates, context.body)
            case ast.QuantumMeasurementStatement():
                if isinstance(node.target, ast.Identifier) and scope.is_unsized(node.target.name):
                    registers.target_of(node.target, node.measure, scope, circuit)
                target = operand(node.target, scope, "bit") if node.target else None
                yield from registers.store(node.measure, target, scope)
            case ast.QuantumReset():
                qubits = operand(node.qubits, scope, "qubit").wires
                yield from (Call(gadgets.RESET, (qubit,)) for qubit in qubits)
            case ast.QuantumBarrier():
                for qubit in node.qubits:
                    operand(qubit, scope, "qubit")
                yield Note("barrier")
            case ast.BranchingStatement():
                yield from self._branch(node, context)
            case ast.SwitchStatement():
                yield from self._switch(node, context)
            case ast.WhileLoop():
                first, test, inner = self._subroutines.hoist(node.while_condition, scope, circuit)
                yield from first
                yield Loop(condition(test, inner), self._block(node.block, context.inner()) + first)
            case ast.ForInLoop():
                yield from self._unrolled(node, context)
            case ast.CompoundStatement():
                yield from self._block(node.statements, context.inner())
            case ast.ClassicalAssignment():
                yield from self._assign(node.lvalue, registers.assigned_value(node), context)
            case ast.SubroutineDefinition():
                self._subroutines.define(node, context.origin)
            case ast.ExpressionStatement(ast.FunctionCall() as call) if self._subroutines.is_call(
                call
            ):
                yield self._subroutines.call(call, scope, circuit)
            case ast.ReturnStatement(value) if any(node is end for end in context.ends):
                if isinstance(value, ast.Expression):
                    first, value, scope = self._subroutines.hoist(value, scope, circuit)
                    yield from first
                if value is not None:
                    yield from registers.store(value, context.result, scope)
            case ast.ClassicalDeclaration(init_expression=ast.Expression() as value) if (
                self._subroutines.has_call(value)
            ):
                yield from registers.declare(replace(node, init_expression=None), scope, circuit)
                yield from self._assign(node.identifier, value, context)
            case ast.QuantumGateDefinition() | OpaqueDeclaration():
                self.gates.define(node, context.origin)
            case ast.Include():
                self._include(node, context.origin)
            case ast.IODeclaration(io_identifier=ast.IOKeyword.input):
                raise unsupported(node, scope)
            case _ if isinstance(node, registers.Declaration):
                yield from registers.declare(node, scope, circuit)
            case _:
                raise unsupported(node, scope)

    def _assign(
        self, name: ast.QASMNode, value: ast.Expression, context: _Context
    ) -> Iterator[Operation]:
        scope, circuit = context.scope, context.circuit
        is_new = isinstance(name, ast.Identifier) and scope.is_unsized(name.name)
        target = None if is_new else registers.target_of(name, value, scope, circuit)
        first, value, inner = self._subroutines.hoist(value, scope, circuit, target)
        yield from first
        yield from registers.store(
            value, target or registers.target_of(name, value, inner, circuit), inner
        )

    def _branch(self, node: ast.BranchingStatement, context: _Context) -> list[Operation]:
        first, value, scope = self._subroutines.hoist(
            node.condition, context.scope, context.circuit
        )
        test = condition(value, scope)
        if isinstance(test, bool):
            # The other arm may well be meaningless, as `q[i + 1]` is at the end of a loop.
            return first + self._block(node.if_block if test else node.else_block, context.inner())
        then, otherwise = (
            self._block(arm, context.inner()) for arm in (node.if_block, node.else_block)
        )
        if isinstance(test, Choice) and (test.then, test.otherwise) == (False, True):
            test, then, otherwise = test.test, otherwise, then
        return [*first, branch([(test, then)], otherwise)]

    def _switch(self, node: ast.SwitchStatement, context: _Context) -> list[Operation]:
        first, value, scope = self._subroutines.hoist(node.target, context.scope, context.circuit)
        arms: list[tuple[Condition, list[Operation]]] = []
        default = node.default
        for labels, block in node.cases:
            equals = (ast.BinaryExpression(ast.BinaryOperator["=="], value, one) for one in labels)
            test = any_of([condition(one, scope) for one in equals])
            if test is True:
                default = block
                break
            if test is not False:
                arms.append((test, self._block(block.statements, context.inner())))
        otherwise = self._block(default.statements, context.inner()) if default else []
        return first + ([branch(arms, otherwise)] if arms else otherwise)

    def _unrolled(self, node: ast.ForInLoop, context: _Context) -> Iterator[Operation]:
        failures = self.failures
        for value in loop_values(node.set_declaration, context.scope):
            if self.failures > failures:
                return  # The other rounds would only say the same.
            self._count_step(node, context)
            inner = context.inner()
            number = constant(node.type, ast.IntegerLiteral(value), inner.scope)
            inner.scope.declare(node.identifier.name, number)
            yield from self._block(node.block, inner)

    def _gate_body(self, variant: Variant, qubits: tuple[Wire, ...]) -> list[Operation]:
        gate = variant.gate
        assert isinstance(gate, CustomGate) and gate.node is not None
        scope = Scope(gate.origin.version, self.globals, routine="gate")
        for parameter, angle in zip(gate.node.arguments, variant.angles, strict=True):
            scope.declare(parameter.name, angle)
        for qubit in qubits[variant.controls :]:
            scope.declare(qubit.register, Register("qubit", (qubit,), True))
        body = GateBody(gate, qubits[: variant.controls], variant.is_inverse)
        return self._block(gate.node.body, _Context(scope, gate.origin, self.circuit, body))

    def _subroutine_body(
        self,
        nodes: Sequence[ast.QASMNode],
        scope: Scope,
        origin: Origin,
        circuit: Circuit,
        result: Register | None,
    ) -> list[Operation]:
        context = _Context(scope, origin, circuit, result=result, ends=last_statements(nodes))
        return self._block(nodes, context)


def _placed(refusal: Refusal, node: ast.QASMNode, context: _Context) -> Refusal:
    refusal.place = context.origin.place(node)
    return refusal
