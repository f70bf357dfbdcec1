"""Logic and arithmetic on measured bits, out of `Choice` alone. A number's lowest bit is first."""

from __future__ import annotations

from collections.abc import Sequence

from qls.formats.qasm.circuit import Choice, Condition
from qls.formats.qasm.refusals import Refusal

_MAX_SIZE = 20_000


def choice(test: Condition, then: Condition, otherwise: Condition) -> Condition:
    if isinstance(test, bool):
        return then if test else otherwise
    if then is otherwise:
        return then
    if then is True and otherwise is False:
        return test
    size = _size(test) + _size(then) + _size(otherwise)
    if size > _MAX_SIZE:
        hint = "assign its parts to registers, one operation at a time"
        raise Refusal("this expression on measured bits is too large", hint)
    return Choice(test, then, otherwise, size)


def negated(test: Condition) -> Condition:
    if isinstance(test, Choice) and test.then is False and test.otherwise is True:
        return test.test
    return choice(test, False, True)


def joined(operator: str, left: Condition, right: Condition) -> Condition:
    """By `&`, `|` or `^`."""
    if isinstance(right, bool):
        left, right = right, left
    if operator == "&":
        return choice(left, right, False)
    if operator == "|":
        return choice(left, True, right)
    if isinstance(left, bool):
        return negated(right) if left else right
    # One side is written twice. Taking the smaller keeps a long parity from doubling at each bit.
    small, large = sorted((right, left), key=_size)
    return choice(large, negated(small), small)


def any_of(tests: Sequence[Condition]) -> Condition:
    if len(tests) < 2:
        return tests[0] if tests else False
    half = len(tests) // 2
    return joined("|", any_of(tests[:half]), any_of(tests[half:]))


def is_below(left: Sequence[Condition], right: Sequence[Condition]) -> Condition:
    """The highest bit that differs decides."""
    below: Condition = False
    for one, other in zip(left, right, strict=True):
        below = choice(joined("^", one, other), other, below)
    return below


def added(
    left: Sequence[Condition], right: Sequence[Condition], carry: Condition = False
) -> list[Condition]:
    total = []
    for one, other in zip(left, right, strict=True):
        differs = joined("^", one, other)
        total.append(joined("^", differs, carry))
        carry = choice(differs, carry, other)
    return total


def multiplied(left: Sequence[Condition], right: Sequence[Condition]) -> list[Condition]:
    total: list[Condition] = [False] * len(left)
    for places, bit in enumerate(right):
        total = added(total, [joined("&", one, bit) for one in shifted(left, places, False)])
    return total


def shifted(bits: Sequence[Condition], places: int, fill: Condition) -> list[Condition]:
    """Towards the high end, or with negative `places`, the low end."""
    return [bits[at - places] if 0 <= at - places < len(bits) else fill for at in range(len(bits))]


def _size(test: Condition) -> int:
    return test.size if isinstance(test, Choice) else 1
