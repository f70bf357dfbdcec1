"""Expressions over measured bits."""

from __future__ import annotations

from openqasm3 import ast

from qls.formats.qasm.circuit import Choice, Comparison, Condition, Wire
from qls.formats.qasm.numbers import COMPARISONS, fits, integer
from qls.formats.qasm.operands import register
from qls.formats.qasm.refusals import Refusal
from qls.formats.qasm.scope import Register, Scope, quote
from qls.reporting.words import counted

_MIRRORED = {"==": "==", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}
_HINT = "compare a bit or a register with a number, and join tests with `&&`, `||`, `^` and `!`"


def condition(node: ast.Expression, scope: Scope) -> Condition:
    """A plain `bool` if it reads no bits."""
    match node:
        case ast.UnaryExpression() if node.op.name == "!":
            return _negated(condition(node.expression, scope))
        case ast.BinaryExpression() if node.op.name in ("&&", "||"):
            left = condition(node.lhs, scope)
            if left is (node.op.name == "||"):
                return left
            return _joined(node.op.name[0], left, condition(node.rhs, scope))
        case ast.Cast(type=ast.BoolType()):
            return condition(node.argument, scope)
    if not _reads_bits(node, scope):
        return bool(integer(node, scope))
    match node:
        case ast.UnaryExpression() if node.op.name == "~":
            return _negated(_one_bit(node.expression, scope))
        case ast.BinaryExpression() if node.op.name in ("&", "|", "^"):
            return _joined(node.op.name, _one_bit(node.lhs, scope), _one_bit(node.rhs, scope))
        case ast.BinaryExpression() if node.op.name in COMPARISONS:
            return _compared(node, scope)
    if (bits := _bits(node, scope)) is None:
        raise Refusal(f"{quote(node)} is not supported on measured bits", _HINT)
    return _against_number(node, bits, "!=", 0, scope)


def bit_values(node: ast.Expression, target: Register, scope: Scope) -> list[Condition]:
    """What each bit of `target` gets from an assignment, which is made bit by bit."""
    width = len(target.wires)
    if not _reads_bits(node, scope):
        value = integer(node, scope)
        if not fits(value, width, is_signed=False):
            problem = f"{quote(node)} does not fit in {counted(width, 'bit')}"
            raise Refusal(problem, "use a wider register")
        return [bool(value >> position & 1) for position in range(width)]
    if width == 1:
        return [_one_bit(node, scope)]
    source = register(node, scope)
    if source is None or source.kind != "bit" or len(source.wires) != width:
        problem = f"{quote(node)} cannot be assigned to {counted(width, 'bit')}"
        raise Refusal(problem, "assign a number, a register of the same size, or one bit at a time")
    if source.wires != target.wires and set(source.wires) & set(target.wires):
        problem = f"{quote(node)} overlaps the bits it is assigned to"
        raise Refusal(problem, "copy it to another register first")
    return list(source.wires)


def _compared(node: ast.BinaryExpression, scope: Scope) -> Condition:
    left, operator, right = node.lhs, node.op.name, node.rhs
    if not _reads_bits(left, scope):
        left, operator, right = right, _MIRRORED[operator], left
    if not _reads_bits(right, scope):
        value = integer(right, scope)
        if (bits := _bits(left, scope)) is not None:
            return _against_number(left, bits, operator, value, scope)
        return _by_cases(_one_bit(left, scope), operator, value)
    if operator not in ("==", "!="):
        raise Refusal(f"{quote(node)} has measured bits on both sides", _HINT)
    differs = _joined("^", _one_bit(left, scope), _one_bit(right, scope))
    return differs if operator == "!=" else _negated(differs)


def _against_number(
    node: ast.Expression, bits: tuple[Wire, ...], operator: str, value: int, scope: Scope
) -> Condition:
    is_signed = _is_signed(node, len(bits), scope)
    if is_signed and not fits(value, len(bits), is_signed):
        problem = f"{quote(node)} is signed, so it never reaches the number it is compared with"
        raise Refusal(problem, "cast to `uint`, or compare the register itself")
    if len(bits) == 1 and not is_signed:
        return _by_cases(bits[0], operator, value)
    return Comparison(bits[0].register, bits, is_signed, operator, value)


def _bits(node: ast.Expression, scope: Scope) -> tuple[Wire, ...] | None:
    """The bits of a register, or of its cast to an integer."""
    is_cast = isinstance(node, ast.Cast) and isinstance(node.type, ast.IntType | ast.UintType)
    found = register(node.argument if isinstance(node, ast.Cast) and is_cast else node, scope)
    if found is not None and found.kind == "qubit":
        raise Refusal(f"{quote(node)} is a qubit, which has no value", "measure it into a bit")
    return None if found is None else found.wires


def _is_signed(node: ast.Expression, width: int, scope: Scope) -> bool:
    match node:
        case ast.Cast(type=ast.IntType(size=size) | ast.UintType(size=size)) if size is not None:
            if integer(size, scope) < width:
                problem = f"{quote(node)} is narrower than its {counted(width, 'bit')}"
                raise Refusal(problem, "cast to the register's own width")
            return isinstance(node.type, ast.IntType) and integer(size, scope) == width
    return False


def _one_bit(node: ast.Expression, scope: Scope) -> Condition:
    if _reads_bits(node, scope):
        is_wide = len(_bits(node, scope) or ()) > 1
    else:
        is_wide = integer(node, scope) not in (0, 1)
    if is_wide:
        raise Refusal(f"{quote(node)} is more than one bit", _HINT)
    return condition(node, scope)


def _reads_bits(node: ast.Expression, scope: Scope) -> bool:
    match node:
        case ast.UnaryExpression():
            return _reads_bits(node.expression, scope)
        case ast.BinaryExpression():
            return _reads_bits(node.lhs, scope) or _reads_bits(node.rhs, scope)
        case ast.Cast():
            return _reads_bits(node.argument, scope)
    return register(node, scope) is not None


def _by_cases(bit: Condition, operator: str, value: int) -> Condition:
    return _choice(bit, COMPARISONS[operator](1, value), COMPARISONS[operator](0, value))


def _joined(operator: str, left: Condition, right: Condition) -> Condition:
    if operator == "&":
        return _choice(left, right, False)
    if operator == "|":
        return _choice(left, True, right)
    # One side is written twice. Taking the smaller keeps a long parity from doubling at each bit.
    small, large = sorted((right, left), key=_size)
    return _choice(large, _negated(small), small)


def _negated(test: Condition) -> Condition:
    if isinstance(test, Choice) and test.then is False and test.otherwise is True:
        return test.test
    return _choice(test, False, True)


def _choice(test: Condition, then: Condition, otherwise: Condition) -> Condition:
    if isinstance(test, bool):
        return then if test else otherwise
    return test if then is True and otherwise is False else Choice(test, then, otherwise)


def _size(test: Condition) -> int:
    return sum(map(_size, test)) if isinstance(test, Choice) else 1
