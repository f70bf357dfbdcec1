"""The requests behind the lattice view. They are between the server and its own extension.

The server keeps nothing between requests. A view names its moment by an `offset` and `calls`,
which the client hands back to move on from there.
"""

from collections.abc import Sequence

import attrs
from lsprotocol import types

from qls.analysis.document import Analysis
from qls.formats.interface import ForeignAnalysis
from qls.lsp import lenses, schedules
from qls.lsp.languages import ANALYZERS
from qls.lsp.positions import Positions
from qls.lsp.registry import Refusal, Server
from qls.lsp.views import Timeline, drawing, plain
from qls.view import moments
from qls.view.choices import choices_at
from qls.view.faults import faults_of
from qls.view.foreign import source_of
from qls.view.points import callee
from qls.view.source import Source


@attrs.define
class Opening:
    """The user has asked for the view, so it may leave a cursor that is on no operation."""

    lens: types.Position | None = None  # the code lens that was clicked


@attrs.define
class ViewParams:
    text_document: types.TextDocumentIdentifier
    position: types.Position | None = None  # a cursor, which wins over `offset`
    offset: int = 0
    calls: Sequence[int] = ()
    move: str | None = None
    time: int | None = None  # a step, which wins over both
    opening: Opening | None = None
    chip: int = 0  # the number of the geometry that the client has
    heat: bool = False  # asks for the heat map in place of the moment's picture
    svg: bool = False  # asks for the picture as a figure too


@attrs.define
class AllocationParams:
    text_document: types.TextDocumentIdentifier
    location: int
    offset: int
    calls: Sequence[int] = ()


def register(server: Server) -> None:
    lenses.register(server)
    schedules.register(server)

    @server.feature("qls/lattice", params_type=ViewParams, languages=ANALYZERS, background=True)
    def on_view(
        document: Analysis | ForeignAnalysis, positions: Positions, params: ViewParams
    ) -> dict[str, object]:
        source = source_of(document, server.checkpoint)
        analysis = source.analysis
        moment, leads_cursor = _moment(source, positions, params), False
        if params.opening is not None:
            lens = None if params.opening.lens is None else positions.offset(params.opening.lens)
            at_cursor, moment = moment, moments.opening_moment(analysis, moment, lens)
            leads_cursor = moment != at_cursor and moment != moments.moment_at_end(analysis)
        server.checkpoint()
        picture = source.heat_map() if params.heat else source.picture(moment)
        server.checkpoint()
        time = source.steps.time_of(moment) if params.time is None else params.time
        timeline = Timeline(time, source.steps.length, "step", source.failure_times())
        point, calls = moment.point, [call.start for call in moment.calls]
        called, outline = callee(analysis, point), source.outline(moment)
        is_new_call = called and all(callee(analysis, one) is not called for one in moment.calls)
        return {
            "version": positions.version,
            "offset": moment.offset,
            "calls": calls,
            # If the cursor goes from a call to its function, that is the call to show.
            "likelyCalls": [*calls, moment.offset] if is_new_call else calls,
            "range": outline and positions.range(*outline),
            "code": source.quote(point) if point else "",
            "canEnter": source.can_enter(moment),
            "canLeave": source.can_leave(moment),
            "leadsCursor": leads_cursor,
            "verdict": source.verdict,
            "failures": len(faults_of(analysis)),
            "choices": plain(choices_at(source, moment)),
            **drawing(analysis.architecture, picture, timeline, params, server.checkpoint),
        }

    @server.feature("qls/latticeAllocation", params_type=AllocationParams, languages=ANALYZERS)
    def on_allocation(
        document: Analysis | ForeignAnalysis, positions: Positions, params: AllocationParams
    ) -> types.Range | None:
        source = source_of(document, server.checkpoint)
        moment = moments.moment_at(source.analysis, params.offset, params.calls)
        span = source.allocation(moment, params.location)
        return span and positions.range(*span)


def _moment(source: Source, positions: Positions, params: ViewParams) -> moments.Moment:
    if params.time is not None:
        moment = source.moment_at_time(params.time)
    elif params.position is None:
        moment = moments.moment_at(source.analysis, params.offset, params.calls)
    else:
        moment = source.moment_at(positions.offset(params.position), params.calls)
    if params.move is None:
        return moment
    if params.move not in moments.MOVES:
        raise Refusal(f"`move` must be one of {', '.join(moments.MOVES)}")
    return source.moved(moment, params.move)
