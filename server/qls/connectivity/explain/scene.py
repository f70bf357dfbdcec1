"""The chip at a failing merge: who is where, and why it fails."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

from qls.arch.graph import Architecture
from qls.connectivity.explain.cursor import Cursor
from qls.connectivity.explain.reasons import Reason, diagnose
from qls.connectivity.explain.router import Router
from qls.connectivity.solve.findings import Position
from qls.connectivity.solve.functions import Functions
from qls.connectivity.solve.occupancy import Numbering, Occupancy
from qls.connectivity.solve.summary import axis_of, location_of
from qls.connectivity.topology import Topology
from qls.ir.bodies import name_of
from qls.ir.commands import Arm, Call, Merge
from qls.ir.sides import Axis
from qls.types.model import Site

_MOST_REMEMBERED = 50_000


class Holder(NamedTuple):
    name: str
    allocation: Site


class Explainer:
    """One for each graph. It remembers reasons, so that an edit need not search for them again."""

    def __init__(self, architecture: Architecture) -> None:
        self.architecture = architecture
        self._numbering: Numbering = {}
        self._reasons: dict[tuple[object, ...], Reason] = {}

    @cached_property
    def router(self) -> Router:
        return Router(Topology(self.architecture.adjacency))

    def empty_chip(self) -> Occupancy:
        if len(self._numbering) + len(self._reasons) > _MOST_REMEMBERED:
            self._numbering, self._reasons = {}, {}
        return Occupancy(bytearray(self.architecture.size), self._numbering)

    def reason(
        self, occupancy: Occupancy, qubits: list[int], axes: list[Axis], via: list[int] | None
    ) -> Reason:
        known = self._reasons if occupancy.numbering is self._numbering else {}
        key = occupancy.number(), tuple(qubits), tuple(axes), None if via is None else tuple(via)
        reason = known.get(key) or diagnose(
            self.router, occupancy.occupied, qubits, axes, via, is_stuck=True
        )
        assert reason is not None, "the solver and the router disagree"
        known[key] = reason
        return reason


class Scene:
    """It is valid until the next scene is asked for."""

    def __init__(
        self, cursor: Cursor, position: Position, functions: Functions, explainer: Explainer
    ) -> None:
        self._cursor = cursor
        self._bodies = functions.summaries
        self.occupied = cursor.occupancy.occupied
        self.calls = cursor.calls  # From the main expression down.
        # The locations that other arms own, and so count as occupied.
        self.claimed = cursor.claimed
        self._explainer = explainer
        frame, merge = position.frame, position.event
        assert isinstance(merge, Merge)
        self.merge: Merge = merge
        ends = frame.ends(merge)
        self.qubits = [location_of(end) for end in ends]
        self.axes = [axis_of(end) for end in ends]
        self.via = None if merge.via is None else frame.all_real(merge.via)

    @cached_property
    def reason(self) -> Reason:
        return self._explainer.reason(self._cursor.occupancy, self.qubits, self.axes, self.via)

    def holder(self, location: int) -> Holder | None:
        """A qubit that a call left behind is traced to its allocation inside the function."""
        found = self._cursor.holder(location)
        if found is None:
            return None
        origin, frame = found
        if isinstance(origin, Arm):
            return Holder("another arm", Site(origin.statement, origin.node))
        if isinstance(origin, Call):
            places = origin.locations if frame is None else frame.all_real(origin.locations)
            inner, index, seen = origin, places.index(location), {origin}
            while isinstance(left := self._bodies[inner.function].effect.get(index), Call):
                if left in seen:
                    break
                seen.add(left)
                inner, index = left, left.locations.index(index)
            origin = origin if left is None or isinstance(left, Call) else left
        name = f"{name_of(origin.function)}(..)" if isinstance(origin, Call) else origin.name
        return Holder(name, Site(origin.statement, origin.node))
