"""A circuit reduced to what Q_LS can say. Its qubits have no places yet, nor final names."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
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
    """A gate with its angles and modifiers filled in, or a subroutine.

    `work` are the last of its `qubits`. They are lent to it as |0>, and it leaves them so.
    """

    name: str
    about: str
    qubits: tuple[Wire, ...]
    body: list[Operation]
    needs_spare: bool
    work: tuple[Wire, ...] = ()
    bits: tuple[Wire, ...] = ()
    local_bits: tuple[Wire, ...] = ()


class Call(NamedTuple):
    callee: Gadget | Function
    qubits: tuple[Wire, ...]
    bits: tuple[Wire, ...] = ()


class Assign(NamedTuple):
    bit: Wire
    value: Condition


class Branch(NamedTuple):
    """The first arm whose condition holds is run."""

    arms: list[tuple[Condition, list[Operation]]]
    otherwise: list[Operation]


class Loop(NamedTuple):
    condition: Condition
    body: list[Operation]


class Note(NamedTuple):
    """A comment, which stands for something with no effect on the state."""

    text: str


class Choice(NamedTuple):
    """`if test { then } else { otherwise }`. All logic comes down to it."""

    test: Condition
    then: Condition
    otherwise: Condition
    size: int  # the leaves that it has when written out


class Comparison(NamedTuple):
    """`bits`, lowest first and read as a number, against `value`."""

    name: str
    bits: tuple[Wire, ...]
    is_signed: bool
    operator: str
    value: int


Operation = Call | Assign | Branch | Loop | Note
Condition = bool | Wire | Choice | Comparison


_WORK_REGISTER = "work"


@cache
def work_qubit(number: int) -> Wire:
    """Every function, and the circuit, knows its work qubits by these same wires."""
    return Wire(_WORK_REGISTER, number)


def work_qubits(body: list[Operation]) -> tuple[Wire, ...]:
    used = {qubit for call in calls(body) for qubit in call.qubits}
    count = sum(
        one.register == _WORK_REGISTER and one is work_qubit(one.index or 0) for one in used
    )
    return tuple(map(work_qubit, range(count)))


def new_function(
    name: str, about: str, qubits: tuple[Wire, ...], body: list[Operation]
) -> Function:
    work, needs_spare = work_qubits(body), any(call.callee.needs_spare for call in calls(body))
    return Function(name, about, qubits + work, body, needs_spare, work)


def call_of(callee: Gadget | Function, qubits: tuple[Wire, ...]) -> Call:
    return Call(callee, qubits + callee.work if isinstance(callee, Function) else qubits)


def branch(arms: list[tuple[Condition, list[Operation]]], otherwise: list[Operation]) -> Branch:
    if len(otherwise) == 1 and isinstance(inner := otherwise[0], Branch):
        return Branch(arms + inner.arms, inner.otherwise)
    return Branch(arms, otherwise)


def distinct(body: list[Operation]) -> list[Operation]:
    """Statements with the same text share their operations, so a long circuit has few of these."""
    return list(dict(zip(map(id, body), body, strict=True)).values())


def nested(body: list[Operation]) -> Iterator[Operation]:
    for operation in body:
        yield operation
        if isinstance(operation, Branch):
            for _, arm in operation.arms:
                yield from nested(arm)
            yield from nested(operation.otherwise)
        elif isinstance(operation, Loop):
            yield from nested(operation.body)


def calls(body: list[Operation]) -> Iterator[Call]:
    return (operation for operation in nested(body) if isinstance(operation, Call))


def bits_read(condition: Condition) -> Iterator[Wire]:
    if isinstance(condition, Wire):
        yield condition
    elif isinstance(condition, Comparison):
        yield from condition.bits
    elif isinstance(condition, Choice):
        for part in condition.test, condition.then, condition.otherwise:
            yield from bits_read(part)
