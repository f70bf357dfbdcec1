"""G | V(G) ⊢ C: checks commands against the graph, reusing the last check.

    connectivity = ConnectivityChecker().check([Run(commands), ...], architecture)
    for failure in connectivity.failures:
        scene = connectivity.scene(failure)  # who is where, and why the merge fails

Any format can be checked so. Runs of a few dozen commands suit it best.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from copy import copy

from qls.arch.graph import Architecture
from qls.base.effort import Checkpoint, carry_on
from qls.connectivity.explain.scene import Explainer
from qls.connectivity.outcome import Connectivity
from qls.connectivity.sharing.decide import Sharer
from qls.connectivity.sharing.demands import Sharing
from qls.connectivity.solve.functions import Functions
from qls.connectivity.solve.solver import OfflineSolver
from qls.connectivity.solve.summary import Summary
from qls.connectivity.solve.timeline import Timeline
from qls.connectivity.solve.unfolder import OutOfBudget, Unfolder
from qls.connectivity.topology import Topology
from qls.ir.bodies import Body
from qls.ir.commands import Alloc, Call, Command, Par, Run
from qls.ir.sides import Sides

_NO_FUNCTIONS: Mapping[str, Body] = {}
_CHUNKS_BETWEEN_POLLS = 64


class ConnectivityChecker:
    """One for each document."""

    def __init__(self) -> None:
        # The work of the last check: the chunks that it solved, and the commands that it unfolded.
        self.solved_chunks = self.unfolded_steps = 0
        self._keeps_sharing = False
        self._sharing: Sharing | None = None
        self._sharer: Sharer | None = None
        self._last: Connectivity | None = None
        self._solver: OfflineSolver | None = None

    def check(
        self,
        commands: list[Command],
        architecture: Architecture,
        bodies: Mapping[str, Body] = _NO_FUNCTIONS,
        poll: Checkpoint = carry_on,
    ) -> Connectivity:
        """`poll` is called often. If it raises, the last check that was finished still stands."""
        last, solver = self._last, self._solver
        if last is None or last.architecture is not architecture:
            empty = Timeline(architecture.size)
            last = Connectivity(empty, Functions(_NO_FUNCTIONS), Explainer(architecture))
            solver = None
        functions = Functions(bodies, last.functions)
        timeline, chunks = last.timeline.edited(commands, functions, last.functions)
        summaries = timeline.summaries[chunks.start : chunks.stop]
        changed = _changed(summaries)
        if solver is not None and not changed <= solver.changing:
            solver = None
        self.solved_chunks, self.unfolded_steps = len(chunks), 0
        if any(one.ends or one.needs_unfolding for one in summaries):
            if solver is None:
                solver = OfflineSolver(
                    Topology(architecture.adjacency), _changed(timeline.summaries)
                )
            occupied = timeline.occupied_before(chunks.start)
            solver.begin(occupied, changed, poll)
            ends = solver.ends_on_one_region(set().union(*[one.ends for one in summaries]))
            if self._sharer is None or self._sharer.test.topology is not solver.topology:
                self._sharer = Sharer(solver.topology)
            unfolder = Unfolder(
                solver, self._sharer, functions, occupied, ends, poll, self._keeps_sharing
            )
            _solve(timeline, chunks, unfolder, poll)
            self.unfolded_steps, self._sharing = unfolder.steps, unfolder.blocks.sharing
        self._last, self._solver = Connectivity(timeline, functions, last.explainer), solver
        return self._last

    def fork(self) -> ConnectivityChecker:
        """A checker that reuses this one's last check and leaves it as it is."""
        return copy(self)


def sharing_of(
    par: Par,
    occupied: Iterable[int],
    architecture: Architecture,
    bodies: Mapping[str, Body],
    locations: list[int] | None = None,
    sides: list[Sides] | None = None,
    poll: Checkpoint = carry_on,
) -> Sharing:
    """The routes of one block, or its clash, given the locations that are occupied as it begins.

    For a block in a function, `locations` and `sides` are those of the call. Each demand's `origin`
    is the `Occurrence` of its merge. It is for showing and for fixes, and gives no verdict.
    """
    commands: list[Command] = [Alloc(location, "", False, None, None) for location in occupied]
    if locations is None:
        commands.append(par)
    else:
        bodies = {**bodies, "": Run([par])}
        commands.append(Call("", locations, sides, (), None, None))
    checker = ConnectivityChecker()
    checker._keeps_sharing = True
    checker.check([Run(commands)], architecture, bodies, poll)
    return checker._sharing or Sharing({})


def _changed(summaries: list[Summary]) -> set[int]:
    return set().union(*[one.changed for one in summaries])


def _solve(timeline: Timeline, chunks: range, unfolder: Unfolder, poll: Checkpoint) -> None:
    for chunk in chunks:
        if chunk % _CHUNKS_BETWEEN_POLLS == 0:
            poll()
        try:
            unfolder.follow(chunk, timeline.summaries[chunk])
        except OutOfBudget as stop:
            timeline.stop_at(chunk, stop.call)
            break
    for chunk, findings in unfolder.findings().items():
        timeline.findings[chunk] = findings
