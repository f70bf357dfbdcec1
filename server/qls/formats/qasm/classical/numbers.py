"""Works out angles, sizes and indices, which must all be known before the circuit runs."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from typing import Any

from openqasm3 import ast

from qls.formats.qasm.gates.angles import MAX_ANGLE
from qls.formats.qasm.refusals import Refusal
from qls.formats.qasm.scope import Number, Register, Scope, quote

COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_MAX_BITS = 2**16
_FUNCTIONS: dict[str, Callable[[Any], Number]] = {
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "exp", "log", "sqrt")},
    **{f"a{name}": getattr(math, f"a{name}") for name in ("sin", "cos", "tan")},
    **{f"arc{name}": getattr(math, f"a{name}") for name in ("sin", "cos", "tan")},
    "ln": math.log,
    "floor": math.floor,
    "ceiling": math.ceil,
}
_UNARY: dict[str, Callable[[Any], Number]] = {"-": operator.neg, "!": operator.not_}


def integer(node: ast.Expression, scope: Scope) -> int:
    value = _evaluate(node, scope, truncates=scope.version > 2)
    if isinstance(value, float) and not value.is_integer():
        raise Refusal(f"{quote(node)} is not a whole number", "only an integer fits here")
    return int(value)


def real(node: ast.Expression, scope: Scope) -> float:
    """Reads `1/2` as a half. Follow it with `require_one_reading`."""
    value = _evaluate(node, scope, truncates=False)
    if not abs(value) <= MAX_ANGLE:
        raise Refusal(f"{quote(node)} is too large for an angle", "reduce it modulo 4*pi")
    return float(value)


def require_one_reading(node: ast.Expression, scope: Scope) -> None:
    """OpenQASM 3 makes `1/2` zero, yet people who write it in an angle mean a half."""
    if scope.version == 2:
        return
    try:
        is_same = _evaluate(node, scope, truncates=True) == _evaluate(node, scope, truncates=False)
    except Refusal:
        is_same = False
    if not is_same:
        problem = f"{quote(node)} divides integers, which OpenQASM 3 rounds to an integer"
        raise Refusal(problem, "write one of them as a float: `1.0/2`, or `pi/2` for `1/2*pi`")


def constant(type_: ast.ClassicalType, node: ast.Expression, scope: Scope) -> Number:
    """The value of `node`, for a name or a cast of this type."""
    if isinstance(type_, ast.FloatType):
        value = _evaluate(node, scope, truncates=False)
        require_one_reading(node, scope)
        return float(value) if abs(value) < 1e308 else math.inf
    if isinstance(type_, ast.BoolType):
        return bool(integer(node, scope))
    if not isinstance(type_, ast.IntType | ast.UintType):
        hint = "numbers may be `int`, `uint` or `float`; use `float` for an angle"
        raise Refusal(f"the type {quote(type_)} is not supported here", hint)
    whole = integer(node, scope)
    width = _MAX_BITS if type_.size is None else integer(type_.size, scope)
    if not fits(whole, width, isinstance(type_, ast.IntType)):
        raise Refusal(f"{quote(node)} does not fit in {quote(type_)}", "use a wider type")
    return whole


def fits(value: int, width: int, is_signed: bool) -> bool:
    if is_signed:
        return max(value, ~value).bit_length() < width
    return value >= 0 and value.bit_length() <= width


def _evaluate(node: ast.Expression, scope: Scope, truncates: bool) -> Number:
    def value(part: ast.Expression) -> Number:
        match part:
            case ast.IntegerLiteral() | ast.FloatLiteral():
                return part.value
            case ast.BooleanLiteral() | ast.BitstringLiteral():
                return part.value
            case ast.Identifier() if not isinstance(found := scope.get(part.name), Register):
                return found
            case ast.UnaryExpression() if part.op.name in _UNARY:
                return _UNARY[part.op.name](value(part.expression))
            case ast.BinaryExpression() if part.op.name == "^":
                raise Refusal(f"{quote(part)} is not a power in OpenQASM 3", "write `**`")
            case ast.BinaryExpression() if part.op.name in _BINARY:
                left, right = value(part.lhs), value(part.rhs)
                if part.op.name == "/" and truncates and float not in (type(left), type(right)):
                    return (left - _remainder(left, right)) // right
                return _BINARY[part.op.name](left, right)
            case ast.FunctionCall(arguments=[argument]) if part.name.name in _FUNCTIONS:
                return _FUNCTIONS[part.name.name](value(argument))
            case ast.FunctionCall():
                scope.find(part.name.name)  # A refused subroutine needs no second message.
            case ast.Cast():
                return constant(part.type, part.argument, scope)
        problem = f"{quote(part)} is not a number that can be worked out before the circuit runs"
        raise Refusal(problem, "use numbers, constants, arithmetic and functions such as `sin`")

    try:
        result = value(node)
        if isinstance(result, int) and result.bit_length() > _MAX_BITS:
            raise OverflowError
    except (ArithmeticError, ValueError, TypeError):
        hint = "look for a division by zero, an overflow or a root of a negative number"
        raise Refusal(f"{quote(node)} has no value", hint) from None
    return result


def _remainder(left: Number, right: Number) -> Number:
    """With the sign of `left`, as in C."""
    return abs(left) % abs(right) * (-1 if left < 0 else 1)


def _power(base: Number, exponent: Number) -> Number:
    if isinstance(base, float) or isinstance(exponent, float) or exponent < 0:
        return math.pow(base, exponent)
    if (base.bit_length() - 1) * exponent > _MAX_BITS:
        raise OverflowError
    return int(base**exponent)


_BINARY: dict[str, Callable[[Any, Any], Number]] = {
    **COMPARISONS,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "%": _remainder,
    "**": _power,
    "&&": lambda left, right: bool(left and right),
    "||": lambda left, right: bool(left or right),
    "&": operator.and_,
    "|": operator.or_,
    ">>": operator.rshift,
    "<<": lambda left, right: operator.lshift(left, min(right, _MAX_BITS + 1)),
}
