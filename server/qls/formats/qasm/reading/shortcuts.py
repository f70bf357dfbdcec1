"""Reads the bulk of a flat circuit without the parser, which takes a millisecond a statement.

Nothing here knows what a gate means. Once `cx q[0], q[1];` has gone the long way, the same text
gives the same operations, and `cx q[5], q[2];` gives the same call on other qubits. Whatever is
new or in doubt is left to the parser, so every refusal comes from there.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from openqasm3 import ast

from qls.formats.qasm.circuit import (
    Branch,
    Call,
    Condition,
    Function,
    Gadget,
    Note,
    Operation,
    Wire,
)
from qls.formats.qasm.gates import gadgets
from qls.formats.qasm.reading.parser import BLANKS
from qls.formats.qasm.scope import GlobalScope, Kind

# On one line, with no block, string or comment inside.
_STATEMENT = re.compile(rf"""{BLANKS}((?:[^;{{}}/"'\n]++|/(?![/*]))*+);(?!{BLANKS}else\b)""")
_GATE = re.compile(r"(\w+(?: *\(.*\)|(?= )))([^()]*)")
_GUARDED = re.compile(r"if *\(([^()]*)\) *(.*)")
_OPERAND = re.compile(r" *([\w$]+)(?:\[([0-9]{1,6})\])? *")
_MEASUREMENTS = (
    re.compile(r"measure (?P<qubit>[^-]*)->(?P<bit>.*)"),
    re.compile(r"(?P<bit>[^=]*)= *measure (?P<qubit>.*)"),
)
# These declare nothing, so they mean the same wherever they stand.
_REPEATABLE = (
    ast.QuantumGate
    | ast.QuantumPhase
    | ast.QuantumMeasurementStatement
    | ast.QuantumReset
    | ast.QuantumBarrier
)


class _Gate(NamedTuple):
    notes: tuple[Operation, ...]
    callee: Gadget | Function
    qubit_count: int
    work: tuple[Wire, ...]


class Shortcuts:
    def __init__(self, text: str, scope: GlobalScope) -> None:
        self._text = text
        self._scope = scope
        self._statements: dict[str, Sequence[Operation]] = {}
        self._gates: dict[str, _Gate] = {}
        self._conditions: dict[str, Condition] = {}
        self._qubits: dict[str, Wire] = {}

    def read(self, offset: int, body: list[Operation]) -> int:
        """Adds to `body` for as long as it can. Returns the offset at which it stopped."""
        text, match, known = self._text, _STATEMENT.match, self._statements
        while found := match(text, offset):
            operations = known.get(statement := found[1])
            if operations is None:
                operations = self._plain(statement) or self._guarded(statement)
                if operations is None:
                    break
                known[statement] = operations
            body += operations
            offset = found.end()
        return offset

    def learn(self, start: int, end: int, node: ast.QASMNode, operations: list[Operation]) -> None:
        """What the text between two offsets gave, when it was read the long way."""
        found = _STATEMENT.match(self._text, start)
        if found is None or found.end() != end or not _is_repeatable(node):
            return
        self._statements[found[1]] = operations
        statement = found[1]
        if isinstance(node, ast.BranchingStatement) and (guarded := _GUARDED.fullmatch(statement)):
            match node.if_block, operations:
                # A negated test has its statement in the other arm, and is not learnt.
                case [inner], [Branch([(test, [_, *_] as arm)], [])] if isinstance(
                    inner, _REPEATABLE
                ):
                    self._conditions[guarded[1]] = test
                    node, operations, statement = inner, arm, guarded[2]
        is_plain = isinstance(node, ast.QuantumReset) or (
            isinstance(node, ast.QuantumGate) and not node.modifiers
        )
        if is_plain and operations and (gate := _GATE.fullmatch(statement)):
            *notes, call = operations
            if isinstance(call, Call) and all(isinstance(note, Note) for note in notes):
                count = gate[2].count(",") + 1
                if self._operands(gate[2]) == call.qubits[:count]:
                    work = call.qubits[count:]
                    self._gates[gate[1]] = _Gate(tuple(notes), call.callee, count, work)

    def forget(self) -> None:
        """A new gate or constant may hide a standard one."""
        self._statements.clear()
        self._gates.clear()
        self._conditions.clear()

    def _plain(self, statement: str) -> Sequence[Operation] | None:
        return self._gate(statement) or self._measurement(statement)

    def _guarded(self, statement: str) -> Sequence[Operation] | None:
        found = _GUARDED.fullmatch(statement)
        if found and found[1] in self._conditions and (arm := self._plain(found[2])):
            return (Branch([(self._conditions[found[1]], list(arm))], []),)
        return None

    def _gate(self, statement: str) -> Sequence[Operation] | None:
        found = _GATE.fullmatch(statement)
        if found is None or (gate := self._gates.get(found[1])) is None:
            return None
        notes, callee, count, work = gate
        qubits = self._operands(found[2])
        if qubits is None or not len(qubits) == len(set(qubits)) == count:
            return None
        return (*notes, Call(callee, qubits + work))

    def _operands(self, text: str) -> tuple[Wire, ...] | None:
        operands = text.split(",")
        try:
            return tuple(map(self._qubits.__getitem__, operands))
        except KeyError:
            for operand in operands:
                if (qubit := self._wire(operand, "qubit")) is None:
                    return None
                self._qubits[operand] = qubit
        return self._operands(text)

    def _measurement(self, statement: str) -> Sequence[Operation] | None:
        for pattern in _MEASUREMENTS:
            if found := pattern.fullmatch(statement):
                qubit, bit = self._wire(found["qubit"], "qubit"), self._wire(found["bit"], "bit")
                if qubit and bit:
                    return (Call(gadgets.MEASURE_INTO, (qubit,), (bit,)),)
        return None

    def _wire(self, operand: str, kind: Kind) -> Wire | None:
        found = _OPERAND.fullmatch(operand)
        register = found and self._scope.declared_register(found[1])
        if not found or not register or register.kind != kind:
            return None
        index = int(found[2] or 0)
        fits = register.is_single == (found[2] is None) and index < len(register.wires)
        return register.wires[index] if fits else None


def _is_repeatable(node: ast.QASMNode) -> bool:
    if isinstance(node, ast.BranchingStatement):
        return all(map(_is_repeatable, node.if_block + node.else_block))
    return isinstance(node, _REPEATABLE)
