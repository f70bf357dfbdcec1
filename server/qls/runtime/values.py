"""What an expression evaluates to. Unit is None."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from qls.runtime.program import Site
from qls.syntax.nodes import Operator

Value: TypeAlias = "bool | Reference | Handle | None"


@dataclass(eq=False, slots=True)
class Handle:
    """The right to use the qubit at a location. A parameter shares its argument's handle."""

    location: int
    # "freed" or "moved", and where. The handle stays dead even if the location is filled again.
    ending: tuple[str, Site] | None = None


class Reference:
    __slots__ = ("content", "content_type")

    def __init__(self, content: Value) -> None:
        self.content = content
        self.content_type = type_of(content)


def type_of(value: Value) -> tuple[int, str]:
    """The number of `ref`s, and what they lead to."""
    if isinstance(value, Reference):
        depth, base = value.content_type
        return depth + 1, base
    return 0, "unit" if value is None else "bool" if isinstance(value, bool) else "qbit"


def type_name(value: Value) -> str:
    depth, base = type_of(value)
    return "ref " * depth + base


def chain_value(operands: Sequence[bool], operators: Sequence[Operator]) -> bool:
    """An `||` of `&&`s of parities: `==`, `!=` and `^` give the same however they are grouped."""
    any_term, all_factors, parity = False, True, operands[0]
    for operator, operand in zip(operators, operands[1:], strict=True):
        if operator is Operator.OR:
            any_term, all_factors, parity = any_term or (all_factors and parity), True, operand
        elif operator is Operator.AND:
            all_factors, parity = all_factors and parity, operand
        else:
            parity = parity == operand if operator is Operator.EQUALS else parity != operand
    return any_term or (all_factors and parity)
