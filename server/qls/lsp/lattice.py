"""The requests behind the lattice view. They are between the server and its own extension.

The server keeps nothing between requests. A view names its moment by an `offset` and `calls`,
which the client hands back to move on from there.
"""

import re
from collections.abc import Sequence
from dataclasses import is_dataclass
from typing import Any

import attrs
from lsprotocol import types

from qls.analysis.document import Analysis
from qls.formats.interface import ForeignAnalysis
from qls.lsp import lenses
from qls.lsp.languages import ANALYZERS
from qls.lsp.positions import Positions
from qls.lsp.registry import Refusal, Server
from qls.view import moments
from qls.view.choices import choices_at
from qls.view.foreign import source_of
from qls.view.geometry import geometry_of
from qls.view.points import callee
from qls.view.source import Source
from qls.view.styles import STYLES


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
    opening: Opening | None = None
    chip: int = 0  # the number of the geometry that the client has


@attrs.define
class AllocationParams:
    text_document: types.TextDocumentIdentifier
    location: int
    offset: int
    calls: Sequence[int] = ()


def register(server: Server) -> None:
    lenses.register(server)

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
        picture = source.picture(moment)
        server.checkpoint()
        graph = analysis.architecture
        geometry = None if graph is None else geometry_of(graph, server.checkpoint)
        is_new = geometry is not None and geometry.number != params.chip
        point, calls = moment.point, [call.start for call in moment.calls]
        called = callee(analysis, point)
        is_new_call = called and all(callee(analysis, one) is not called for one in moment.calls)
        return {
            "version": positions.version,
            "offset": moment.offset,
            "calls": calls,
            # If the cursor goes from a call to its function, that is the call to show.
            "likelyCalls": [*calls, moment.offset] if is_new_call else calls,
            "range": point and positions.range(*source.span(point.start, point.end)),
            "code": source.quote(point) if point else "",
            "isCall": source.can_enter(moment),
            "leadsCursor": leads_cursor,
            "verdict": source.verdict,
            "failures": len(analysis.failures),
            "choices": _plain(choices_at(source, moment)),
            "picture": _plain(picture),
            "chip": {**_plain(geometry), "styles": _plain(STYLES)} if is_new else None,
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
    if params.position is None:
        moment = moments.moment_at(source.analysis, params.offset, params.calls)
    else:
        moment = source.moment_at(positions.offset(params.position), params.calls)
    if params.move is None:
        return moment
    if params.move not in moments.MOVES:
        raise Refusal(f"`move` must be one of {', '.join(moments.MOVES)}")
    return source.moved(moment, params.move)


def _plain(value: Any) -> Any:
    """Dataclasses as JSON with camelCase keys. Long lists of numbers are passed on unvisited."""
    if is_dataclass(value):
        return {_camel_case(key): _plain(one) for key, one in vars(value).items()}
    if isinstance(value, dict):
        return {key: _plain(one) for key, one in value.items()}
    if isinstance(value, list | tuple) and value and is_dataclass(value[0]):
        return list(map(_plain, value))
    return value


def _camel_case(name: str) -> str:
    return re.sub("_(.)", lambda match: match[1].upper(), name)
