"""What the names of a circuit stand for."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Literal, NamedTuple

from openqasm3 import ast, dumps

from qls.formats.qasm.circuit import Wire
from qls.formats.qasm.refusals import AlreadyRefused, Refusal
from qls.reporting.words import closest, code

_BUILT_IN = {"pi": math.pi, "π": math.pi, "tau": math.tau, "τ": math.tau}
_BUILT_IN |= {"euler": math.e, "ℇ": math.e}


class Scope:
    """`version` is that of the file being read, since it decides what `1/2` is."""

    def __init__(self, version: int, parent: Scope | None = None, is_gate: bool = False) -> None:
        self.version = version
        self.parent = parent
        self._is_gate = is_gate
        self._values: dict[str, Value | None] = {}

    def child(self) -> Scope:
        return Scope(self.version, self)

    def declare(self, name: str, value: Value) -> None:
        if self._values.get(name) is not None:
            raise Refusal(f"{code(name)} is declared twice", "rename one of them")
        self._values[name] = value

    def declare_refused(self, name: str) -> None:
        self._values.setdefault(name, None)

    def find(self, name: str) -> Value | None:
        if name in self._values:
            if (value := self._values[name]) is None:
                raise AlreadyRefused
            return value
        outer = self.parent.find(name) if self.parent else _BUILT_IN.get(name)
        if self._is_gate and isinstance(outer, Register):
            problem = f"a gate cannot use {code(name)}, which is declared outside it"
            raise Refusal(problem, "pass each qubit to the gate as an argument")
        return outer

    def get(self, name: str) -> Value:
        if (value := self.find(name)) is None:
            raise unknown(code(name), closest(name, self._names()), "declare it before its use")
        return value

    def _names(self) -> list[str]:
        return [*(self.parent._names() if self.parent else _BUILT_IN), *self._values]


class GlobalScope(Scope):
    """`new_qubit` makes a physical qubit such as `$0`, which needs no declaration."""

    def __init__(self, new_qubit: Callable[[str], Register]) -> None:
        super().__init__(version=3)
        self._new_qubit = new_qubit

    def find(self, name: str) -> Value | None:
        if name.startswith("$"):
            name = f"${name[1:].lstrip('0') or 0}"
            if name not in self._values:
                self.declare(name, self._new_qubit(f"q_{name[1:]}"))
        return super().find(name)


class Register(NamedTuple):
    """A single qubit or bit is a register of one that `is_single`."""

    kind: Kind
    wires: tuple[Wire, ...]
    is_single: bool


Kind = Literal["qubit", "bit"]
Number = int | float
Value = Register | Number


def unknown(what: str, likely: str | None, hint: str) -> Refusal:
    return Refusal(f"{what} is not defined", f"did you mean {code(likely)}?" if likely else hint)


def quote(node: ast.QASMNode) -> str:
    return code(dumps(node).strip().partition("\n")[0].rstrip(";{ "))
