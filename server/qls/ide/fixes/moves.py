"""Moves a qubit to another location. What a program computes never depends on where."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain, islice, zip_longest

from qls.base.files import printable
from qls.connectivity.explain.reasons import diagnose
from qls.ide.fixes.blocked_merge import Jam, Opening, nearby
from qls.ide.fixes.edits import Edit, Fix, Remedy
from qls.ide.fixes.live_range import Schedule, Tenancy
from qls.reporting.typing_messages import span_of
from qls.reporting.words import listed

_MOST_SEARCHES = 64


class Mover:
    def __init__(self, jam: Jam) -> None:
        self._jam = jam
        self._tenancies: dict[int, Tenancy] = {}

    def move_blockers(self) -> Remedy:
        for fixes in zip_longest(*map(self._clear, self._jam.openings)):
            yield from filter(None, fixes)

    def move_merged(self, index: int) -> Remedy:
        jam, scene = self._jam, self._jam.scene
        source, other = scene.qubits[index], 1 if index == 0 else 0
        partner = scene.qubits[other]
        occupied = jam.without(source)
        within_reach = {*jam.region(other, occupied), *jam.architecture.neighbours(partner)}
        around = chain(nearby(jam.architecture, [source]), nearby(jam.architecture, [partner]))
        for target in islice(self._vacancies(source, around, within_reach), _MOST_SEARCHES):
            jam.checkpoint()
            qubits = [target if qubit == source else qubit for qubit in scene.qubits]
            occupied[target] = 1
            if diagnose(jam.router, occupied, qubits, scene.axes, scene.via) is None:
                yield self._fix({source: target})
            occupied[target] = 0

    def _clear(self, opening: Opening) -> Remedy:
        route = set(opening.route)
        choices = {
            source: self._vacancies(source, nearby(self._jam.architecture, [source]))
            for source in opening.blockers
        }
        while True:
            moves: dict[int, int] = {}
            for source, vacancies in choices.items():
                unclaimed = (at for at in vacancies if at not in route and at not in moves.values())
                if (target := next(unclaimed, None)) is None:
                    return
                moves[source] = target
            yield self._fix(moves)

    def _vacancies(
        self, source: int, locations: Iterable[int], among: set[int] | None = None
    ) -> Iterator[int]:
        """Those that nothing else needs for as long as the qubit lives."""
        tenancy = self._tenancy(source)
        routable = self._jam.architecture.adjacency.routable
        seen = set(tenancy.busy)
        for location in locations if tenancy.mentions else ():
            if location in seen or self._jam.scene.occupied[location]:
                continue
            seen.add(location)
            # A cell that is kept for magic states is no place for any other qubit.
            is_within_reach = among is None or location in among or not routable[location]
            if is_within_reach and routable[location] == routable[source]:
                yield location

    def _fix(self, moves: dict[int, int]) -> Fix:
        jam, name = self._jam, self._jam.architecture.name
        edits = [
            Edit(*span_of(jam.analysis.text, mention), name(target))
            for source, target in moves.items()
            for mention in self._tenancy(source).mentions
        ]
        parts = [
            f"{jam.names([source])} from {printable(name(source))} to {printable(name(target))}"
            for source, target in moves.items()
        ]
        return Fix(f"Move {listed(parts, most=3)}", edits)

    def _tenancy(self, location: int) -> Tenancy:
        if location not in self._tenancies:
            self._jam.checkpoint()
            failure = self._jam.failure
            during = failure.outer_call or failure.merge
            self._tenancies[location] = self._schedule.tenancy(location, during)
        return self._tenancies[location]

    @cached_property
    def _schedule(self) -> Schedule:
        return Schedule(self._jam.analysis.program)
