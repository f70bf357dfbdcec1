"""The document that the lattice view shows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from weakref import WeakKeyDictionary

from qls.analysis.document import Analysis
from qls.base.effort import Checkpoint, carry_on
from qls.base.files import printable
from qls.reporting.costs import amount
from qls.reporting.typing_messages import span_of
from qls.syntax.libraries import Library
from qls.types.model import Site
from qls.view import moments
from qls.view.heat import Heat, heat_of
from qls.view.moments import Moment
from qls.view.operation import operation_at
from qls.view.picture import Picture, compose, heat_picture
from qls.view.points import ProgramPoint, blocks_around, callee, file_at
from qls.view.scene import Operation
from qls.view.state import ChipState, HiddenState
from qls.view.steps import Steps

_STEPS: WeakKeyDictionary[Analysis, Steps] = WeakKeyDictionary()
_HEAT: WeakKeyDictionary[Analysis, Heat] = WeakKeyDictionary()


class Source:
    """A Q_LS program. Moments lie in `analysis`, and cursors and spans in `lines`."""

    def __init__(self, analysis: Analysis, checkpoint: Checkpoint = carry_on) -> None:
        self._checkpoint = checkpoint
        self.analysis = analysis
        self.lines = analysis.lines
        self.verdict = analysis.verdict

    def moment_at(self, cursor: int, calls: Sequence[int] = ()) -> Moment:
        """A cursor on a call that has the error means what fails. One in a block means it."""
        moment = moments.moment_at(self.analysis, cursor, calls)
        failure = moments.fault_under(self.analysis, moment)
        if failure is not None:
            return moments.moment_of(self.analysis, failure)
        return moments.as_whole_block(self.analysis, moment)

    @property
    def steps(self) -> Steps:
        if self.analysis not in _STEPS:
            _STEPS[self.analysis] = Steps(self.analysis, self._checkpoint)
        return _STEPS[self.analysis]

    def moment_at_time(self, time: int) -> Moment:
        return self.steps.moment_at(self.analysis, time)

    def failure_times(self) -> list[int]:
        kinds = self.analysis.failures, self.analysis.conflicts
        return sorted({time for one in kinds for time in self.steps.marks(one, self._checkpoint)})

    def moved(self, moment: Moment, move: str) -> Moment:
        return moments.MOVES[move](self.analysis, moment)

    def can_enter(self, moment: Moment) -> bool:
        point = moment.point
        return point is not None and (point.is_block or callee(self.analysis, point) is not None)

    def can_leave(self, moment: Moment) -> bool:
        return bool(moment.calls or blocks_around(self.analysis, moment.point))

    def picture(self, moment: Moment) -> Picture:
        analysis = self.analysis
        if analysis.connectivity is None:
            obstacle = next(iter(analysis.obstacles), None)
            if obstacle is None:
                return Picture("the `arch` line has an error", is_blank=True)
            return Picture(obstacle.message, obstacle.help, is_blank=True)
        chip = analysis.connectivity.router.topology, analysis.connectivity.architecture
        try:
            state = ChipState(analysis, moment)
        except HiddenState as reason:
            return replace(compose(*chip, {}, Operation(str(reason))), is_blank=True)
        operation = operation_at(analysis, moment, state, self._checkpoint)
        return compose(*chip, state.qubits, operation, state.aliases)

    def heat_map(self) -> Picture:
        connectivity = self.analysis.connectivity
        if connectivity is None:
            return self.picture(Moment(None, None, ()))
        if self.verdict == "error":
            return Picture("an error hides how busy the cells are", is_blank=True)
        if self.analysis not in _HEAT:
            _HEAT[self.analysis] = heat_of(self.analysis, self.steps, self._checkpoint)
        heat = _HEAT[self.analysis]
        summary = f"how busy each cell is, over {amount(self.steps.length, 'step')}"
        help = ""
        if heat.stopped_after is not None:
            help = f"only the start was counted: the first {amount(heat.stopped_after, 'merge')}"
        return heat_picture(connectivity.architecture, heat.steps, summary, "step", help)

    def allocation(self, moment: Moment, location: int) -> tuple[int, int] | None:
        """Where the qubit at a location was allocated, or last given a name."""
        try:
            qubit = ChipState(self.analysis, moment).qubits.get(location)
        except HiddenState:
            return None
        if qubit is None:
            return None
        if self.analysis.program.imports.library_of(qubit.statement):
            call = self._last_own(moment)
            return call and self.span(call.start, call.end)
        return self.span(*span_of(self.analysis.text, Site(qubit.statement, qubit.part)))

    def span(self, start: int, end: int) -> tuple[int, int]:
        return start, end

    def line_of(self, offset: int) -> int:
        return self.lines.position(self.span(offset, offset)[0])[0]

    def place_of(self, point: ProgramPoint) -> str:
        file, offset = file_at(self.analysis.program, point.start)
        if isinstance(file, Library):
            return f"{printable(file.name)}, line {file.lines.position(offset)[0] + 1}"
        return f"line {self.line_of(offset) + 1}"

    def outline(self, moment: Moment) -> tuple[int, int] | None:
        """What the editor marks. A block may fill the screen, so its keyword stands for it."""
        if (point := self._last_own(moment)) is None:
            return None
        return self.span(point.start, point.start + len("par") if point.is_block else point.end)

    def quote(self, point: ProgramPoint) -> str:
        if point.is_block:
            return "par { … }"
        file, start = file_at(self.analysis.program, point.start)
        if isinstance(file, Library):
            text, end = file.syntax.text, start + point.end - point.start
        else:
            text, (start, end) = self.lines.text, self.span(point.start, point.end)
        return printable(" ".join(text[start : min(end, start + 400)].split()), 60)

    def _last_own(self, moment: Moment) -> ProgramPoint | None:
        """The moment's point or, in a library, the call that left the program's own file."""
        library_of = self.analysis.program.imports.library_of
        points = filter(None, (moment.point, *reversed(moment.calls)))
        return next((one for one in points if not library_of(one.statement)), None)
