"""Walks the statements of a circuit and of the files that it includes."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from openqasm3 import ast

from qls.base.files import UnreadableError, read_source
from qls.base.limits import LimitError
from qls.formats.qasm import gadgets, registers
from qls.formats.qasm.circuit import Branch, Call, Circuit, Loop, Note, Operation, Wire
from qls.formats.qasm.conditions import condition
from qls.formats.qasm.gate_calls import GateBody, gate_call
from qls.formats.qasm.gates import CustomGate, Gates, Variant
from qls.formats.qasm.numbers import constant
from qls.formats.qasm.operands import loop_values, operand
from qls.formats.qasm.parser import OpaqueDeclaration, Origin, statements
from qls.formats.qasm.refusals import AlreadyRefused, Refusal, Refusals
from qls.formats.qasm.scope import GlobalScope, Register, Scope, quote
from qls.formats.qasm.unsupported import declared_name, unsupported
from qls.reporting.words import code

MAX_STEPS = 2_000_000
STANDARD_INCLUDES = ("qelib1.inc", "stdgates.inc")
_ALLOWED_IN_GATES = (
    ast.QuantumGate
    | ast.QuantumPhase
    | ast.QuantumBarrier
    | ast.ForInLoop
    | ast.ConstantDeclaration
)


def translate(text: str, path: Path) -> tuple[Circuit, list[Path]]:
    """The circuit, and the files that it includes. Raises `ImportRefused`."""
    walker = _Walker()
    try:
        walker.read(text, path, version=3)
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
    body: GateBody | None = None

    def inner(self) -> _Context:
        return self._replace(scope=self.scope.child())


class _Walker:
    def __init__(self) -> None:
        self.circuit = Circuit()
        self.gates = Gates(self._gate_body)
        self.refusals = Refusals()
        self.included: list[Path] = []
        self._globals = GlobalScope(
            lambda name: registers.new_register("qubit", name, None, self.circuit)
        )
        self._open_files: list[str] = []
        self._steps = 0
        self._failures = 0

    def read(self, text: str, path: Path, version: int) -> None:
        self._open_files.append(os.path.realpath(path))
        try:
            for node, origin in statements(text, path, version):
                self._globals.version = origin.version
                try:
                    self.circuit.body += self._block([node], _Context(self._globals, origin))
                except RecursionError:
                    problem = "this statement, or the gate that it uses, is nested too deeply"
                    raise Refusal(problem, "flatten it", origin.place(node)) from None
        except Refusal as refusal:
            raise _Fatal(refusal) from None
        self._open_files.pop()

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
        scope = context.scope
        for annotation in getattr(node, "annotations", ()):
            self.refusals.add(_placed(unsupported(annotation, scope), annotation, context))
        if context.body is not None and not isinstance(node, _ALLOWED_IN_GATES):
            raise Refusal(f"{quote(node)} cannot be part of a gate", "move it out of the gate")
        match node:
            case ast.QuantumGate() | ast.QuantumPhase():
                yield from gate_call(node, scope, self.gates, context.body)
            case ast.QuantumMeasurementStatement():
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
            case ast.WhileLoop():
                test = condition(node.while_condition, scope)
                yield Loop(test, self._block(node.block, context.inner()))
            case ast.ForInLoop():
                yield from self._unrolled(node, context)
            case ast.CompoundStatement():
                yield from self._block(node.statements, context.inner())
            case ast.ClassicalAssignment():
                yield from registers.assign(node, scope)
            case ast.QuantumGateDefinition() | OpaqueDeclaration():
                self.gates.define(node, context.origin)
            case ast.Include():
                self._include(node, context)
            case ast.IODeclaration(io_identifier=ast.IOKeyword.input):
                raise unsupported(node, scope)
            case _ if isinstance(node, registers.Declaration):
                yield from registers.declare(node, scope, self.circuit)
            case _:
                raise unsupported(node, scope)

    def _branch(self, node: ast.BranchingStatement, context: _Context) -> list[Operation]:
        test = condition(node.condition, context.scope)
        if isinstance(test, bool):
            # The other arm may well be meaningless, as `q[i + 1]` is at the end of a loop.
            return self._block(node.if_block if test else node.else_block, context.inner())
        then = self._block(node.if_block, context.inner())
        return [Branch(test, then, self._block(node.else_block, context.inner()))]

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
        scope = Scope(gate.origin.version, self._globals, is_gate=True)
        for parameter, angle in zip(gate.node.arguments, variant.angles, strict=True):
            scope.declare(parameter.name, angle)
        for qubit in qubits[variant.controls :]:
            scope.declare(qubit.register, Register("qubit", (qubit,), True))
        body = GateBody(gate, qubits[: variant.controls], variant.is_inverse)
        return self._block(gate.node.body, _Context(scope, gate.origin, body))

    def _include(self, node: ast.Include, context: _Context) -> None:
        name = node.filename.replace("\\", "/")
        if name.rpartition("/")[2] in STANDARD_INCLUDES:
            return
        path = context.origin.path.parent / name
        try:
            text = read_source(path).text
        except (UnreadableError, LimitError) as error:
            hint = "the path of an `include` starts from the folder of the file that holds it"
            raise _Fatal(_placed(Refusal(error.message, hint), node, context)) from None
        if os.path.realpath(path) in self._open_files:
            raise Refusal(f"{code(name)} includes itself", "remove this `include`")
        self.included.append(path)
        self.read(text, path, context.origin.version)


def _placed(refusal: Refusal, node: ast.QASMNode, context: _Context) -> Refusal:
    refusal.place = context.origin.place(node)
    return refusal
