"""Gives each qubit a location, so that no merge can get stuck.

Every merge joins a qubit to the one ancilla that exists at the time. The qubits that merge all
touch one corridor, and the ancilla is put in it. What remains of the corridor may fall into parts,
but each part touches the ancilla, so there is always a route.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cache
from itertools import chain
from typing import NamedTuple

from qls.arch.graph import RESERVED_CELLS, Architecture, Lattice
from qls.arch.search import breadth_first
from qls.base.files import printable
from qls.formats.interface import ImportRefused
from qls.formats.qasm.circuit import Circuit, Wire, calls
from qls.formats.qasm.output.corridors import comb, corridors
from qls.formats.qasm.output.names import is_name
from qls.reporting.words import counted


def place(circuit: Circuit, chip: Architecture | None) -> Placement:
    """On `chip`, or on a grid made to fit. Raises `ImportRefused`."""
    qubits = circuit.qubits
    grid = _fitting_grid(len(qubits))
    merging = {q for call in calls(circuit.body) if call.callee.needs_spare for q in call.qubits}
    seating = _Seating(chip or grid)
    if chip is None:
        candidates = iter([comb(grid)])
    else:
        candidates = corridors(chip, len(merging), seating.is_seat) if merging else iter([set()])
    most = 0
    for corridor in candidates:
        spares = seating.spares(corridor)
        most = max(most, len(spares))
        if len(spares) >= len(merging) and (
            homes := seating.homes(qubits, merging, corridor, spares)
        ):
            return Placement(
                seating.chip,
                {qubit: seating.chip.name(homes[qubit]) for qubit in qubits},
                {qubit: seating.chip.name(spares[homes[qubit]]) for qubit in merging},
            )
    where = printable(seating.chip.description, 100)
    problem = f"no room was found on {where} for {counted(len(qubits), 'qubit')}"
    if most < len(merging):
        problem += (
            f": {len(merging):,} of them must touch one connected set of free locations, "
            f"and the best set found has room for {most:,}"
        )
    hint = f"use a larger graph, or leave out `--arch` to get {grid.description}"
    raise ImportRefused(f"{problem}\n  help: {hint}")


def has_every_route(placement: Placement) -> bool:
    """Whether one connected set of free locations holds every spare and touches all who merge.

    It looks at the result alone, so it does not depend on how the corridor was found.
    """
    chip, homes, spares = placement
    taken = {chip.index(home) for home in homes.values()}
    slots = {chip.index(spare) for spare in spares.values()}
    if len(taken) < len(homes) or taken & slots:
        return False
    waiting = slots | {chip.index(homes[qubit]) for qubit in spares}
    routable = chip.adjacency.routable

    def onward(at: int) -> Iterable[int]:
        is_open = routable[at] and at not in taken
        return chip.neighbours(at) if is_open else ()

    starts = [at for at in slots if at is not None and routable[at]]
    for at, _ in breadth_first(onward, starts[:1] if len(starts) == len(slots) else []):
        waiting.discard(at)
        if not waiting:
            break
    return not waiting


class Placement(NamedTuple):
    """`spares` says where the ancilla goes, for a gate whose first qubit is this one."""

    chip: Architecture
    homes: dict[Wire, str]
    spares: dict[Wire, str]


class _Seating:
    def __init__(self, chip: Architecture) -> None:
        self.chip = chip
        self._cells = chip.cells if isinstance(chip, Lattice) else None
        # A graph may have names, such as `a-1`, that a program cannot write.
        self.is_seat = cache(lambda at: chip.exists(at) and is_name(chip.name(at)))

    def spares(self, corridor: set[int]) -> dict[int, int]:
        """For each seat beside the corridor, a location in it for the ancilla."""
        usable = sorted(filter(self.is_seat, corridor))
        slots = [at for at in usable if self._cells and self._cells[at] == ord("A")] or usable
        is_slot = set(slots).__contains__
        return {
            seat: at if is_slot(at) else slots[0]
            for at in (sorted(corridor) if slots else ())
            for seat in self.chip.neighbours(at)
            if seat not in corridor and self.is_seat(seat)
        }

    def homes(
        self, qubits: list[Wire], merging: set[Wire], corridor: set[int], spares: dict[int, int]
    ) -> dict[Wire, int] | None:
        seats = sorted(spares, key=self._preference)[: len(qubits)]
        if len(seats) == len(qubits):
            return dict(zip(qubits, sorted(seats), strict=True))
        # Qubits that never merge can sit anywhere outside the corridor.
        rest = (at for at in range(self.chip.size) if at not in corridor and at not in spares)
        if self._cells:
            rest = (at for at in sorted(rest, key=self._preference))
        in_order = sorted(qubits, key=lambda qubit: qubit not in merging)
        homes = dict(zip(in_order, chain(seats, filter(self.is_seat, rest)), strict=False))
        return homes if len(homes) == len(qubits) else None

    def _preference(self, at: int) -> tuple[bool, bool, int]:
        cell = self._cells[at] if self._cells else ord("r")
        return cell != ord("Q"), cell in RESERVED_CELLS, at


def _fitting_grid(qubit_count: int) -> Lattice:
    """Roughly square, in bands of three rows: qubits, the corridor, qubits."""
    bands = max(1, round(math.sqrt(qubit_count / 6) - 0.25))
    return Lattice(1 + math.ceil(max(qubit_count - 2, 0) / (2 * bands)), 3 * bands)
