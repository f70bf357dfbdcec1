"""One gate statement: its modifiers, its angles and the qubits it is broadcast over."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from openqasm3 import ast

from qls.formats.qasm.circuit import Call, Note, Operation, Wire, call_of
from qls.formats.qasm.classical.numbers import integer, real, require_one_reading
from qls.formats.qasm.gates import gadgets
from qls.formats.qasm.gates.angles import TOLERANCE, is_rounded, unrounded
from qls.formats.qasm.gates.library import Gates
from qls.formats.qasm.gates.variants import CustomGate, Variant, require_arity
from qls.formats.qasm.operands import broadcast, operand
from qls.formats.qasm.refusals import Refusal
from qls.formats.qasm.scope import Register, Scope, quote
from qls.reporting.words import code


def gate_call(
    node: ast.QuantumGate | ast.QuantumPhase, scope: Scope, gates: Gates, body: GateBody | None
) -> Iterator[Operation]:
    if isinstance(node, ast.QuantumGate) and is_global_phase(node.name, node.arguments, gates):
        node = ast.QuantumPhase(node.modifiers, node.arguments[0], node.qubits)
    operands = [operand(qubit, scope, "qubit") for qubit in node.qubits]
    on_zero, power = _modifiers(node, scope)
    if body is not None:
        operands[:0] = (Register("qubit", (control,), True) for control in body.controls)
        on_zero[:0] = [False] * len(body.controls)
        power = -power if body.is_inverse else power
    arguments = [node.argument] if isinstance(node, ast.QuantumPhase) else node.arguments
    angles = written = tuple(real(argument, scope) for argument in arguments)
    if gates.rotations is None:
        angles = tuple(
            unrounded(a) if _is_literal(b) else a for a, b in zip(written, arguments, strict=True)
        )
    controls = len(on_zero)
    gate: CustomGate | str
    if isinstance(node, ast.QuantumGate):
        if node.duration is not None:
            raise Refusal(f"{code(node.name.name)} is given a duration", "Q_LS has no timing")
        gate = gates.find(node.name.name, body and body.gate)
        require_arity(gate, len(angles), len(operands), controls)
    elif controls:
        # Under a control, a global phase is a phase gate on that control.
        gate, controls, operands = "p", controls - 1, operands[:controls]
    else:
        yield Note(f"{quote(node)} changes only the global phase.")
        return
    variant = Variant(gate, angles, controls, power < 0)
    callee = gates.callee(variant)
    for argument in arguments:
        require_one_reading(argument, scope)
    for angle, taken in zip(written, angles, strict=True):
        if gates.rotations is None and (is_rounded(angle) or abs(angle - taken) > TOLERANCE):
            yield Note(f"{angle!r} is taken to be a multiple of pi/4.")
    if power == 0:
        yield Note(f"{quote(node)} is the identity.")
    for qubits in broadcast(variant.name, operands):
        flips = [Call(gadgets.X, (q,)) for q, flip in zip(qubits, on_zero, strict=False) if flip]
        yield from flips
        yield from (call_of(callee, qubits) for _ in range(abs(power)))
        yield from flips


def is_global_phase(name: ast.Identifier, arguments: list[ast.Expression], gates: Gates) -> bool:
    """PennyLane writes `gphase` in OpenQASM 2, where it parses as any other name does."""
    return name.name == "gphase" and len(arguments) == 1 and not gates.is_defined("gphase")


def _is_literal(node: ast.Expression) -> bool:
    return isinstance(
        node.expression if isinstance(node, ast.UnaryExpression) else node, ast.FloatLiteral
    )


class GateBody(NamedTuple):
    """The custom gate being translated. Its modifiers pass to each gate inside."""

    gate: CustomGate
    controls: tuple[Wire, ...]
    is_inverse: bool


def _modifiers(node: ast.QuantumGate | ast.QuantumPhase, scope: Scope) -> tuple[list[bool], int]:
    """For each control, whether it acts on 0; and the power. Whole powers commute with controls."""
    on_zero: list[bool] = []
    power = 1
    for modifier in node.modifiers:
        kind, argument = modifier.modifier.name, modifier.argument
        if kind == "inv":
            power = -power
        elif kind == "pow":
            assert argument is not None
            if not (exponent := real(argument, scope)).is_integer():
                problem = f"{quote(node)} has a fractional power"
                raise Refusal(problem, "write the root as `s`, `t`, `sx` or a rotation")
            require_one_reading(argument, scope)
            power *= int(exponent)
        else:
            count = 1 if argument is None else integer(argument, scope)
            if not 0 < count <= len(node.qubits) - len(on_zero):
                problem = f"{quote(node)} has the wrong number of controls"
                raise Refusal(problem, "each control takes one qubit, before the gate's own")
            on_zero += [kind == "negctrl"] * count
    return on_zero, power
