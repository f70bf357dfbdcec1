"""The architecture graph, with its locations numbered from 0."""

from __future__ import annotations

from abc import ABC, abstractmethod
from array import array
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from qls.arch.adjacency import Adjacency, edge_adjacency, lattice_adjacency
from qls.base.limits import MAX_LOCATIONS, LimitError

if TYPE_CHECKING:
    import networkx as nx

DEAD_CELLS = b"X0123456789"
# A qubit may sit on these, but no route passes through them.
RESERVED_CELLS = b"MY"
# Messages quote names, and must not repeat a file at length.
MAX_NAME_LENGTH = 100


class Architecture(ABC):
    """A chip. It never changes, so results computed for one object stay valid."""

    def __init__(self, size: int, description: str, path: Path | None) -> None:
        require_size(size, description)
        self.size = size
        self.description = description
        self.path = path

    @abstractmethod
    def index(self, name: str) -> int:
        """The number of the location called `name`, or -1."""

    @abstractmethod
    def name(self, location: int) -> str: ...

    @abstractmethod
    def _build_adjacency(self) -> Adjacency: ...

    @cached_property
    def adjacency(self) -> Adjacency:
        """This is built on first use, so that a large graph costs little until a merge needs it."""
        return self._build_adjacency()

    def exists(self, location: int) -> bool:
        return 0 <= location < self.size

    @cached_property
    def location_count(self) -> int:
        """`size`, less the numbers that are no location."""
        return self.size

    def neighbours(self, location: int) -> list[int]:
        starts = self.adjacency.starts
        return list(self.adjacency.targets[starts[location] : starts[location + 1]])

    def to_networkx(self) -> nx.Graph[str]:
        import networkx as nx

        graph: nx.Graph[str] = nx.Graph()
        locations = [location for location in range(self.size) if self.exists(location)]
        graph.add_nodes_from(map(self.name, locations))
        for location in locations:
            graph.add_edges_from(
                (self.name(location), self.name(other)) for other in self.neighbours(location)
            )
        return graph


class Lattice(Architecture):
    """A graph with rows and columns: `grid(w, h)` or a character layout.

    Location `row * width + column` is called `l<that number>`. `cells` holds a layout character
    for each, and is None for a plain grid.
    """

    def __init__(
        self,
        width: int,
        height: int,
        cells: bytes | None = None,
        description: str = "",
        path: Path | None = None,
    ) -> None:
        super().__init__(width * height, description or f"grid({width}, {height})", path)
        self.width = width
        self.height = height
        self.cells = cells

    def index(self, name: str) -> int:
        digits = name[1:]
        if name[:1] != "l" or not (digits.isascii() and digits.isdigit()) or len(digits) > 9:
            return -1
        location = int(digits)
        is_canonical = digits[0] != "0" or len(digits) == 1
        return location if is_canonical and self.exists(location) else -1

    def name(self, location: int) -> str:
        return f"l{location}"

    def exists(self, location: int) -> bool:
        if not 0 <= location < self.size:
            return False
        return self.cells is None or self.cells[location] not in DEAD_CELLS

    @cached_property
    def location_count(self) -> int:
        return self.size if self.cells is None else len(self.cells.translate(None, DEAD_CELLS))

    def _build_adjacency(self) -> Adjacency:
        cells = self.cells or b"r" * self.size
        alive = cells.translate(bytes(code not in DEAD_CELLS for code in range(256)))
        blocked = DEAD_CELLS + RESERVED_CELLS
        routable = cells.translate(bytes(code not in blocked for code in range(256)))
        return lattice_adjacency(self.width, alive, routable)


class NamedGraph(Architecture):
    """Any graph. `edges` holds the two ends of each edge in turn, repeats and loops included."""

    def __init__(
        self, names: list[str], edges: array[int], description: str, path: Path | None = None
    ) -> None:
        super().__init__(len(names), description, path)
        self.names = names
        self.edges = edges
        self.numbers = dict(zip(names, range(len(names)), strict=True))

    def index(self, name: str) -> int:
        return self.numbers.get(name, -1)

    def name(self, location: int) -> str:
        return self.names[location]

    def _build_adjacency(self) -> Adjacency:
        return edge_adjacency(self.size, self.edges)


def require_size(size: int, description: str) -> None:
    if size > MAX_LOCATIONS:
        raise LimitError(f"{description} has more than the limit of {MAX_LOCATIONS:,} locations")
