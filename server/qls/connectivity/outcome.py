"""The outcome of a check. A failure is explained only when it is shown."""

from __future__ import annotations

from functools import cached_property

from qls.connectivity.explain.cursor import Cursor
from qls.connectivity.explain.router import Router
from qls.connectivity.explain.scene import Explainer, Scene
from qls.connectivity.solve.findings import Failure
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
        self._chunks = timeline.failures()
        # One for each measurement and each call in the main expression that leads to it.
        self.failures = list(self._chunks)
        self._cursor: Cursor | None = None

    @cached_property
    def order(self) -> dict[Failure, int]:
        return {failure: index for index, failure in enumerate(self.failures)}

    @property
    def router(self) -> Router:
        return self.explainer.router

    def scene(self, failure: Failure) -> Scene:
        """Asking in the order of `failures` costs one pass over the chunks in all."""
        chunk = self._chunks[failure]
        cursor, self._cursor = self._cursor, None  # An interrupted move must not be built upon.
        if cursor is None or cursor.chunk > chunk:
            cursor = Cursor(self.timeline, self.explainer.empty_chip())
        cursor.move_to(chunk, failure)
        self._cursor = cursor
        return Scene(cursor, failure, self.functions, self.explainer)
