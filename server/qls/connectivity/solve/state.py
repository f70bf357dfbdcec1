"""The occupancy as it is followed through the program, with every change told to the solver."""

from __future__ import annotations

from qls.connectivity.solve.occupancy import Occupancy
from qls.connectivity.solve.solver import OfflineSolver


class ChipState:
    def __init__(self, occupied: bytearray, solver: OfflineSolver) -> None:
        self.occupied = occupied
        self.occupancy = Occupancy(occupied, {})
        self._solver = solver
        # For each `save` that is open, what the locations changed since were before.
        self._saved: list[dict[int, bool]] = []

    def put(self, location: int, is_occupied: bool) -> None:
        if self.occupied[location] != is_occupied:
            if self._saved:
                self._saved[-1].setdefault(location, not is_occupied)
            self.occupancy.put(location, is_occupied)
            self._solver.change(location, is_occupied)

    def save(self) -> None:
        self._saved.append({})

    def restore(self) -> None:
        for location, was_occupied in self._saved.pop().items():
            if self.occupied[location] != was_occupied:
                self.occupancy.put(location, was_occupied)
                self._solver.change(location, was_occupied)

    def forget_numbers(self) -> None:
        self.occupancy = Occupancy(self.occupied, {})
