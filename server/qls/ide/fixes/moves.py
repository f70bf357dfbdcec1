"""Moves a qubit to another location. What a program computes never depends on where."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain, islice, zip_longest

from qls.base.files import printable
from qls.connectivity.explain.reasons import diagnose
from qls.ide.fixes.blocked_merge import BlockedMerge, Opening, nearby
from qls.ide.fixes.edits import Edit, Fix, Remedy
from qls.ide.fixes.live_range import LiveRange, MainCommands
from qls.reporting.typing_messages import span_of
from qls.reporting.words import listed

_MOST_SEARCHES = 64


class Mover:
    def __init__(self, blocked: BlockedMerge) -> None:
        self._blocked = blocked
        self._live_ranges: dict[int, LiveRange] = {}

    def move_blockers(self) -> Remedy:
        for fixes in zip_longest(*map(self._clear, self._blocked.openings)):
            yield from filter(None, fixes)

    def move_merged(self, index: int) -> Remedy:
        blocked, scene = self._blocked, self._blocked.scene
        source = scene.qubits[index]
        other, partner = next(pair for pair in enumerate(scene.qubits) if pair[1] != source)
        occupied = blocked.without(source)
        within_reach = {*blocked.region(other, occupied), *blocked.architecture.neighbours(partner)}
        around = chain(
            nearby(blocked.architecture, [source]), nearby(blocked.architecture, [partner])
        )
        for target in islice(self._vacancies(source, around, within_reach), _MOST_SEARCHES):
            blocked.checkpoint()
            qubits = [target if qubit == source else qubit for qubit in scene.qubits]
            occupied[target] = 1
            if diagnose(blocked.router, occupied, qubits, scene.axes, scene.via) is None:
                yield self._fix({source: target})
            occupied[target] = 0

    def _clear(self, opening: Opening) -> Remedy:
        route = set(opening.route)
        choices = {
            source: self._vacancies(source, nearby(self._blocked.architecture, [source]))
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
        """Yields the locations that nothing else needs for as long as the qubit lives."""
        live_range = self._live_range(source)
        routable = self._blocked.architecture.adjacency.routable
        seen = set(live_range.busy)
        for location in locations if live_range.mentions else ():
            if location in seen or self._blocked.scene.occupied[location]:
                continue
            seen.add(location)
            # A cell that is kept for magic states is no place for any other qubit.
            is_within_reach = among is None or location in among or not routable[location]
            if is_within_reach and routable[location] == routable[source]:
                yield location

    def _fix(self, moves: dict[int, int]) -> Fix:
        blocked, name = self._blocked, self._blocked.architecture.name
        edits = [
            Edit(*span_of(blocked.analysis.text, mention), name(target))
            for source, target in moves.items()
            for mention in self._live_range(source).mentions
        ]
        parts = [
            f"{blocked.names([source])} from {printable(name(source))} to {printable(name(target))}"
            for source, target in moves.items()
        ]
        return Fix(f"Move {listed(parts, most=3)}", edits)

    def _live_range(self, location: int) -> LiveRange:
        if location not in self._live_ranges:
            self._blocked.checkpoint()
            failure = self._blocked.failure
            during = failure.outer_call or failure.merge
            self._live_ranges[location] = self._main.live_range(location, during)
        return self._live_ranges[location]

    @cached_property
    def _main(self) -> MainCommands:
        return MainCommands(self._blocked.analysis.program)
