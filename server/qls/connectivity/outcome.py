"""The outcome of a check. A failure is explained only when it is shown."""

from __future__ import annotations

from functools import cached_property

from qls.connectivity.explain.cursor import Cursor
from qls.connectivity.explain.router import Router
from qls.connectivity.explain.scene import Explainer, Scene
from qls.connectivity.sharing.demands import Demand
from qls.connectivity.solve.findings import Conflict, Failure, Position
from qls.connectivity.solve.functions import Functions
from qls.connectivity.solve.timeline import Timeline


class Connectivity:
    def __init__(self, timeline: Timeline, functions: Functions, explainer: Explainer) -> None:
        self.architecture = explainer.architecture
        self.timeline = timeline
        self.functions = functions
        self.explainer = explainer
        # The call at which the budget ran out. Nothing after it was checked.
        self.unfinished_call = timeline.unfinished_call
        numbered = timeline.numbered_findings()
        # One for each measurement, or block, and each call in the main expression that leads to it.
        self.failures = [one for _, found in numbered for one in found.failures]
        self.conflicts = [one for _, found in numbered for one in found.conflicts]
        self._cursor: Cursor | None = None

    @cached_property
    def order(self) -> dict[Failure, int]:
        return {failure: index for index, failure in enumerate(self.failures)}

    @property
    def router(self) -> Router:
        return self.explainer.router

    def scene(self, failure: Failure) -> Scene:
        """Asking in the order of `failures` costs one pass over the chunks in all."""
        return self._scene_at(self._chunks[failure], failure.position, failure.outer_position)

    def scene_of_demand(self, conflict: Conflict, demand: Demand) -> Scene:
        """The chip at one merge of a block, as that merge's arm sees it. It has no `reason`."""
        outer = conflict.outer_position or demand.origin.outer
        return self._scene_at(self._chunks[conflict], demand.origin.position, outer)

    @cached_property
    def _chunks(self) -> dict[Failure | Conflict, int]:
        chunks: dict[Failure | Conflict, int] = {}
        for chunk, found in self.timeline.numbered_findings():
            chunks.update(dict.fromkeys([*found.failures, *found.conflicts], chunk))
        return chunks

    def _scene_at(self, chunk: int, position: Position, outer: Position | None) -> Scene:
        cursor, self._cursor = self._cursor, None  # An interrupted move must not be built upon.
        if cursor is None or cursor.chunk > chunk:
            cursor = Cursor(self.timeline, self.explainer.empty_chip())
        cursor.move_to(chunk, position, outer)
        self._cursor = cursor
        return Scene(cursor, position, self.functions, self.explainer)
