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
    """`version` is that of the file being read, since it decides what `1/2` is.

    `routine` is set for the outermost scope of a body, which sees only the constants outside it.
    """

    def __init__(
        self,
        version: int,
        parent: Scope | None = None,
        routine: Literal["gate", "subroutine"] | None = None,
    ) -> None:
        self.version = version
        self.parent = parent
        self._routine = routine
        self._values: dict[str, Value | None] = {}
        # Each `int` and `uint` that is waiting for its first value, and whether it is signed.
        self._unsized: dict[str, bool] = {}

    def child(self) -> Scope:
        return Scope(self.version, self)

    def declare(self, name: str, value: Value) -> None:
        if self._values.get(name) is not None or name in self._unsized:
            raise Refusal(f"{code(name)} is declared twice", "rename one of them")
        self._values[name] = value

    def declare_unsized(self, name: str, is_signed: bool) -> None:
        self.declare(name, 0)
        del self._values[name]
        self._unsized[name] = is_signed

    def is_unsized(self, name: str) -> bool:
        return name in self._home(name)._unsized

    def take_unsized(self, name: str) -> tuple[Scope, bool]:
        """The scope in which to declare it at last, and whether it is signed."""
        home = self._home(name)
        return home, home._unsized.pop(name)

    def outermost_of_routine(self) -> Scope:
        return self if self._routine or self.parent is None else self.parent.outermost_of_routine()

    def declare_refused(self, name: str) -> None:
        self._values.setdefault(name, None)

    def find(self, name: str) -> Value | None:
        if name in self._values:
            if (value := self._values[name]) is None:
                raise AlreadyRefused
            return value
        if name in self._unsized:
            raise Refusal(f"{code(name)} has no value yet", "assign to it before this")
        outer = self.parent.find(name) if self.parent else _BUILT_IN.get(name)
        if self._routine and isinstance(outer, Register):
            problem = f"a {self._routine} cannot use {code(name)}, which is declared outside it"
            raise Refusal(problem, f"pass it to the {self._routine} as an argument")
        return outer

    def get(self, name: str) -> Value:
        if (value := self.find(name)) is None:
            raise unknown(code(name), closest(name, self._names()), "declare it before its use")
        return value

    def _home(self, name: str) -> Scope:
        is_here = name in self._values or name in self._unsized or self._routine
        return self if is_here or self.parent is None else self.parent._home(name)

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

    def declared_register(self, name: str) -> Register | None:
        return found if isinstance(found := self._values.get(name), Register) else None


class Register(NamedTuple):
    """A single qubit or bit is a register of one that `is_single`."""

    kind: Kind
    wires: tuple[Wire, ...]
    is_single: bool
    is_signed: bool = False
    padding: int = 0  # the high bits of an `int` that are always 0, and so have no wires


Kind = Literal["qubit", "bit"]
Number = int | float
Value = Register | Number


def unknown(what: str, likely: str | None, hint: str) -> Refusal:
    return Refusal(f"{what} is not defined", f"did you mean {code(likely)}?" if likely else hint)


def quote(node: ast.QASMNode) -> str:
    return code(dumps(node).strip().partition("\n")[0].rstrip(";{ "))
