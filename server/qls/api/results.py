"""The public form of a check's outcome. It mirrors `qls check --format json`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from qls.ir.cost import Cost as Cost


@dataclass(frozen=True)
class Related:
    """Another place. Lines and columns count characters from 1.

    `path` names the library that the place is in, and is None for the file that was checked.
    """

    line: int
    column: int
    end_line: int
    end_column: int
    message: str
    instruction: int | None = None
    time: int | None = None
    path: str | None = None


@dataclass(frozen=True)
class Diagnostic:
    """Lines and columns count characters from 1; the end is just after the last character.

    In a schedule, `instruction` is the number of the operation, and `time` is when it starts.
    """

    code: str
    severity: Literal["error", "warning"]
    message: str
    line: int
    column: int
    end_line: int
    end_column: int
    related: tuple[Related, ...]
    help: str
    instruction: int | None = None
    time: int | None = None


class _Illustrated:
    """A slot is no field, and is not in `vars`, so a result stays plain data."""

    __slots__ = ("_illustrate",)

    def __getstate__(self) -> object:
        return vars(self)


@dataclass(frozen=True)
class Result(_Illustrated):
    """Only the verdict `safe` promises that the program cannot get stuck."""

    verdict: Literal["safe", "unsafe", "error", "unchecked"]
    diagnostics: tuple[Diagnostic, ...]

    def _repr_html_(self) -> str:
        from qls.api.notebook import result_as_html

        illustrate: Illustrate | None = getattr(self, "_illustrate", None)
        return result_as_html(self, *(illustrate(self) if illustrate else ("", None)))


# Gives the text that was checked, or "", and the picture of the chip as SVG, if there is one.
Illustrate = Callable[[Result], tuple[str, str | None]]


def illustrated(result: Result, illustrate: Illustrate | None) -> Result:
    object.__setattr__(result, "_illustrate", illustrate)
    return result
