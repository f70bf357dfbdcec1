"""A gate together with its angles and modifiers."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

from openqasm3 import ast

from qls.formats.qasm.gates import standard
from qls.formats.qasm.gates.angles import (
    angle_text,
    angle_word,
    is_exact,
)
from qls.formats.qasm.reading.parser import Origin
from qls.formats.qasm.refusals import Refusal
from qls.reporting.words import code, counted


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
        plain, own_controls = standard.MANY_CONTROLS.get(gate, (gate, 0))
        name, (angle_count, qubit_count, _) = gate, standard_gate(plain)
        qubit_count += own_controls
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


def standard_gate(name: str) -> standard.StandardGate:
    return standard.STANDARD_GATES[standard.ALIASES.get(name, name)]


def is_phase(variant: Variant) -> bool:
    return not variant.controls and standard.ALIASES.get(variant.name, variant.name) in ("p", "rz")


def phase_angle(phase: Variant) -> float:
    return -phase.angles[0] if phase.is_inverse else phase.angles[0]


def simplest(variant: Variant) -> Variant:
    """A standard gate with no controls if there is one, or else the plainest gate with them all."""
    name, (_, angles, controls, is_inverse) = (
        "cx" if variant.name == "CX" else variant.name,
        variant,
    )
    if not controls and name not in standard.MANY_CONTROLS:
        return variant._replace(gate=name)
    name = standard.ALIASES.get(name, name)
    while name in standard.UNCONTROLLED:
        name, more = standard.UNCONTROLLED[name]
        controls += more
    if name in ("t", "tdg"):
        name, angles, is_inverse = "p", (math.pi / 4,), is_inverse != (name == "tdg")
    if name == "p" and is_exact(angles[0] - math.pi / 4, math.pi / 2):
        # `cp` would halve the angle, where a work qubit keeps the gate exact.
        return Variant(name, angles, controls, is_inverse)
    if name == "u2":
        name, angles = "u3", (math.pi / 2, *angles)
    if name == "sxdg":
        name, is_inverse = "sx", not is_inverse
    whole = name
    for _ in range(controls):
        whole = standard.CONTROLLED.get(whole, "")
    return Variant(whole or name, angles, 0 if whole else controls, is_inverse)
