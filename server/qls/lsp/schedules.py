"""The lattice view of a timed schedule. Its file may be huge or gzipped, so it is read from disk.

A schedule stays loaded until its file changes or its view is closed.
"""

from dataclasses import dataclass
from pathlib import Path

import attrs
from lsprotocol import types

from qls.api.checking import collector_paused
from qls.api.reading import Refused, new_analyzer, read_input
from qls.arch.resolve import ArchResolver
from qls.formats.interface import CHECKED_ONCE, ForeignAnalysis
from qls.lsp import reports
from qls.lsp.graph_files import Stamp, stamp_of
from qls.lsp.positions import Positions
from qls.lsp.registry import Refusal, Server
from qls.lsp.uris import path_of
from qls.lsp.views import Timeline, drawing, plain
from qls.schedule.model import Fault
from qls.view.picture import Picture
from qls.view.schedules import Place, ScheduleView
from qls.view.steps import MOST_MARKS


@attrs.define
class ScheduleParams:
    text_document: types.TextDocumentIdentifier
    time: int | None = None  # without it, the view opens on the first fault
    layer: int = 0
    move: str | None = None
    chip: int = 0
    heat: bool = False
    svg: bool = False


@dataclass(frozen=True)
class _Loaded:
    stamp: Stamp
    report: reports.Report
    view: ScheduleView | None
    places: list[Place | None]  # of the report's diagnostics


def register(server: Server) -> None:
    loaded: dict[str, _Loaded] = {}

    @server.request("qls/schedule", ScheduleParams)
    def on_view(params: ScheduleParams) -> dict[str, object]:
        uri = params.text_document.uri
        if (path := path_of(uri)) is None:
            raise Refusal("a schedule must be a file on disk")
        if uri not in loaded or loaded[uri].stamp != stamp_of(path):
            loaded.pop(uri, None)
            loaded[uri] = _load(server, uri, path)
        known = loaded[uri]
        return {
            "stamp": str(known.stamp),
            "verdict": known.report.verdict,
            "diagnostics": known.report.diagnostics,
            "places": [one and one._asdict() for one in known.places],
            **(_view(server, known.view, params) if known.view else _blank(server, known, params)),
        }

    @server.request("qls/closeSchedule", ScheduleParams)
    def on_close(params: ScheduleParams) -> None:
        loaded.pop(params.text_document.uri, None)


@collector_paused()
def _load(server: Server, uri: str, path: Path) -> _Loaded:
    stamp = stamp_of(path)
    try:
        file = read_input(path)
        analyzer = new_analyzer(file, {CHECKED_ONCE: True})
    except Refused as error:
        raise Refusal(error.message) from None
    analysis = analyzer.analyze(file.text, ArchResolver(), server.checkpoint)
    if not isinstance(analysis, ForeignAnalysis):
        raise Refusal("this file is not a schedule")
    report = reports.of_program(
        analysis, Positions(uri, None, analysis.lines, server.client.encoding)
    )
    reports.fitted(report.diagnostics, server.client, uri)
    view = ScheduleView(analysis.timeline) if analysis.timeline else None
    causes = [one.cause for one in analysis.diagnostics(reports.MAX_DIAGNOSTICS)]
    places = [
        view.place_of(one.operation) if view and isinstance(one, Fault) else None for one in causes
    ]
    return _Loaded(stamp, report, view, places)


def _view(server: Server, view: ScheduleView, params: ScheduleParams) -> dict[str, object]:
    place, end = _place(view, params), view.timeline.duration
    # Marks that the slider could not tell apart are sent as one.
    marks = {one.time * MOST_MARKS // max(end, 1): one.time for one in reversed(view.failures)}
    timeline = Timeline(place.time, end, view.unit, sorted(marks.values()))
    picture = view.heat_map(place.layer) if params.heat else view.picture(place)
    return {
        "title": "" if params.heat else view.title(place),
        "failures": len(view.failures),
        "layers": plain(view.layers(place)),
        "instructions": [] if params.heat else plain(view.instructions(place)),
        **drawing(view.graph(place.layer), picture, timeline, params, server.checkpoint),
    }


def _place(view: ScheduleView, params: ScheduleParams) -> Place:
    if params.time is None:
        return view.opening()
    layer = max(0, min(params.layer, len(view.timeline.chip.layers) - 1))
    if params.move == "failure":
        return view.next_failure(Place(params.time, layer))
    time = params.time + {"next": 1, "previous": -1}.get(params.move or "", 0)
    return Place(max(0, min(time, view.timeline.duration)), layer)


def _blank(server: Server, known: _Loaded, params: ScheduleParams) -> dict[str, object]:
    """For a file that could not be read as a schedule. Its first diagnostic says why."""
    summary, _, help = str(known.report.diagnostics[0].message).partition("\nhelp: ")
    picture = Picture(summary, help, fails=True, is_blank=True)
    empty = drawing(None, picture, Timeline(0, 0, "step", []), params, server.checkpoint)
    return {"title": "", "failures": 0, "layers": [], "instructions": [], **empty}
