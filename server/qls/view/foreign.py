"""The lattice view of another tool's file."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from qls.analysis.document import Analysis
from qls.base.effort import Checkpoint, carry_on
from qls.formats.interface import ForeignAnalysis
from qls.syntax import nodes
from qls.view.moments import Moment
from qls.view.picture import Picture
from qls.view.points import Body
from qls.view.source import Source

_MOST_MESSAGES = 100


def source_of(document: Analysis | ForeignAnalysis, checkpoint: Checkpoint = carry_on) -> Source:
    """`checkpoint` is called now and then while instructions are translated, and may raise."""
    if isinstance(document, Analysis):
        return Source(document, checkpoint)
    return ForeignSource(document, document.translation(lambda _: checkpoint()), checkpoint)


class ForeignSource(Source):
    """It is drawn from its translation to Q_LS, with one moment for each instruction."""

    def __init__(
        self, document: ForeignAnalysis, translation: Analysis, checkpoint: Checkpoint = carry_on
    ) -> None:
        super().__init__(translation, checkpoint)
        self.lines = document.lines
        self.verdict = document.verdict
        self._document = document
        self._main = Body(self.analysis, None)

    def moment_at(self, cursor: int, calls: Sequence[int] = ()) -> Moment:
        start, end = self._document.to_translation(cursor)
        points, point = [], self._main.from_(start)
        while point is not None and point.start < end:
            points.append(point)
            point = self._main.from_(point.end)
        # One instruction can be several statements. Its measurement or allocation says the most.
        measurements = [one for one in points if isinstance(one.node, nodes.Measure)]
        allocations = [one for one in points if isinstance(one.node, nodes.Init)]
        telling = measurements[:1] or allocations[-1:] or points
        return Moment(telling[0] if telling else self._main.gap_at(start), None, ())

    def moved(self, moment: Moment, move: str) -> Moment:
        if move == "failure":
            return super().moved(moment, move)
        start = end = moment.offset
        if moment.point is not None and moment.point.is_operation:
            start, end = self._document.to_translation(self.span(start, end)[0])
        point = self._main.before(start) if move == "previous" else self._main.from_(end)
        if point is None or move == "out":
            return moment
        return self.moment_at(self._document.from_translation(point.start))

    def can_enter(self, moment: Moment) -> bool:
        return False

    def picture(self, moment: Moment) -> Picture:
        document = self._document
        if document.architecture is None:
            first = next(iter(document.diagnostics(1)), None)
            words = (first.message, first.help) if first else ("there are no instructions", "")
            return Picture(*words, is_blank=True)
        picture = super().picture(moment)
        if not picture.fails or moment.point is None:
            return picture
        node = moment.point.node
        if isinstance(node, nodes.Measure) and len(node.qubits) == 1:
            # It stands in for an instruction that has no room, and is no real measurement.
            picture = super().picture(Moment(self._main.gap_at(moment.offset), None, ()))
            picture = replace(picture, summary="there is no room for this", fails=True)
        start, end = self.span(moment.offset, moment.offset + 1)
        here = [one for one in document.diagnostics(_MOST_MESSAGES) if start <= one.start <= end]
        errors = [one for one in here if one.severity == "error"]
        # What the file leaves open comes before the failure that it leads to.
        return (
            replace(picture, summary=errors[-1].message, help=errors[-1].help)
            if errors
            else picture
        )

    def span(self, start: int, end: int) -> tuple[int, int]:
        first = self._document.from_translation(start)
        return self._document.instruction_at(first) if start < end else (first, first)
