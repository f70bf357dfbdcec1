"""The graph as the compiled loops see it."""

from __future__ import annotations

from qls.arch.adjacency import Adjacency
from qls.ir.sides import ANY_SIDES, TURNED


class Topology:
    def __init__(self, adjacency: Adjacency) -> None:
        self.starts = adjacency.starts
        self.targets = adjacency.targets
        self.routable = adjacency.routable
        self.width = adjacency.width
        self.size = len(adjacency.routable)

    def is_routable(self, location: int) -> bool:
        return self.routable[location] != 0

    def suits(self, qubit: int, neighbour: int, axis: int) -> bool:
        """Whether the neighbour lies on a side of the qubit that the axis allows."""
        if axis >= ANY_SIDES:
            return True
        return (qubit // self.width == neighbour // self.width) == (axis == TURNED)

    def are_joined(self, one: int, one_axis: int, other: int, other_axis: int) -> bool:
        """Whether two qubits merge with no route: they share a side that suits both."""
        for edge in range(self.starts[one], self.starts[one + 1]):
            if self.targets[edge] == other and one != other:
                return self.suits(one, other, one_axis) and self.suits(other, one, other_axis)
        return False

    def contacts(self, qubit: int, axis: int) -> list[int]:
        """The locations, free or not, at which a route may touch the qubit."""
        found = []
        for edge in range(self.starts[qubit], self.starts[qubit + 1]):
            neighbour = self.targets[edge]
            if self.routable[neighbour] and self.suits(qubit, neighbour, axis):
                found.append(neighbour)
        return found
