"""Writes a placed circuit as a Q_LS program."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from qls.formats.qasm.circuit import (
    Assign,
    Branch,
    Call,
    Choice,
    Circuit,
    Function,
    Gadget,
    Loop,
    Note,
    Operation,
    Wire,
)
from qls.formats.qasm.condition_writer import ConditionWriter
from qls.formats.qasm.definitions import Definitions, indented
from qls.formats.qasm.names import name_wires
from qls.formats.qasm.placement import Placement

_SPARE = "spare"


def write(circuit: Circuit, placement: Placement, heading: str) -> str:
    """`heading` ends with the `arch` line."""
    names = name_wires([*circuit.bits, *circuit.qubits])
    writer = _Writer()
    frame = _Frame(names, placement.homes, placement.spares)
    main = list(writer.sequence(circuit.body, frame))
    parts = [
        [heading],
        *writer.definitions.texts,
        [f"let {names[qubit]} = init({placement.homes[qubit]}) in" for qubit in circuit.qubits],
        [f"let {names[bit]} = mkref false in" for bit in circuit.bits],
        main,
    ]
    return "\n\n".join("\n".join(lines) for lines in parts if lines) + "\n"


class _Frame(NamedTuple):
    names: Mapping[Wire, str]
    homes: Mapping[Wire, str]
    spares: Mapping[Wire, str]


class _Writer:
    """Defines each function when it is first called, after those that it calls."""

    def __init__(self) -> None:
        self.definitions = Definitions()
        self._conditions = ConditionWriter(self.definitions)

    def sequence(self, body: Sequence[Operation], frame: _Frame) -> Iterator[str]:
        acting = (at for at in reversed(range(len(body))) if not isinstance(body[at], Note))
        last = next(acting, -1)
        for at, operation in enumerate(body):
            *lines, end = self._operation(operation, frame)
            yield from lines
            yield f"{end};" if at < last and not isinstance(operation, Note) else end
        if last < 0:
            yield "()"

    def _operation(self, operation: Operation, frame: _Frame) -> list[str]:
        match operation:
            case Note(text):
                return [f"// {text}"]
            case Assign(bit, value):
                return [f"{frame.names[bit]} := {self._conditions.text(value, frame.names)}"]
            case Loop(test, body):
                return self._blocks(
                    f"while {self._conditions.text(test, frame.names)}", [body], frame
                )
            case Branch(Choice(test, False, True), then, otherwise):
                return self._operation(Branch(test, otherwise, then), frame)
            case Branch(test, then, otherwise):
                arms = [then, otherwise] if otherwise else [then]
                return self._blocks(f"if {self._conditions.text(test, frame.names)}", arms, frame)
        assert isinstance(operation, Call)
        return [self._call(operation, frame)]

    def _blocks(self, head: str, arms: list[list[Operation]], frame: _Frame) -> list[str]:
        bodies = [list(self.sequence(arm, frame)) for arm in arms]
        if len(bodies) == 1 and len(bodies[0]) == 1:
            return [f"{head} {{ {bodies[0][0]} }}"]
        lines = [f"{head} {{", *indented(bodies[0])]
        for body in bodies[1:]:
            lines += ["} else {", *indented(body)]
        return [*lines, "}"]

    def _call(self, call: Call, frame: _Frame) -> str:
        callee = call.callee
        arguments = ", ".join(frame.names[wire] for wire in call.qubits + call.bits)
        if isinstance(callee, Gadget) and not callee.body:
            return f"{callee.name}({arguments})"
        name = self.definitions.names.get(callee) or self._define(callee)
        locations = [frame.homes[qubit] for qubit in call.qubits]
        locations += [frame.spares[call.qubits[0]]] if callee.needs_spare else []
        return f"{name}[{','.join(locations)}]({arguments})"

    def _define(self, gate: Gadget | Function) -> str:
        if isinstance(gate, Gadget):
            qubits, bits, body = list(gate.qubits), gate.bits, gate.body.split("\n")
        else:
            names = name_wires(gate.qubits)
            homes = {qubit: _home(name) for qubit, name in names.items()}
            frame = _Frame(names, homes, dict.fromkeys(names, _SPARE))
            qubits, bits = [names[qubit] for qubit in gate.qubits], ()
            body = list(self.sequence(gate.body, frame))
        locations = [*map(_home, qubits), *[_SPARE] * gate.needs_spare]
        parameters = [f"{qubit}: qbit({_home(qubit)})" for qubit in qubits]
        head = [f"// {gate.about}", f"[{','.join(locations)}]"]
        return self.definitions.add(gate, gate.name, head, parameters, bits, body)


def _home(qubit: str) -> str:
    return f"l_{qubit}"
