"""The chip of a schedule: an architecture, its layers, and the tool's names for its cells."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

from qls.arch.graph import Architecture, Lattice
from qls.base.files import printable
from qls.connectivity.topology import Topology

Position = tuple[int, int, int]  # x, y, z


class Chip:
    """A cell is a location of `architecture`. One that is off the chip is negative.

    Layers lie below each other in one lattice, with a dead row between them, so no route leaves
    its layer. `layers` holds their z. A graph without rows has a `width` and `height` of 0.
    """

    def __init__(
        self,
        architecture: Architecture,
        layers: range = range(1),
        name_position: Callable[[Position], str] | None = None,
        name_cell: Callable[[int], str] | None = None,
    ) -> None:
        self.architecture = architecture
        self.layers = layers
        self.width = self.height = 0
        if isinstance(architecture, Lattice):
            self.width = architecture.width
            self.height = (architecture.height + 1) // len(layers) - 1
        self._name_position = name_position
        self._name_cell = name_cell or architecture.name
        self._outside: list[str] = []

    @cached_property
    def topology(self) -> Topology:
        return Topology(self.architecture.adjacency)

    def cell(self, x: int, y: int, z: int = 0) -> int:
        if 0 <= x < self.width and 0 <= y < self.height and z in self.layers:
            return ((z - self.layers.start) * (self.height + 1) + y) * self.width + x
        name = self._name_position
        return self.outside(name((x, y, z)) if name else f"row {y}, column {x}")

    def outside(self, name: str) -> int:
        """A number for a cell that the chip does not have."""
        self._outside.append(name)
        return -len(self._outside)

    def position(self, cell: int) -> Position:
        """Of a cell on a chip with rows."""
        row, x = divmod(cell, self.width)
        layer, y = divmod(row, self.height + 1)
        return x, y, self.layers[layer]

    def name(self, cell: int) -> str:
        if cell < 0:
            return printable(self._outside[-cell - 1])
        if self._name_position:
            return self._name_position(self.position(cell))
        return printable(self._name_cell(cell))

    def layer(self, z: int) -> tuple[Architecture, int]:
        """One layer alone, and the cell of the chip that its location 0 stands for."""
        whole = self.architecture
        if len(self.layers) == 1 or not isinstance(whole, Lattice):
            return whole, 0
        first = self.cell(0, 0, z)
        cells = whole.cells and whole.cells[first : first + self.width * self.height]
        return Lattice(self.width, self.height, cells), first
