"""Writes a placed circuit as a Q_LS program."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from qls.interop.qasm_circuit import (
    Assign,
    Branch,
    Call,
    Choice,
    Circuit,
    Comparison,
    Condition,
    Function,
    Gadget,
    Loop,
    Note,
    Operation,
    Wire,
)
from qls.interop.qasm_names import Names, name_wires
from qls.interop.qasm_numbers import COMPARISONS, fits
from qls.interop.qasm_placement import Placement
from qls.types.calls import ROTATE

_INDENT = "    "
_SPARE = "spare"
_RELATIONS = {"==": "is", "!=": "is_not", "<": "below", "<=": "at_most", ">": "above"}
_RELATIONS[">="] = "at_least"


def write(circuit: Circuit, placement: Placement, heading: str) -> str:
    """`heading` ends with the `arch` line."""
    names = name_wires([*circuit.bits, *circuit.qubits])
    writer = _Writer()
    frame = _Frame(names, placement.homes, placement.spares)
    main = list(writer.sequence(circuit.body, frame))
    parts = [
        [heading],
        *writer.definitions,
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
        self.definitions: list[list[str]] = []
        self._names = Names([ROTATE])
        self._defined: dict[Gadget | Function | Comparison, str] = {}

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
                return [f"{frame.names[bit]} := {self._value(value, frame)}"]
            case Loop(test, body):
                return self._blocks(f"while {self._test(test, frame)}", [body], frame)
            case Branch(Choice(test, False, True), then, otherwise):
                return self._operation(Branch(test, otherwise, then), frame)
            case Branch(test, then, otherwise):
                arms = [then, otherwise] if otherwise else [then]
                return self._blocks(f"if {self._test(test, frame)}", arms, frame)
        assert isinstance(operation, Call)
        return [self._call(operation, frame)]

    def _blocks(self, head: str, arms: list[list[Operation]], frame: _Frame) -> list[str]:
        bodies = [list(self.sequence(arm, frame)) for arm in arms]
        if all(len(body) == 1 for body in bodies):
            return [head + " else".join(f" {{ {body[0]} }}" for body in bodies)]
        lines = [f"{head} {{", *_indented(bodies[0])]
        for body in bodies[1:]:
            lines += ["} else {", *_indented(body)]
        return [*lines, "}"]

    def _call(self, call: Call, frame: _Frame) -> str:
        callee = call.callee
        arguments = ", ".join(frame.names[wire] for wire in call.qubits + call.bits)
        if isinstance(callee, Gadget) and not callee.body:
            return f"{callee.name}({arguments})"
        if callee not in self._defined:
            self._define_gate(callee)
        locations = [frame.homes[qubit] for qubit in call.qubits]
        locations += [frame.spares[call.qubits[0]]] if callee.needs_spare else []
        return f"{self._defined[callee]}[{', '.join(locations)}]({arguments})"

    def _test(self, test: Condition, frame: _Frame) -> str:
        text = self._value(test, frame)
        return f"({text})" if isinstance(test, Choice) else text

    def _value(self, value: Condition, frame: _Frame) -> str:
        if isinstance(value, bool):
            return _boolean(value)
        if isinstance(value, Wire):
            return f"*{frame.names[value]}"
        if isinstance(value, Choice):
            then, otherwise = self._value(value.then, frame), self._value(value.otherwise, frame)
            return f"if {self._test(value.test, frame)} {{ {then} }} else {{ {otherwise} }}"
        if value not in self._defined:
            self._define_comparison(value)
        return f"{self._defined[value]}({', '.join(frame.names[bit] for bit in value.bits)})"

    def _define_gate(self, gate: Gadget | Function) -> None:
        if isinstance(gate, Gadget):
            qubits, bits, body = list(gate.qubits), gate.bits, gate.body.split("\n")
        else:
            names = name_wires(gate.qubits)
            homes = {qubit: _home(name) for qubit, name in names.items()}
            frame = _Frame(names, homes, dict.fromkeys(names, _SPARE))
            qubits, bits = [names[qubit] for qubit in gate.qubits], ()
            body = list(self.sequence(gate.body, frame))
        self._defined[gate] = name = self._names.fresh(gate.name)
        locations = [*map(_home, qubits), *[_SPARE] * gate.needs_spare]
        parameters = [f"{qubit}: qbit({_home(qubit)})" for qubit in qubits]
        head = [f"// {gate.about}", f"[{', '.join(locations)}]"]
        self._add(head, name, [*parameters, *map(_reference, bits)], body)

    def _define_comparison(self, comparison: Comparison) -> None:
        register, bits, is_signed, operator, value = comparison
        holds = COMPARISONS[operator]
        names = [f"bit{position}" for position in range(len(bits))]
        body = [_boolean(holds(0, value))]
        if fits(value, len(bits), is_signed):
            body = [f"let holds = mkref {_boolean(holds(0, 0))} in"]
            for position, name in enumerate(names):
                wanted = value >> position & 1
                weight = -1 if is_signed and position == len(bits) - 1 else 1
                update = f"{{ holds := {_boolean(holds(weight * (1 - wanted), weight * wanted))} }}"
                body.append(f"if *{name} {'{ () } else ' * wanted}{update};")
            body.append("*holds")
        number = f"{value}" if value.bit_length() < 4096 else f"{value:#x}"
        word = number.replace("-", "minus_") if len(number) < 22 else "constant"
        name = self._names.fresh(f"{register}_{_RELATIONS[operator]}_{word}")
        self._defined[comparison] = name
        kind = "a signed number" if is_signed else "a number"
        about = f"// `{register} {operator} {number}`, for {kind} with its lowest bit first."
        self._add([about], name, map(_reference, names), body)

    def _add(self, head: list[str], name: str, parameters: Iterable[str], body: list[str]) -> None:
        signature = f"def {name}({', '.join(parameters)}) {{"
        self.definitions.append([*head, signature, *_indented(body), "}"])


def _home(qubit: str) -> str:
    return f"l_{qubit}"


def _reference(bit: str) -> str:
    return f"{bit}: ref bool"


def _boolean(value: bool) -> str:
    return "true" if value else "false"


def _indented(lines: Iterable[str]) -> list[str]:
    return [_INDENT + line for line in lines]
