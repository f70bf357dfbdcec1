"""Turns each use of a gate into calls, with one function for each set of angles and modifiers."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from openqasm3 import ast

from qls.base.files import printable
from qls.formats.qasm import standard_gates as standard
from qls.formats.qasm.angles import InexactAngle, angle_text, angle_word, is_multiple
from qls.formats.qasm.circuit import Call, Function, Gadget, Operation, Wire, calls
from qls.formats.qasm.parser import OpaqueDeclaration, Origin
from qls.formats.qasm.refusals import Refusal
from qls.formats.qasm.scope import unknown
from qls.reporting.words import closest, code, counted

_SYNTHESIS_HINT = (
    "Q_LS has Clifford+T gates only; approximate the rotation first, "
    "with gridsynth or Qiskit's Clifford+T transpiler"
)
_CONTROL_HINT = "decompose it into `ccx`, `cx` and gates on one qubit, with ancillas if need be"


class Gates:
    """`translate` gives the body of a custom gate, on the controls and then the gate's qubits."""

    def __init__(self, translate: Callable[[Variant, tuple[Wire, ...]], list[Operation]]) -> None:
        self._translate = translate
        self._custom: dict[str, CustomGate] = {}
        self._functions: dict[Variant, Function] = {}

    def define(self, node: ast.QuantumGateDefinition | OpaqueDeclaration, origin: Origin) -> None:
        definition = None if isinstance(node, OpaqueDeclaration) else node
        name, place = node.name.name, origin.place(node)
        if name in self._custom:
            raise Refusal(f"the gate {code(name)} is defined twice", "rename one of them")
        where = f"line {place.line} of {printable(place.path.name, 100)}"
        self._custom[name] = CustomGate(name, definition, origin, where, len(self._custom))

    def find(self, name: str, inside: CustomGate | None) -> CustomGate | str:
        """A definition hides the standard gate of its name, but only from there on."""
        custom = self._custom.get(name)
        if custom is not None and (inside is None or custom.number < inside.number):
            if custom.node is None:
                problem = f"{code(name)} is opaque, so what it does is not known"
                raise Refusal(problem, "give it a body with `gate`")
            return custom
        if name in standard.NEED_ANCILLAS:
            raise Refusal(f"{code(name)} is not supported", _CONTROL_HINT)
        if name in standard.ALIASES or name in standard.STANDARD_GATES:
            return name
        likely = None if custom else closest(name, [*self._custom, *standard.STANDARD_GATES])
        raise unknown(f"the gate {code(name)}", likely, "define it with `gate` before its use")

    def callee(self, variant: Variant) -> Gadget | Function:
        if isinstance(variant.gate, CustomGate):
            return self._function(variant)
        try:
            return self._standard(_without_controls(variant))
        except InexactAngle as error:
            raise _inexact(variant, error.angle) from None

    def unused(self) -> Iterator[CustomGate]:
        used = {variant.gate for variant in self._functions}
        return (gate for gate in self._custom.values() if gate not in used)

    def _standard(self, variant: Variant) -> Gadget | Function:
        assert isinstance(variant.gate, str)
        if variant.is_inverse and variant.gate in standard.INVERSES:
            return self._standard(Variant(standard.INVERSES[variant.gate]))
        return standard.GADGETS.get(variant.gate) or self._function(variant)

    def _function(self, variant: Variant) -> Function:
        if variant not in self._functions:
            gate, about = variant.gate, f"`{variant}`"
            if isinstance(gate, CustomGate):
                assert gate.node is not None
                names = [f"control{n + 1}" for n in range(variant.controls)]
                qubits = tuple(map(Wire, names + [qubit.name for qubit in gate.node.qubits]))
                body = self._translate(variant, qubits)
                about += f", defined on {gate.where}."
            else:
                qubits = tuple(map(Wire, "abcd"[: _standard_gate(gate).qubit_count]))
                body = list(self._standard_body(gate, variant, qubits))
                about = f"The standard gate {about}."
            body = body[::-1] if variant.is_inverse else body
            needs_spare = any(call.callee.needs_spare for call in calls(body))
            self._functions[variant] = Function(variant.word, about, qubits, body, needs_spare)
        return self._functions[variant]

    def _standard_body(
        self, name: str, variant: Variant, qubits: tuple[Wire, ...]
    ) -> Iterator[Call]:
        for step in filter(str.strip, _standard_gate(name).steps(*variant.angles).split(";")):
            gate, *letters = step.split()
            callee = self._standard(Variant(gate, is_inverse=variant.is_inverse))
            yield Call(callee, tuple(qubits["abcd".index(letter)] for letter in letters))


@dataclass(frozen=True, eq=False)
class CustomGate:
    name: str
    node: ast.QuantumGateDefinition | None  # None for an opaque gate
    origin: Origin
    where: str
    number: int


class Variant(NamedTuple):
    gate: CustomGate | str
    angles: tuple[float, ...] = ()
    controls: int = 0
    is_inverse: bool = False

    @property
    def name(self) -> str:
        return self.gate if isinstance(self.gate, str) else self.gate.name

    @property
    def word(self) -> str:
        controls = {0: [], 1: ["ctrl"]}.get(self.controls, [f"ctrl{self.controls}"])
        inverse = ["inv"] * self.is_inverse
        return "_".join([*controls, *inverse, self.name, *map(angle_word, self.angles)])

    def __str__(self) -> str:
        controls = {0: "", 1: "ctrl @ "}.get(self.controls, f"ctrl({self.controls}) @ ")
        angles = f"({', '.join(map(angle_text, self.angles))})" if self.angles else ""
        return f"{controls}{'inv @ ' * self.is_inverse}{self.name}{angles}"


def require_arity(gate: CustomGate | str, angles: int, qubits: int, controls: int) -> None:
    if isinstance(gate, str):
        name, (angle_count, qubit_count, _) = gate, _standard_gate(gate)
    else:
        assert gate.node is not None
        name, angle_count, qubit_count = gate.name, len(gate.node.arguments), len(gate.node.qubits)
    for given, wanted, noun in (
        (angles, angle_count, "angle"),
        (qubits, qubit_count + controls, "qubit"),
    ):
        if given != wanted:
            problem = f"{code(name)} takes {counted(wanted, noun)} here, not {given}"
            raise Refusal(problem, "write a gate as `name(angle, ...) qubit, ...;`")


def _standard_gate(name: str) -> standard.StandardGate:
    return standard.STANDARD_GATES[standard.ALIASES.get(name, name)]


def _without_controls(variant: Variant) -> Variant:
    name = "cx" if variant.name == "CX" else variant.name
    for _ in range(variant.controls):
        name = standard.CONTROLLED.get(standard.ALIASES.get(name, name), "")
        if not name:
            raise Refusal(f"{code(str(variant))} is not supported", _CONTROL_HINT)
    return Variant(name, variant.angles, 0, variant.is_inverse)


def _inexact(variant: Variant, angle: float) -> Refusal:
    problem = f"{code(str(variant))} rotates by an angle that is not a multiple of pi/4"
    if all(is_multiple(one, math.pi / 4) for one in variant.angles):
        part = angle_text(abs(angle))
        problem = f"{code(str(variant))} needs a rotation by {part}, not a multiple of pi/4"
    if is_multiple(angle, math.pi / 4, tolerance=1e-3) and abs(angle) > 1e-3:
        nearest = angle_text(angle - math.remainder(angle, math.pi / 4))
        return Refusal(problem, f"if {angle_text(angle)} stands for {nearest}, write it with `pi`")
    return Refusal(problem, _SYNTHESIS_HINT)
