"""Expressions over measured bits.

Each has a width, as in Qiskit: that of its widest operand. `~`, `<<` and arithmetic stay within it.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from openqasm3 import ast

from qls.formats.qasm.circuit import Comparison, Condition, Wire
from qls.formats.qasm.classical import logic
from qls.formats.qasm.classical.logic import any_of, choice, joined, negated
from qls.formats.qasm.classical.numbers import COMPARISONS, fits, integer
from qls.formats.qasm.operands import register
from qls.formats.qasm.refusals import Refusal
from qls.formats.qasm.scope import Register, Scope, quote
from qls.reporting.words import counted

_MIRRORED = {"==": "==", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}
_HINT = (
    "measured bits take comparisons, logic, shifts, `+`, `-`, `*`, indices and casts to integers"
)
INT_WIDTH = 64
_MAX_WIDTH = 100_000


class Word(NamedTuple):
    """A number that depends on measurements, with its lowest bit first."""

    bits: Sequence[Condition]
    is_signed: bool = False

    @property
    def sign(self) -> Condition:
        return self.bits[-1] if self.is_signed else False

    def widened(self, width: int) -> list[Condition]:
        return [*self.bits, *[self.sign] * (width - len(self.bits))]


def condition(node: ast.Expression, scope: Scope) -> Condition:
    """A plain `bool` if it reads no bits."""
    match node:
        case ast.UnaryExpression() if node.op.name == "!":
            return negated(condition(node.expression, scope))
        case ast.BinaryExpression() if node.op.name in ("&&", "||"):
            left = condition(node.lhs, scope)
            if left is (node.op.name == "||"):
                return left
            return joined(node.op.name[0], left, condition(node.rhs, scope))
        case ast.Cast(type=ast.BoolType()):
            return condition(node.argument, scope)
    if not reads_bits(node, scope):
        return bool(integer(node, scope))
    if isinstance(node, ast.BinaryExpression) and node.op.name in COMPARISONS:
        return _compared(node, scope)
    return _against_number(word(node, scope), "!=", 0)


def bit_values(node: ast.Expression, target: Register, scope: Scope) -> list[Condition]:
    """What each bit of `target` gets from an assignment."""
    width = len(target.wires)
    if not reads_bits(node, scope):
        is_signed = target.is_signed and not target.padding
        if fits(value := integer(node, scope), width, is_signed):
            return _number(value, width)
    else:
        bits = word(node, scope).widened(width + target.padding)
        if all(bit is False for bit in bits[width:]):
            return bits[:width]
    problem = f"{quote(node)} does not fit in {counted(width, 'bit')}"
    raise Refusal(problem, "declare more bits, as in `uint[8] n;`, or cast the value to fewer")


def word(node: ast.Expression, scope: Scope) -> Word:
    if not reads_bits(node, scope):
        value = integer(node, scope)
        return Word(_number(value, max(value.bit_length() + (value < 0), 1)), value < 0)
    match node:
        case ast.UnaryExpression() if node.op.name == "~":
            inner = word(node.expression, scope)
            return inner._replace(bits=list(map(negated, inner.bits)))
        case ast.UnaryExpression() if node.op.name == "!":
            return Word([condition(node, scope)])
        case ast.BinaryExpression() if node.op.name in (*COMPARISONS, "&&", "||"):
            return Word([condition(node, scope)])
        case ast.BinaryExpression() if node.op.name in ("<<", ">>"):
            return _shifted(node, scope)
        case ast.BinaryExpression() if node.op.name in ("&", "|", "^", "+", "-", "*"):
            return _combined(node, scope)
        case ast.Cast(type=ast.BoolType()):
            return Word([condition(node, scope)])
        case ast.Cast(type=ast.IntType() | ast.UintType() | ast.BitType() as type_):
            width = 1 if isinstance(type_, ast.BitType) else INT_WIDTH
            inner = word(node.argument, scope)
            if type_.size is not None:
                width = integer(type_.size, scope)
            elif width > 1:
                width = max(width, len(inner.bits) + 1)
            if 0 < width <= _MAX_WIDTH:
                return Word(inner.widened(width)[:width], isinstance(type_, ast.IntType))
        case ast.IndexExpression(index=[ast.Expression() as index]) if (
            reads_bits(index, scope) or register(node.collection, scope) is None
        ):
            return _indexed(node, index, scope)
    if (found := register(node, scope)) is None:
        raise Refusal(f"{quote(node)} is not supported on measured bits", _HINT)
    if found.kind == "qubit":
        raise Refusal(f"{quote(node)} is a qubit, which has no value", "measure it into a bit")
    return Word([*found.wires, *[False] * found.padding], found.is_signed)


def reads_bits(node: ast.Expression, scope: Scope) -> bool:
    match node:
        case ast.UnaryExpression():
            return reads_bits(node.expression, scope)
        case ast.BinaryExpression():
            return reads_bits(node.rhs, scope) or reads_bits(node.lhs, scope)
        case ast.Cast():
            return reads_bits(node.argument, scope)
        case ast.IndexExpression():
            return reads_bits(node.collection, scope)
    return register(node, scope) is not None


def _compared(node: ast.BinaryExpression, scope: Scope) -> Condition:
    left, operator, right = node.lhs, node.op.name, node.rhs
    if not reads_bits(left, scope):
        left, operator, right = right, _MIRRORED[operator], left
    one = word(left, scope)
    if reads_bits(right, scope):
        return _against_word(one, operator, word(right, scope))
    value = integer(right, scope)
    is_sum = isinstance(left, ast.BinaryExpression) and left.op.name in ("+", "-", "*", "<<")
    if (is_sum or one.sign is not False) and not fits(value, len(one.bits), one.is_signed):
        if one.is_signed:
            problem = f"{quote(left)} is signed, so it never reaches the number it is compared with"
            raise Refusal(problem, "cast to `uint`, or compare the register itself")
        problem = f"{quote(left)} wraps round, so it never reaches the number it is compared with"
        raise Refusal(problem, "cast an operand to a wider type, as in `int(c) + 1`")
    return _against_number(one, operator, value)


def _against_number(left: Word, operator: str, value: int) -> Condition:
    bits, is_signed, holds = list(left.bits), left.is_signed, COMPARISONS[operator]
    while bits and bits[-1] is False:
        bits.pop()
        is_signed = False
    if len(bits) < 2 and not is_signed:
        return choice(any_of(bits), holds(1, value), holds(0, value))
    wires = tuple(bit for bit in bits if isinstance(bit, Wire))
    if len(wires) == len(bits):
        return Comparison(wires[0].register, wires, is_signed, operator, value)
    number = Word(_number(value, value.bit_length() + 1), is_signed=True)
    return _against_word(Word(bits, is_signed), operator, number)


def _against_word(left: Word, operator: str, right: Word) -> Condition:
    width = max(len(left.bits), len(right.bits))
    # With a bit on top that says "not negative", signed numbers sort as unsigned ones do.
    ones, others = ([*side.widened(width), negated(side.sign)] for side in (left, right))
    if operator in ("==", "!="):
        test = any_of([joined("^", *pair) for pair in zip(ones, others, strict=True)])
    elif operator in ("<", ">="):
        test = logic.is_below(ones, others)
    else:
        test = logic.is_below(others, ones)
    return negated(test) if operator in ("==", "<=", ">=") else test


def _combined(node: ast.BinaryExpression, scope: Scope) -> Word:
    left, operator, right = word(node.lhs, scope), node.op.name, word(node.rhs, scope)
    if left.is_signed and not reads_bits(node.rhs, scope):
        right = Word(right.widened(INT_WIDTH), is_signed=True)
    if right.is_signed and not reads_bits(node.lhs, scope):
        left = Word(left.widened(INT_WIDTH), is_signed=True)
    width = max(len(left.bits), len(right.bits))
    is_signed = all(side.is_signed for side in (left, right) if len(side.bits) == width)
    ones, others = left.widened(width), right.widened(width)
    if operator in ("&", "|", "^"):
        return Word([joined(operator, *pair) for pair in zip(ones, others, strict=True)], is_signed)
    if width == 1:
        raise Refusal(f"{quote(node)} is arithmetic on single bits", "cast them with `int(...)`")
    if operator == "*":
        return Word(logic.multiplied(ones, others), is_signed)
    if operator == "-":
        return Word(logic.added(ones, list(map(negated, others)), carry=True), is_signed)
    return Word(logic.added(ones, others), is_signed)


def _shifted(node: ast.BinaryExpression, scope: Scope) -> Word:
    value, places = word(node.lhs, scope), word(node.rhs, scope)
    if not reads_bits(node.lhs, scope):
        value = Word(value.widened(INT_WIDTH), is_signed=True)
    if places.sign is not False:
        raise Refusal(f"{quote(node)} may shift by a negative number", "cast it to `uint`")
    direction, fill = (1, False) if node.op.name == "<<" else (-1, value.sign)
    bits = value.bits
    for position, is_set in enumerate(places.bits):
        moved = logic.shifted(bits, direction * 2**position, fill)
        bits = [choice(is_set, *pair) for pair in zip(moved, bits, strict=True)]
    return value._replace(bits=bits)


def _indexed(node: ast.IndexExpression, index: ast.Expression, scope: Scope) -> Word:
    """A measured index past the end gives 0."""
    bits = word(node.collection, scope).bits
    if not reads_bits(index, scope):
        if not -len(bits) <= (at := integer(index, scope)) < len(bits):
            problem = f"{quote(node)} is outside a value of {counted(len(bits), 'bit')}"
            raise Refusal(problem, "indices start at 0")
        return Word([bits[at]])
    chosen = word(index, scope)
    positions = range(-len(bits) if chosen.is_signed else 0, len(bits))
    return Word(
        [any_of([joined("&", _against_number(chosen, "==", n), bits[n]) for n in positions])]
    )


def _number(value: int, width: int) -> list[Condition]:
    return [bool(value >> position & 1) for position in range(width)]
