"""A circuit reduced to what Q_LS can say. Its qubits have no places yet, nor final names."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple


@dataclass
class Circuit:
    qubits: list[Wire] = field(default_factory=list)
    bits: list[Wire] = field(default_factory=list)
    body: list[Operation] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Wire:
    """One qubit or bit. `index` is None unless it is part of a register."""

    register: str
    index: int | None = None

    def __str__(self) -> str:
        return self.register if self.index is None else f"{self.register}[{self.index}]"


@dataclass(frozen=True, eq=False)
class Gadget:
    """A function that is written in Q_LS by hand, or with no `body`, a gate of Q_LS itself."""

    name: str
    about: str = ""
    qubits: tuple[str, ...] = ()
    body: str = ""
    needs_spare: bool = False
    bits: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Function:
    """A gate with its angles and modifiers filled in."""

    name: str
    about: str
    qubits: tuple[Wire, ...]
    body: list[Operation]
    needs_spare: bool


class Call(NamedTuple):
    callee: Gadget | Function
    qubits: tuple[Wire, ...]
    bits: tuple[Wire, ...] = ()


class Assign(NamedTuple):
    bit: Wire
    value: Condition


class Branch(NamedTuple):
    condition: Condition
    then: list[Operation]
    otherwise: list[Operation]


class Loop(NamedTuple):
    condition: Condition
    body: list[Operation]


class Note(NamedTuple):
    """A comment, which stands for something with no effect on the state."""

    text: str


class Choice(NamedTuple):
    """`if test { then } else { otherwise }`, since Q_LS has no operators on `bool`."""

    test: Condition
    then: Condition
    otherwise: Condition


class Comparison(NamedTuple):
    """`bits`, lowest first and read as a number, against `value`."""

    name: str
    bits: tuple[Wire, ...]
    is_signed: bool
    operator: str
    value: int


Operation = Call | Assign | Branch | Loop | Note
Condition = bool | Wire | Choice | Comparison


def calls(body: list[Operation]) -> Iterator[Call]:
    for operation in body:
        if isinstance(operation, Call):
            yield operation
        elif isinstance(operation, Branch):
            yield from calls(operation.then)
            yield from calls(operation.otherwise)
        elif isinstance(operation, Loop):
            yield from calls(operation.body)
