"""Writes a placed circuit as a Q_LS program, in the formatter's style."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from qls.formats.qasm.circuit import (
    Assign,
    Branch,
    Call,
    Circuit,
    Function,
    Gadget,
    Loop,
    Note,
    Operation,
    Wire,
)
from qls.formats.qasm.output.condition_writer import ConditionWriter
from qls.formats.qasm.output.definitions import Definitions, indented
from qls.formats.qasm.output.names import name_wires
from qls.formats.qasm.output.placement import Placement

_SPARE = "spare"


class Written(NamedTuple):
    """`sample` is the program with only one call of each function outside its blocks."""

    program: str
    sample: str


def write(circuit: Circuit, once: list[Operation], placement: Placement, heading: str) -> Written:
    """`once` are the distinct operations of the circuit. `heading` ends with the `arch` line."""
    names = name_wires([*circuit.bits, *circuit.qubits])
    writer = _Writer()
    frame = _Frame(names, placement.homes, placement.spares)
    texts = {id(operation): writer.step(operation, frame) for operation in once}
    parts = [
        [heading],
        *writer.definitions.texts,
        [f"let {names[qubit]} = init({placement.homes[qubit]}) in" for qubit in circuit.qubits],
        [f"let {names[bit]} = mkref false in" for bit in circuit.bits],
    ]
    start = "".join("\n".join(lines) + "\n\n" for lines in parts if lines)
    kinds = {(one.callee if isinstance(one, Call) else id(one)): one for one in once}
    mains = (
        _closed(list(map(texts.__getitem__, map(id, body))), body)
        for body in (circuit.body, list(kinds.values()))
    )
    return Written(*(start + "\n".join(main) + "\n" for main in mains))


class _Frame(NamedTuple):
    names: Mapping[Wire, str]
    homes: Mapping[Wire, str]
    spares: Mapping[Wire, str]


class _Writer:
    """Defines each function when it is first called, after those that it calls."""

    def __init__(self) -> None:
        self.definitions = Definitions()
        self._conditions = ConditionWriter(self.definitions)

    def step(self, operation: Operation, frame: _Frame) -> str:
        """With its `;`, unless it is a comment."""
        match operation:
            case Call():
                return self._call(operation, frame) + ";"
            case Note(text):
                return f"// {text}"
            case Assign(bit, value):
                return f"{frame.names[bit]} := {self._conditions.text(value, frame.names)};"
            case Loop(test, body):
                return (
                    f"while {self._conditions.text(test, frame.names)} {self._block(body, frame)};"
                )
            case Branch([(test, [Call() | Assign() as only])], []):
                guard = self._conditions.text(test, frame.names)
                return f"if {guard} {{ {self.step(only, frame)[:-1]} }};"
            case Branch([(test, [])], []):
                return f"if {self._conditions.text(test, frame.names)} {{ () }};"
        assert isinstance(operation, Branch)
        arms = [
            f"if {self._conditions.text(test, frame.names)} {self._block(arm, frame)}"
            for test, arm in operation.arms
        ]
        arms += [self._block(operation.otherwise, frame)] if operation.otherwise else []
        return " else ".join(arms) + ";"

    def _sequence(self, body: Sequence[Operation], frame: _Frame) -> list[str]:
        return _closed([self.step(operation, frame) for operation in body], body)

    def _block(self, body: Sequence[Operation], frame: _Frame) -> str:
        return "\n".join(["{", *indented(self._sequence(body, frame)), "}"])

    def _call(self, call: Call, frame: _Frame) -> str:
        callee = call.callee
        arguments = ", ".join(map(frame.names.__getitem__, call.qubits + call.bits))
        if isinstance(callee, Gadget) and not callee.body:
            return f"{callee.name}({arguments})"
        name = self.definitions.names.get(callee) or self._define(callee)
        locations = list(map(frame.homes.__getitem__, call.qubits))
        if callee.needs_spare:
            locations.append(frame.spares[call.qubits[0]])
        return (
            f"{name}[{','.join(locations)}]({arguments})" if locations else f"{name}({arguments})"
        )

    def _define(self, gate: Gadget | Function) -> str:
        if isinstance(gate, Gadget):
            qubits, bits, body = list(gate.qubits), gate.bits, gate.body.split("\n")
        else:
            names = name_wires(gate.qubits + gate.bits + gate.local_bits)
            homes = {qubit: _home(names[qubit]) for qubit in gate.qubits}
            frame = _Frame(names, homes, dict.fromkeys(homes, _SPARE))
            qubits, bits = (
                [names[qubit] for qubit in gate.qubits],
                tuple(names[bit] for bit in gate.bits),
            )
            body = [f"let {names[bit]} = mkref false in" for bit in gate.local_bits]
            body += self._sequence(gate.body, frame)
        locations = [*map(_home, qubits), *[_SPARE] * gate.needs_spare]
        parameters = [f"{qubit}: qbit({_home(qubit)})" for qubit in qubits]
        head = [f"// {gate.about}", *([f"[{','.join(locations)}]"] if locations else [])]
        return self.definitions.add(gate, gate.name, head, parameters, bits, body)


def _closed(steps: list[str], body: Sequence[Operation]) -> list[str]:
    """The last step that is no comment loses its `;`."""
    for at in reversed(range(len(body))):
        if not isinstance(body[at], Note):
            steps[at] = steps[at][:-1]
            return steps
    return [*steps, "()"]


def _home(qubit: str) -> str:
    return f"l_{qubit}"
