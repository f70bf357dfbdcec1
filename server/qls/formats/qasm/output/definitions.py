"""The functions of an imported program."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

from qls.formats.qasm.output.names import Names
from qls.types.rules.calls import ROTATE


class Definitions:
    """`names` has the function for each gate or condition, and `texts` the lines of them all."""

    def __init__(self) -> None:
        self.names: dict[Hashable, str] = {}
        self.texts: list[list[str]] = []
        self._namespace = Names([ROTATE])

    def add(
        self,
        key: Hashable,
        wanted_name: str,
        head: list[str],
        parameters: list[str],
        bits: Iterable[str],
        body: list[str],
    ) -> str:
        self.names[key] = name = self._namespace.fresh(wanted_name)
        listed = ", ".join([*parameters, *(f"{bit}: ref bool" for bit in bits)])
        self.texts.append([*head, f"def {name}({listed}) {{", *indented(body), "}"])
        return name


def indented(lines: Iterable[str]) -> list[str]:
    """An item may hold several lines."""
    return ["    " + line.replace("\n", "\n    ") for line in lines]
