"""The public form of a check's outcome. It mirrors `qls check --format json`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from qls.ir.cost import Cost as Cost


@dataclass(frozen=True)
class Related:
    """Another place in the same file. Lines and columns count characters from 1."""

    line: int
    column: int
    end_line: int
    end_column: int
    message: str
    instruction: int | None = None
    time: int | None = None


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


@dataclass(frozen=True)
class Result:
    """Only the verdict `safe` promises that the program cannot get stuck."""

    verdict: Literal["safe", "unsafe", "error", "unchecked"]
    diagnostics: tuple[Diagnostic, ...]
