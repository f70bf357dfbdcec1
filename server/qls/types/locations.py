"""The locations that an expression may name."""

from __future__ import annotations

from collections.abc import Sequence

from qls.arch.graph import Architecture
from qls.types.model import NOWHERE, Type


class Locations:
    """The graph's locations in the main expression, or a function's location parameters.

    With neither, every name is a location, so that types are checked even without a graph.
    """

    def __init__(
        self,
        architecture: Architecture | None,
        parameters: Sequence[str] | None,
        has_boundaries: bool,
    ) -> None:
        self.architecture = architecture
        self.has_boundaries = has_boundaries
        self.is_in_function = parameters is not None
        # Two with the same identity give each name the same number.
        self.identity = object() if parameters is None else (parameters, has_boundaries)
        self._names = list(parameters or ())
        self._numbers = {name: number for number, name in enumerate(self._names)}

    def index(self, name: str) -> int:
        """The location's number, or NOWHERE."""
        number = self._numbers.get(name)
        if number is not None:
            return number
        if self.is_in_function:
            return NOWHERE
        if self.architecture is None:
            number = len(self._names)
            self._names.append(name)
        else:
            number = self.architecture.index(name)
        if number != NOWHERE:
            self._numbers[name] = number
        return number

    def name(self, location: int) -> str:
        if self.architecture is None:
            return self._names[location]
        return self.architecture.name(location)

    def describe(self, type: Type) -> str:
        return type.describe(self.name)
