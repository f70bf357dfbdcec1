"""Where things are: a qubit's stay on a cell, and the cells that an operation takes."""

from __future__ import annotations

from itertools import pairwise

from qls.ir.commands import Arm, Merge
from qls.ir.sides import ANY_SIDES, TURNED, UPRIGHT, Axis, Sides, axis_of
from qls.schedule.chip import Chip
from qls.schedule.model import Action, Kind

FOREVER = 2**63


class Stay:
    """A qubit or a factory on a cell, from `start` up to but not including `end`."""

    __slots__ = (
        "busy_until", "cell", "end", "history", "is_factory", "last_operation", "name",
        "operation", "origin", "pose", "sides", "start",
    )  # fmt: skip

    def __init__(self, action: Action, operation: int, start: int) -> None:
        self.name = action.qubits[0]
        self.cell = action.cell
        self.is_factory = action.kind is Kind.FACTORY
        self.operation = self.last_operation = operation
        self.start = self.busy_until = start
        self.end = FOREVER
        self.origin = operation  # The allocation of the patch, which may have moved here since.
        self.history: list[tuple[int, Sides]] = []  # its sides from each time on
        self.face(action.sides, start)

    def face(self, sides: Sides, time: int) -> None:
        self.sides = sides
        self.pose = self.cell, sides
        self.history.append((time, sides))


class Footprint:
    """An action on qubits that lie and face in a given way. Repeats share one."""

    __slots__ = ("action", "cells", "ends", "is_misshapen", "needs_room", "owned", "route", "sides")

    def __init__(self, chip: Chip, action: Action, stays: list[Stay]) -> None:
        self.action = action
        self.cells = [stay.cell for stay in stays]
        self.sides = [stay.sides for stay in stays]
        self.owned = [stay.cell for stay in stays if not stay.is_factory]
        self.route = None if action.route is None else list(action.route)
        if action.beside:
            x, y, z = chip.position(self.cells[0])
            self.route = [chip.cell(x + right, y + down, z) for right, down in action.beside]
        # Each side that the route must touch: the index of the qubit, the basis, and the axis.
        self.ends: list[tuple[int, str, Axis]] = [
            (index, side, axis_of(stays[index].sides, side) if side else ANY_SIDES)
            for index, basis in enumerate(action.bases or [""] * len(stays))
            for side in ("XZ" if basis == "Y" and stays[index].sides != ANY_SIDES else [basis])
        ]
        joins = action.kind in (Kind.MERGE, Kind.MOVE) and len(stays) > 1
        self.needs_room = joins or bool(self.route)
        # What `par` cannot see: cells that are off the chip, and the order of a chain.
        self.is_misshapen = min(self.route or [0]) < 0 or not self._is_in_order(chip)

    def arm(self, statement: object, node: object) -> Arm:
        locations = [self.cells[index] for index, _, _ in self.ends]
        merge = Merge(locations, [axis for _, _, axis in self.ends], self.route, statement, node)
        return Arm(self.owned, [merge], statement, node)

    def contacts(self, index: int) -> list[int]:
        """The cells with which a named route may touch the qubit at this index."""
        if not self.route:
            return [self.cells[1 - index]] if len(self.cells) == 2 else []
        if self.action.is_chain:
            return [self.route[-1 if index else 0]]
        return self.route

    def sides_after_move(self, chip: Chip) -> Sides:
        """A patch that leaves along one axis and arrives along the other has turned."""
        if self.is_misshapen or self.sides[0] == ANY_SIDES:
            return ANY_SIDES
        if self.action.kind is Kind.MOVE_ACROSS:
            return self.sides[0]
        first, last = (
            chip.topology.suits(self.cells[end], self.contacts(end)[0], UPRIGHT) for end in (0, 1)
        )
        return UPRIGHT if (first == last) == (self.sides[0] == UPRIGHT) else TURNED

    def _is_in_order(self, chip: Chip) -> bool:
        route, joined = self.route, chip.topology.are_joined
        if not (self.action.is_chain and route):
            return True
        return (
            len(set(route)) == len(route)
            and all(joined(one, ANY_SIDES, other, ANY_SIDES) for one, other in pairwise(route))
            and all(
                joined(self.cells[index], axis, self.contacts(index)[0], ANY_SIDES)
                for index, _, axis in self.ends
            )
        )
