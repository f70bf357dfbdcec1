"""What an expression evaluates to. Unit is None."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

from qls.runtime.program import Site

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
