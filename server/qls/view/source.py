"""The document that the lattice view shows."""

from __future__ import annotations

from collections.abc import Sequence

from qls.analysis.document import Analysis
from qls.base.files import printable
from qls.reporting.typing_messages import span_of
from qls.types.model import Site
from qls.view import moments
from qls.view.moments import Moment
from qls.view.picture import Picture, picture_of
from qls.view.points import ProgramPoint, callee
from qls.view.state import ChipState, HiddenState


class Source:
    """A Q_LS program. Moments lie in `analysis`, and cursors and spans in `lines`."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.lines = analysis.lines
        self.verdict = analysis.verdict

    def moment_at(self, cursor: int, calls: Sequence[int] = ()) -> Moment:
        """A cursor on a call that has the error means the merge that fails."""
        moment = moments.moment_at(self.analysis, cursor, calls)
        failure = moments.failure_under(self.analysis, moment)
        return moment if failure is None else moments.moment_of(self.analysis, failure)

    def moved(self, moment: Moment, move: str) -> Moment:
        return moments.MOVES[move](self.analysis, moment)

    def can_enter(self, moment: Moment) -> bool:
        return callee(self.analysis, moment.point) is not None

    def picture(self, moment: Moment) -> Picture:
        return picture_of(self.analysis, moment)

    def allocation(self, moment: Moment, location: int) -> tuple[int, int] | None:
        """Where the qubit at a location was allocated, or last given a name."""
        try:
            qubit = ChipState(self.analysis, moment).qubits.get(location)
        except HiddenState:
            return None
        if qubit is None:
            return None
        return self.span(*span_of(self.analysis.text, Site(qubit.statement, qubit.part)))

    def span(self, start: int, end: int) -> tuple[int, int]:
        return start, end

    def line_of(self, offset: int) -> int:
        return self.lines.position(self.span(offset, offset)[0])[0]

    def quote(self, point: ProgramPoint) -> str:
        start, end = self.span(point.start, point.end)
        return printable(" ".join(self.lines.text[start : min(end, start + 400)].split()), 60)
