"""Walks the statements of a circuit and of the files that it includes."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from openqasm3 import ast

from qls.base.files import UnreadableError
from qls.base.limits import LimitError
from qls.formats.interface import ImportRefused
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
from qls.formats.qasm.gates import gadgets, quantinuum
from qls.formats.qasm.gates.calls import GateBody, gate_call, is_global_phase
from qls.formats.qasm.gates.library import CustomGate, Gates, Variant
from qls.formats.qasm.gates.rotations import Rotations
from qls.formats.qasm.operands import loop_values, operand
from qls.formats.qasm.reading.parser import OpaqueDeclaration, Origin, Reader
from qls.formats.qasm.reading.shortcuts import Shortcuts, is_repeatable
from qls.formats.qasm.reading.subroutines import Subroutines, last_statements
from qls.formats.qasm.reading.unsupported import declared_name, unsupported
from qls.formats.qasm.refusals import AlreadyRefused, Refusal, Refusals
from qls.formats.qasm.scope import GlobalScope, Register, Scope, quote
from qls.reporting.words import code

MAX_STEPS = 2_000_000
# A shortcut counts no steps, so it is kept only for a statement that gives little.
_MAX_SHORTCUT_STEPS = 16
STANDARD_INCLUDES = ("qelib1.inc", "stdgates.inc")
_ALLOWED_IN_GATES = (
    ast.QuantumGate
    | ast.QuantumPhase
    | ast.QuantumBarrier
    | ast.ForInLoop
    | ast.ConstantDeclaration
)


def translate(
    text: str, path: Path, rotations: Rotations | None, read_file: Callable[[Path], str]
) -> tuple[Circuit, list[Path]]:
    """The circuit, and the files that it includes. Raises `ImportRefused`."""
    try:
        return _translate(text, path, _Walker(rotations, read_file), version=3)
    except ImportRefused:
        # Qiskit reads version 2 without its first line too.
        if "OPENQASM" not in text and re.search(r"\bqreg\b", text):
            with suppress(ImportRefused):
                return _translate(text, path, _Walker(rotations, read_file), version=2)
        raise


def _translate(text: str, path: Path, walker: _Walker, version: int) -> tuple[Circuit, list[Path]]:
    try:
        walker.read(text, path, version)
    except _Fatal as error:
        walker.refusals.add(error.args[0])
    walker.refusals.raise_any()
    unused = (gate for gate in walker.gates.unused() if gate.origin.path == path)
    notes = [Note(f"The gate {code(gate.name)} is defined but never used.") for gate in unused]
    walker.circuit.body[:0] = notes
    return walker.circuit, walker.included


class _Fatal(Exception):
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


class _Walker:
    def __init__(self, rotations: Rotations | None, read_file: Callable[[Path], str]) -> None:
        self.circuit = Circuit()
        self.gates = Gates(self._gate_body, rotations)
        self._read_file = read_file
        self.refusals = Refusals()
        self.included: list[Path] = []
        self._globals = GlobalScope(
            lambda name: registers.new_register("qubit", name, None, self.circuit)
        )
        self._subroutines = Subroutines(self._globals, self._subroutine_body)
        self._open_files: list[str] = []
        self._steps = 0
        self._failures = 0

    def read(self, text: str, path: Path, version: int) -> None:
        self._open_files.append(os.path.realpath(path))
        reader, body = Reader(text, path, version), self.circuit.body
        shortcuts = Shortcuts(reader.text, self._globals)
        try:
            while not self.refusals.is_full:
                start = shortcuts.read(reader.offset, body) if reader.offset else 0
                if (parsed := reader.read(start)) is None:
                    break
                for node, origin in parsed:
                    steps, failures = self._steps, self._failures
                    body += (operations := self._top_level(node, origin))
                    is_short = self._steps - steps <= _MAX_SHORTCUT_STEPS
                    if not is_repeatable(node):
                        if not isinstance(node, ast.ClassicalAssignment | ast.ExpressionStatement):
                            shortcuts.forget()
                    elif is_short and self._failures == failures and len(parsed) == 1:
                        shortcuts.learn(start, reader.offset, node, operations)
        except Refusal as refusal:
            raise _Fatal(refusal) from None
        self._open_files.pop()

    def _top_level(self, node: ast.QASMNode, origin: Origin) -> list[Operation]:
        self._globals.version = origin.version
        try:
            return self._block([node], _Context(self._globals, origin, self.circuit))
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
                self._failures += 1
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
        self._steps += 1
        if self._steps > MAX_STEPS:
            problem = f"written out, the circuit passes the limit of {MAX_STEPS:,} steps"
            hint = "use fewer repetitions; one is enough to check the merges"
            raise _Fatal(Refusal(problem, hint, context.origin.place(node)))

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
                self._include(node, context)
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
        failures = self._failures
        for value in loop_values(node.set_declaration, context.scope):
            if self._failures > failures:
                return  # The other rounds would only say the same.
            self._count_step(node, context)
            inner = context.inner()
            number = constant(node.type, ast.IntegerLiteral(value), inner.scope)
            inner.scope.declare(node.identifier.name, number)
            yield from self._block(node.block, inner)

    def _gate_body(self, variant: Variant, qubits: tuple[Wire, ...]) -> list[Operation]:
        gate = variant.gate
        assert isinstance(gate, CustomGate) and gate.node is not None
        scope = Scope(gate.origin.version, self._globals, routine="gate")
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

    def _include(self, node: ast.Include, context: _Context) -> None:
        name = node.filename.replace("\\", "/")
        if name.rpartition("/")[2] in STANDARD_INCLUDES:
            return
        path = context.origin.path.parent / name
        try:
            text = self._read_file(path)
        except (UnreadableError, LimitError) as error:
            if path.name not in quantinuum.INCLUDES:
                hint = "the path of an `include` starts from the folder of the file that holds it"
                raise _Fatal(_placed(Refusal(error.message, hint), node, context)) from None
            text = None
        # The published file leaves its own gates opaque.
        if text is None or (
            path.name in quantinuum.INCLUDES and re.search(r"(?m)^opaque U1q", text)
        ):
            self.included += [path] if text else []
            self.read(quantinuum.definitions(path.name), path, version=2)
            return
        if os.path.realpath(path) in self._open_files:
            raise Refusal(f"{code(name)} includes itself", "remove this `include`")
        self.included.append(path)
        self.read(text, path, context.origin.version)


def _placed(refusal: Refusal, node: ast.QASMNode, context: _Context) -> Refusal:
    refusal.place = context.origin.place(node)
    return refusal
