"""Turns a qubit that shows the wrong side. `rotate` is no gate, so the state is left alone."""

from __future__ import annotations

from itertools import islice, product

from qls.connectivity.explain.reasons import diagnose
from qls.ide.fixes.blocked_merge import BlockedMerge
from qls.ide.fixes.edits import Edit, Fix, Remedy
from qls.ide.fixes.steps import insert_after, insert_before, steps_around
from qls.ir.sides import swapped
from qls.reporting.typing_messages import span_of
from qls.syntax import nodes
from qls.types.incremental.inspection import facts_of
from qls.types.model import Site
from qls.types.rules.calls import ROTATE

_MOST_CHOICES = 4


def rotate_first(blocked: BlockedMerge, guilty: list[int]) -> Remedy:
    """Rotates at the merge if its function has a location to borrow, or else at a call above."""
    scene = blocked.scene
    if ROTATE in blocked.analysis.program.signatures:
        return  # The program has given the name to a function of its own.
    axes = [
        swapped(axis) if qubit in guilty else axis
        for qubit, axis in zip(scene.qubits, scene.axes, strict=True)
    ]
    if diagnose(blocked.router, scene.occupied, scene.qubits, axes, scene.via) is not None:
        return
    for depth in reversed(range(len(blocked.sites))):
        view = _Surroundings(blocked, depth)
        step = steps_around(blocked.analysis.text, blocked.sites[depth])[-1]
        for rotations in islice(product(*map(view.rotations, guilty)), _MOST_CHOICES):
            code, names = " ".join(rotations), blocked.names(guilty)
            before = insert_before(step, code)
            yield Fix(f"Rotate {names} before the merge", before)
            if not step.gives_value:
                title = f"Rotate {names} before the merge, and back after it"
                yield Fix(title, before + insert_after(step, code))


def borrow_a_neighbour(blocked: BlockedMerge) -> Remedy:
    statement, node = blocked.sites[-1]
    assert isinstance(node, nodes.Call)
    span = span_of(blocked.analysis.text, Site(statement, node.locations[0]))
    for name in _Surroundings(blocked, len(blocked.sites) - 1).free_neighbours(
        blocked.scene.qubits[0]
    ):
        yield Fix(f"Borrow {name} instead", [Edit(*span, name)])


class _Surroundings:
    """The chip as the code at one of the merge's sites sees it."""

    def __init__(self, blocked: BlockedMerge, depth: int) -> None:
        blocked.checkpoint()
        self._architecture = blocked.architecture
        statement, node = blocked.sites[depth]
        assert not isinstance(node, int)
        self._facts = facts_of(blocked.analysis.program, statement, node)
        # The real location of each location parameter. The main expression has none.
        self._real: list[int] | None = None
        for call in blocked.scene.calls[:depth]:
            self._real = [one if self._real is None else self._real[one] for one in call.locations]

    def rotations(self, qubit: int) -> list[str]:
        location = self._local(qubit)
        found = self._facts and location is not None and self._facts.before.qubit(location)
        if not found:
            return []
        return [f"{ROTATE}[{name}]({found.name});" for name in self.free_neighbours(qubit)]

    def free_neighbours(self, qubit: int) -> list[str]:
        facts, routable = self._facts, self._architecture.adjacency.routable
        neighbours = (one for one in self._architecture.neighbours(qubit) if routable[one])
        return [
            facts.locations.name(location)
            for location in map(self._local, neighbours)
            if facts and location is not None and facts.before.qubit(location) is None
        ]

    def _local(self, location: int) -> int | None:
        if self._real is None:
            return location
        return self._real.index(location) if location in self._real else None
