"""Turns each use of a gate into calls, with one function for each set of angles and modifiers."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator

from openqasm3 import ast

from qls.formats.qasm.circuit import (
    Call,
    Function,
    Gadget,
    Operation,
    Wire,
    call_of,
    new_function,
    work_qubit,
)
from qls.formats.qasm.gates import recognition, standard
from qls.formats.qasm.gates.angles import (
    InexactAngle,
    angle_text,
    is_exact,
    is_multiple,
    nearest_eighth,
)
from qls.formats.qasm.gates.rotations import Rotations
from qls.formats.qasm.gates.variants import (
    CustomGate,
    Variant,
    is_phase,
    phase_angle,
    simplest,
    standard_gate,
)
from qls.formats.qasm.reading.parser import OpaqueDeclaration, Origin
from qls.formats.qasm.refusals import Refusal
from qls.formats.qasm.scope import unknown
from qls.reporting.words import closest, code

_SYNTHESIS_HINT = (
    "Q_LS has Clifford+T gates only; `--epsilon 1e-3` approximates all rotations, "
    "within that total error"
)
_STEP = re.compile(r"(\w+)(?:\((.*?)\))? ([a-d ]+)")


class Gates:
    """`translate` gives the body of a custom gate, on the controls and then the gate's qubits.

    Without `rotations`, a gate that needs one is refused.
    """

    def __init__(
        self,
        translate: Callable[[Variant, tuple[Wire, ...]], list[Operation]],
        rotations: Rotations | None,
    ) -> None:
        self._translate = translate
        self.rotations = rotations
        self._custom: dict[str, CustomGate] = {}
        self._functions: dict[Variant, Function] = {}
        self._is_controlled_x: dict[CustomGate, bool] = {}
        self._used: set[CustomGate] = set()

    def is_defined(self, name: str) -> bool:
        return name in self._custom

    def define(self, node: ast.QuantumGateDefinition | OpaqueDeclaration, origin: Origin) -> None:
        definition = None if isinstance(node, OpaqueDeclaration) else node
        name, place = node.name.name, origin.place(node)
        if name in self._custom:
            raise Refusal(f"the gate {code(name)} is defined twice", "rename one of them")
        self._custom[name] = CustomGate(
            name, definition, origin, place.in_words(), len(self._custom)
        )

    def find(self, name: str, inside: CustomGate | None) -> CustomGate | str:
        """A definition hides the standard gate of its name, but only from there on."""
        custom = self._custom.get(name)
        if custom is not None and (inside is None or custom.number < inside.number):
            if custom.node is None:
                problem = f"{code(name)} is opaque, so what it does is not known"
                raise Refusal(problem, "give it a body with `gate`")
            return custom
        if (
            name in standard.ALIASES
            or name in standard.STANDARD_GATES
            or name in standard.MANY_CONTROLS
        ):
            return name
        likely = None if custom else closest(name, [*self._custom, *standard.STANDARD_GATES])
        raise unknown(f"the gate {code(name)}", likely, "define it with `gate` before its use")

    def callee(self, variant: Variant) -> Gadget | Function:
        if isinstance(gate := variant.gate, CustomGate):
            self._used.add(gate)
            if not self._recognises(gate):
                return self._function(variant)
            assert gate.node is not None
            variant = Variant("x", (), variant.controls + len(gate.node.qubits) - 1)
        if self.rotations is None:
            angles = (
                nearest_eighth(a) if is_multiple(a, math.pi / 4) else a for a in variant.angles
            )
            variant = variant._replace(angles=tuple(angles))
        try:
            return self._standard(variant)
        except InexactAngle as error:
            refusal = _inexact(variant, error.angle)
            refusal.option = "epsilon"
            raise refusal from None

    def unused(self) -> Iterator[CustomGate]:
        return (gate for gate in self._custom.values() if gate not in self._used)

    def _recognises(self, gate: CustomGate) -> bool:
        """Whether it is an X with many controls, written with rotations. The name only hints."""
        assert gate.node is not None
        width = len(gate.node.qubits)
        if gate.node.arguments or not gate.name.startswith(("mcx", "c3x", "c4x")):
            return False
        if gate not in self._is_controlled_x and 3 < width <= recognition.MAX_QUBITS:
            kept, rotations = (self._functions, self.rotations), Rotations()
            self._functions, self.rotations = {}, rotations
            try:
                trial = self._function(Variant(gate))
            finally:
                self._functions, self.rotations = kept
            self._is_controlled_x[gate] = (
                bool(rotations.angles)
                and not trial.work
                and recognition.is_controlled_x(trial, rotations.angles)
            )
        return self._is_controlled_x.get(gate, False)

    def _standard(self, variant: Variant) -> Gadget | Function:
        variant = simplest(variant)
        if variant.controls:
            return self._function(variant)
        if variant.is_inverse and variant.name in standard.INVERSES:
            return self._standard(Variant(standard.INVERSES[variant.name]))
        if is_phase(variant) and self._eighths(variant) is None:
            assert self.rotations is not None
            return self.rotations.function(phase_angle(variant))
        return standard.GADGETS.get(variant.name) or self._function(variant)

    def _eighths(self, phase: Variant) -> int | None:
        """Of a turn, or None if it must be approximated."""
        angle = phase_angle(phase)
        # Where an error is stated, even the least rounding has to count towards it.
        if (is_multiple if self.rotations is None else is_exact)(angle, math.pi / 4):
            return round(angle / (math.pi / 4)) % 8
        if self.rotations is None:
            raise InexactAngle(angle)
        return None

    def _function(self, variant: Variant) -> Function:
        if variant not in self._functions:
            gate, about = variant.gate, f"`{variant}`"
            controls = tuple(Wire(f"control{n + 1}") for n in range(variant.controls))
            if isinstance(gate, CustomGate):
                assert gate.node is not None
                qubits = controls + tuple(Wire(qubit.name) for qubit in gate.node.qubits)
                body = self._translate(variant, qubits)
                about += f", defined on {gate.where}."
            else:
                qubits = controls + tuple(map(Wire, "abcd"[: standard_gate(gate).qubit_count]))
                if controls and gate not in standard.TAKE_CONTROLS:
                    body = self._with_work_qubits(variant, qubits)
                else:
                    steps = standard_gate(gate).steps(*variant.angles)
                    body = list(
                        self._steps(steps, controls, qubits[len(controls) :], variant.is_inverse)
                    )
                about = f"The standard gate {about}."
            body = body[::-1] if variant.is_inverse else body
            self._functions[variant] = new_function(variant.word, about, qubits, body)
        return self._functions[variant]

    def _steps(
        self, steps: str, controls: tuple[Wire, ...], qubits: tuple[Wire, ...], is_inverse: bool
    ) -> Iterator[Operation]:
        for name, arguments, letters in _STEP.findall(steps):
            angles = tuple(map(float, arguments.split(","))) if arguments else ()
            step = Variant(name, angles, len(controls), is_inverse)
            operands = tuple(qubits["abcd".index(letter)] for letter in letters.split())
            if is_phase(step) and (eighths := self._eighths(step)) is not None:
                yield from self._steps(standard.PHASES[eighths], (), operands, False)
            else:
                yield call_of(self._standard(step), controls + operands)

    def _with_work_qubits(self, variant: Variant, qubits: tuple[Wire, ...]) -> list[Operation]:
        """A chain of Toffolis gathers the controls in one work qubit, and is undone afterwards.

        They may be the cheaper `rccx`, since undoing them cancels their phases too.
        """
        # X and Z have a Toffoli of their own. A phase gate's target is just one more control.
        kept = {"x": 2, "z": 2, "p": 0}.get(variant.name, 1)
        count = variant.controls - kept
        chain: list[Operation] = []
        gathered = qubits[0]
        for number, control in enumerate(qubits[1 : count + 1]):
            chain.append(
                Call(self._standard(Variant("rccx")), (gathered, control, work_qubit(number)))
            )
            gathered = work_qubit(number)
        middle = self._standard(variant._replace(controls=kept))
        return [*chain, Call(middle, (gathered, *qubits[count + 1 :])), *reversed(chain)]


def _inexact(variant: Variant, angle: float) -> Refusal:
    problem = f"{code(str(variant))} rotates by an angle that is not a multiple of pi/4"
    if all(is_multiple(one, math.pi / 4) for one in variant.angles):
        part = angle_text(abs(angle))
        problem = f"{code(str(variant))} needs a rotation by {part}, not a multiple of pi/4"
    if is_multiple(angle, math.pi / 4, tolerance=1e-3) and abs(angle) > 1e-3:
        nearest = angle_text(angle - math.remainder(angle, math.pi / 4))
        hint = f"if {angle_text(angle)} stands for {nearest}, write it with `pi`"
        return Refusal(problem, f"{hint}; or approximate it with `--epsilon 1e-3`")
    return Refusal(problem, _SYNTHESIS_HINT)
