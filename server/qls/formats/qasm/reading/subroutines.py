"""`def`. A subroutine becomes a function for each set of constant arguments.

Bits are passed as references and copied on entry, and the result is written to one more.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from openqasm3 import ast

from qls.formats.qasm.circuit import Assign, Call, Circuit, Function, Operation, Wire, new_function
from qls.formats.qasm.classical import registers
from qls.formats.qasm.classical.conditions import reads_bits
from qls.formats.qasm.classical.numbers import constant, integer
from qls.formats.qasm.gates.angles import angle_word
from qls.formats.qasm.operands import operand
from qls.formats.qasm.reading.parser import Origin
from qls.formats.qasm.refusals import Refusal
from qls.formats.qasm.scope import Number, Register, Scope, quote
from qls.reporting.words import code, counted

# Translates a body. Its declarations go to the circuit, and what it returns to the register.
Translate = Callable[
    [Sequence[ast.QASMNode], Scope, Origin, Circuit, Register | None], list[Operation]
]


class _Subroutine(NamedTuple):
    node: ast.SubroutineDefinition
    origin: Origin


class Subroutines:
    def __init__(self, outer: Scope, translate: Translate) -> None:
        self._outer = outer
        self._translate = translate
        self._defined: dict[str, _Subroutine] = {}
        self._functions: dict[tuple[str, tuple[Number | None, ...]], Function] = {}
        self._results: dict[tuple[Scope, str, int], Register] = {}
        self._running: set[str] = set()

    def define(self, node: ast.SubroutineDefinition, origin: Origin) -> None:
        if node.name.name in self._defined:
            raise Refusal(f"{code(node.name.name)} is defined twice", "rename one of them")
        self._defined[node.name.name] = _Subroutine(node, origin)

    def is_call(self, node: ast.QASMNode) -> bool:
        return isinstance(node, ast.FunctionCall) and node.name.name in self._defined

    def has_call(self, node: ast.Expression) -> bool:
        parts = (part for part in vars(node).values() if isinstance(part, ast.Expression))
        return self.is_call(node) or any(map(self.has_call, parts))

    def hoist(
        self, node: ast.Expression, scope: Scope, circuit: Circuit, target: Register | None = None
    ) -> tuple[list[Operation], ast.Expression, Scope]:
        """The calls in an expression, and the expression over their results, with its scope.

        A lone call that is combined only with numbers can keep its result in `target`.
        """
        if not self._defined or not self.has_call(node):
            return [], node, scope
        operations: list[Operation] = []
        inner = scope.child()

        def rewritten(part: ast.Expression, spare: Register | None) -> ast.Expression:
            match part:
                case ast.UnaryExpression():
                    return replace(part, expression=rewritten(part.expression, spare))
                case ast.Cast():
                    return replace(part, argument=rewritten(part.argument, spare))
                case ast.BinaryExpression():
                    is_literal = isinstance(part.rhs, ast.IntegerLiteral | ast.BooleanLiteral)
                    left, count = (
                        rewritten(part.lhs, spare if is_literal else None),
                        len(operations),
                    )
                    right = rewritten(part.rhs, None)
                    if part.op.name in ("&&", "||") and len(operations) > count:
                        problem = f"{quote(part)} calls a subroutine only in some runs"
                        raise Refusal(problem, "write the call inside an `if`")
                    return replace(part, lhs=left, rhs=right)
                case ast.FunctionCall() if self.is_call(part):
                    result = self._result(part, len(operations), scope, circuit, spare)
                    operations.append(self.call(part, scope, circuit, result))
                    name = f"{part.name.name}(...){' ' * (len(operations) - 1)}"
                    inner.declare(name, result)
                    return ast.Identifier(name)
            return part

        return operations, rewritten(node, target), inner

    def call(
        self, node: ast.FunctionCall, scope: Scope, circuit: Circuit, result: Register | None = None
    ) -> Call:
        name = node.name.name
        definition = self._defined[name].node
        if len(node.arguments) != len(definition.arguments):
            wanted = counted(len(definition.arguments), "argument")
            problem = f"{code(name)} takes {wanted}, not {len(node.arguments)}"
            raise Refusal(problem, "give one for each parameter of its `def`")
        wires: dict[str, list[Wire]] = {"qubit": [], "bit": []}
        constants: list[Number | None] = []
        for parameter, argument in zip(definition.arguments, node.arguments, strict=True):
            if isinstance(parameter, ast.ClassicalArgument) and not reads_bits(argument, scope):
                is_bits = isinstance(parameter.type, ast.BitType)
                value = integer(argument, scope) if is_bits else None
                constants.append(
                    constant(parameter.type, argument, scope) if value is None else value
                )
                continue
            formal = self._formal(parameter, Circuit())
            given = operand(argument, scope, formal.kind).wires
            if len(given) != len(formal.wires):
                wanted = counted(len(formal.wires), formal.kind)
                problem = f"{code(name)} takes {wanted} as {code(parameter.name.name)}"
                raise Refusal(
                    f"{problem}, not {len(given)}", "pass a register or slice of that size"
                )
            wires[formal.kind] += given
            constants.append(None)
        if len(set(wires["qubit"])) < len(wires["qubit"]):
            raise Refusal(f"{quote(node)} is given a qubit twice", "its qubits must differ")
        if result is None and definition.return_type is not None:
            result = self._result(node, 0, scope, circuit, None)
        bits = (*wires["bit"], *(result.wires if result else ()))
        function = self._function(name, tuple(constants))
        return Call(function, (*wires["qubit"], *function.work), bits)

    def _result(
        self,
        node: ast.FunctionCall,
        number: int,
        scope: Scope,
        circuit: Circuit,
        spare: Register | None,
    ) -> Register:
        name = node.name.name
        if (type_ := self._defined[name].node.return_type) is None:
            raise Refusal(f"{code(name)} returns nothing", "give its `def` a type, as in `-> bit`")
        shape = registers.typed_register(name, type_, self._outer, Circuit())
        if spare is not None and not spare.padding and len(spare.wires) == len(shape.wires):
            return shape._replace(wires=spare.wires)
        key = scope.outermost_of_routine(), name, number
        if key not in self._results:
            self._results[key] = registers.typed_register(
                f"{name}_result", type_, self._outer, circuit
            )
        return self._results[key]

    def _formal(
        self, parameter: ast.ClassicalArgument | ast.QuantumArgument, circuit: Circuit
    ) -> Register:
        name = parameter.name.name
        if isinstance(parameter, ast.QuantumArgument):
            size = registers.size_of(parameter.size, self._outer)
            return registers.new_register("qubit", name, size, circuit)
        return registers.typed_register(name, parameter.type, self._outer, circuit)

    def _function(self, name: str, constants: tuple[Number | None, ...]) -> Function:
        if (name, constants) not in self._functions:
            if name in self._running:
                raise Refusal(f"{code(name)} calls itself", "use a `while` loop")
            self._running.add(name)
            try:
                self._functions[name, constants] = self._translated(name, constants)
            finally:
                self._running.remove(name)
        return self._functions[name, constants]

    def _translated(self, name: str, constants: tuple[Number | None, ...]) -> Function:
        node, origin = self._defined[name]
        scope = Scope(origin.version, self._outer, routine="subroutine")
        inside, passed = Circuit(), Circuit()
        for parameter, value in zip(node.arguments, constants, strict=True):
            is_bits = isinstance(getattr(parameter, "type", None), ast.BitType)
            if value is not None and not is_bits:
                scope.declare(parameter.name.name, value)
                continue
            scope.declare(parameter.name.name, formal := self._formal(parameter, inside))
            if value is not None:
                inside.body += registers.store(ast.IntegerLiteral(int(value)), formal, scope)
            elif formal.kind == "bit":
                given = registers.new_register(
                    "bit", f"given_{parameter.name.name}", len(formal.wires), passed
                )
                inside.body += map(Assign, formal.wires, given.wires)
        result = None
        if node.return_type is not None:
            result = registers.typed_register("result", node.return_type, scope, passed)
        ends = last_statements(node.body)
        if result and not all(
            isinstance(end, ast.ReturnStatement) and end.expression for end in ends
        ):
            problem = f"{code(name)} can end without returning a value"
            raise Refusal(
                problem, "end it, or each arm of its last `if`, with `return` and a value"
            )
        body = inside.body + self._translate(node.body, scope, origin, inside, result)
        words = [
            angle_word(v) if isinstance(v, float) else f"{v:d}".replace("-", "minus_")
            for v in constants
            if v is not None and abs(v) < 1e9
        ]
        about = f"`{name}`, defined on {origin.place(node).in_words()}."
        function = new_function("_".join([name, *words]), about, tuple(inside.qubits), body)
        return replace(function, bits=tuple(passed.bits), local_bits=tuple(inside.bits))


def last_statements(body: Sequence[ast.QASMNode]) -> list[ast.QASMNode | None]:
    """The last on each path, or None where a path is empty. Only these may be a `return`."""
    if body and isinstance(last := body[-1], ast.BranchingStatement):
        return last_statements(last.if_block) + last_statements(last.else_block)
    return [body[-1] if body else None]
