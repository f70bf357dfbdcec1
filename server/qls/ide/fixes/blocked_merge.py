"""A failing merge, with what its remedies need to know about the chip."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice, takewhile
from typing import NamedTuple

from qls.analysis.document import Analysis
from qls.arch.graph import Architecture
from qls.arch.search import breadth_first
from qls.base.effort import Checkpoint
from qls.connectivity.explain import reasons
from qls.connectivity.explain.scene import Holder
from qls.connectivity.solve.findings import Failure
from qls.ide.names import is_spelt_as_name
from qls.reporting.words import code, listed
from qls.types.model import Site

_MOST_BLOCKERS = 8
_MOST_SUSPECTS = 6
_MOST_NEARBY = 4096


class BlockedMerge:
    def __init__(self, analysis: Analysis, failure: Failure, checkpoint: Checkpoint) -> None:
        assert analysis.connectivity is not None
        self.analysis = analysis
        self.failure = failure
        self.checkpoint = checkpoint
        self.architecture = analysis.connectivity.architecture
        self.router = analysis.connectivity.router
        self.scene = analysis.connectivity.scene(failure)
        # The call in each function on the way, from the main expression down, and then the merge.
        # A library is not the program's to edit, so they stop at a call that enters one.
        path = [Site(call.statement, call.node) for call in self.scene.calls]
        path.append(Site(failure.merge.statement, failure.merge.node))
        self.sites = list(takewhile(self.is_editable, path))
        self.has_own_merge = len(self.sites) > len(self.scene.calls)

    def is_editable(self, site: Site) -> bool:
        return self.analysis.program.imports.library_of(site.statement) is None

    @cached_property
    def openings(self) -> list[Opening]:
        """Lists the ways to clear a route. The one that the error names comes first."""
        reason: reasons.Reason | None = self.scene.reason
        if isinstance(reason, reasons.WrongSide):
            reason = reason.otherwise
        found = []
        if isinstance(reason, reasons.RouteOccupied):
            found = [Opening(reason.blockers, self.scene.via or [])]
        elif isinstance(reason, reasons.Blocked):
            found = [Opening(reason.blockers, reason.route)]
            if len(reason.blockers) == 1:
                found += self._single_openings(reason.blockers[0])
        return [one for one in found if len(one.blockers) <= _MOST_BLOCKERS]

    def holder(self, location: int) -> Holder:
        holder = self.scene.holder(location)
        assert holder is not None
        return holder

    def names(self, locations: Iterable[int]) -> str:
        return listed([code(self.holder(location).name) for location in locations])

    def without(self, location: int) -> bytearray:
        occupied = bytearray(self.scene.occupied)
        occupied[location] = 0
        return occupied

    def region(self, index: int, occupied: bytearray) -> list[int]:
        """The free locations that one of the merged qubits can reach."""
        self.checkpoint()
        return self.router.region(occupied, self._contacts(index))

    def _contacts(self, index: int) -> list[int]:
        return self.router.topology.contacts(self.scene.qubits[index], self.scene.axes[index])

    def _single_openings(self, known: int) -> Iterator[Opening]:
        """Any other qubit that would do stands at the edge of each merged qubit's region."""
        scene = self.scene
        regions = [self.region(index, scene.occupied) for index in range(2)]
        index = 0 if len(regions[0]) <= len(regions[1]) else 1
        edge = self._contacts(index)
        for location in regions[index][:_MOST_NEARBY]:
            edge += self.architecture.neighbours(location)
        excluded = {known, *scene.qubits}
        suspects = (at for at in dict.fromkeys(edge) if scene.occupied[at] and at not in excluded)
        for suspect in islice(suspects, _MOST_SUSPECTS):
            self.checkpoint()
            found = self.router.route(self.without(suspect), scene.qubits, scene.axes)
            if found is not None and not found[1]:
                yield Opening([suspect], found[0])


class Opening(NamedTuple):
    """With `blockers` out of the way, the merge can take `route`."""

    blockers: list[int]
    route: list[int]


def nearby(architecture: Architecture, seeds: list[int]) -> Iterator[int]:
    """Locations that a program can name, from the seeds outwards, whether free or not."""
    nearest = islice(breadth_first(architecture.neighbours, seeds), _MOST_NEARBY)
    return (location for location, _ in nearest if is_spelt_as_name(architecture.name(location)))
