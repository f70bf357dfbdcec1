"""The wording of `par` blocks whose merges cannot all have routes."""

from __future__ import annotations

from dataclasses import replace
from typing import assert_never

from qls.base.files import printable
from qls.connectivity.outcome import Connectivity
from qls.connectivity.sharing.demands import Clash, Demand, Proof
from qls.connectivity.solve.findings import Conflict
from qls.ir.bodies import name_of
from qls.reporting.diagnostic import Diagnostic, Label
from qls.reporting.picture import shows_all, text_picture
from qls.reporting.places import label_at, span_in_its_file
from qls.reporting.words import abridged, code, counted, listed
from qls.types.model import Site
from qls.types.program import TypedProgram

_MOST_MERGES = 8
_KEYWORD = "par"


def describe_conflict(
    program: TypedProgram, connectivity: Connectivity, conflict: Conflict, with_picture: bool
) -> Diagnostic:
    return _Message(program, connectivity, conflict).diagnostic(with_picture)


class _Message:
    def __init__(
        self, program: TypedProgram, connectivity: Connectivity, conflict: Conflict
    ) -> None:
        self._program = program
        self._connectivity = connectivity
        self._conflict = conflict
        self._labels: list[Label] = []
        self._qubits: dict[int, str] = {}  # Those that the merges so far have named.

    def diagnostic(self, with_picture: bool) -> Diagnostic:
        conflict, clash = self._conflict, self._conflict.sharing.clash
        block = label_at(self._program, Site(conflict.par.statement, conflict.par.node), "")
        span = block.start, block.start + len(_KEYWORD)
        if conflict.outer_call is not None:
            function = conflict.calls()[-1].function
            message = f"{code(name_of(function))} runs these arms at once"
            self._labels.append(replace(block, end=span[1], message=message))
            span = span_in_its_file(self._program, conflict.site)
        if clash is None:
            title = "the search found neither routes for these arms, nor a proof that none exist"
            help = "naming the routes with `via` would settle it, and so may a smaller block"
            return Diagnostic("limit", title, *span, tuple(self._labels), help, cause=conflict)
        merges = [self._merge(demand) for demand in clash.demands[:_MOST_MERGES]]
        merges += [""] * (len(clash.demands) - len(merges))  # These are only counted.
        help = "run one of these arms after the block"
        if any(demand.via is not None for demand in clash.demands):
            help += ", or name another route"
        return Diagnostic(
            "route-conflict",
            self._title(clash, merges),
            *span,
            related=tuple(self._labels),
            help=help,
            picture=self._picture(clash) if with_picture else "",
            cause=conflict,
        )

    def _title(self, clash: Clash, merges: list[str]) -> str:
        name = self._connectivity.architecture.name
        places = abridged([printable(name(location)) for location in clash.locations])
        unnamed = sum(demand.via is None for demand in clash.demands)
        beside = f", beside the route of {listed(merges[unnamed:])}" if merges[unnamed:] else ""
        match clash.proof:
            case Proof.OWNERSHIP:
                return f"two arms own {places}"
            case Proof.OVERLAP:
                return f"the routes of {listed(merges)} share {places}"
            case Proof.WALLED_OFF:
                return f"the route of {listed(merges[1:])} leaves no way for {merges[0]}"
            case Proof.BOTTLENECK if unnamed == 2:
                return f"{listed(merges[:2])} both need {places}{beside}"
            case Proof.BOTTLENECK:
                door = f"{counted(len(clash.locations), 'location')}, {places}"
                return f"{listed(merges[:unnamed])} each need one of only {door}{beside}"
            case Proof.CROSSING:
                return f"the routes of {listed(merges[:2])} must cross{beside}"
            case Proof.EXHAUSTION:
                return f"any routes for {listed(merges)} meet: they compete for {places}"
        assert_never(clash.proof)

    def _merge(self, demand: Demand) -> str:
        """Labels the merge, and gives it as the paper writes it."""
        scene = self._connectivity.scene_of_demand(self._conflict, demand)
        for location in scene.qubits:
            holder = scene.holder(location)
            self._qubits[location] = "?" if holder is None else holder.name
        names = [self._qubits[location] for location in dict.fromkeys(scene.qubits)]
        merge = code(" ~ ".join(names if len(names) <= 4 else [*names[:3], "…"]))
        verb = "needs a route" if demand.via is None else "holds its route"
        if scene.calls and self._conflict.outer_call is None:
            call = scene.calls[0]
            self._label(Site(call.statement, call.node), f"this arm runs {merge}")
        self._label(Site(scene.merge.statement, scene.merge.node), f"{merge} {verb}")
        return merge

    def _label(self, site: Site, message: str) -> None:
        self._labels.append(label_at(self._program, site, message))

    def _picture(self, clash: Clash) -> str:
        if not clash.demands:
            return ""
        scene = self._connectivity.scene_of_demand(self._conflict, clash.demands[-1])

        def occupant(location: int) -> str | None:
            holder = scene.holder(location)
            return self._qubits.get(location) or (None if holder is None else holder.name)

        architecture, places = self._connectivity.architecture, clash.locations
        picture = text_picture(architecture, occupant, list(self._qubits), places, places)
        # A corner of a large chip, with one qubit in it, shows no crossing.
        return picture if places or shows_all(architecture, list(self._qubits)) else ""
