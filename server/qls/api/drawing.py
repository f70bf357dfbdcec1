"""Pictures of the chip, for Python."""

from __future__ import annotations

import operator

from qls.analysis.document import Analysis
from qls.api.chips import Arch
from qls.api.functions import analysis_of, explained
from qls.formats.interface import ForeignAnalysis
from qls.view import moments
from qls.view.foreign import source_of
from qls.view.schedules import ScheduleView
from qls.view.source import Source
from qls.view.svg import svg_of


def draw(
    source: str, arch: Arch | None = None, *, at: int | None = None, heat: bool = False
) -> str:
    """The chip as SVG, which Jupyter shows as a picture. `source` and `arch` are as for `check`.

    It is drawn at the first failure, or else at the end. `at` chooses a step, as `stats` counts
    them, and `heat` shows how busy each cell is. Raises `ValueError` if there is nothing to draw.
    """
    if heat and at is not None:
        raise ValueError("at and heat each choose the picture, so give only one")
    analysis = analysis_of(source, arch)
    if analysis.verdict == "error" or analysis.connectivity is None:
        raise explained("there is nothing to draw", analysis)
    view = Source(analysis)
    if heat:
        picture = view.heat_map()
    elif at is None:
        picture = view.picture(_first_failure_or_end(analysis))
    elif 0 <= operator.index(at) <= view.steps.length:
        picture = view.picture(view.moment_at_time(operator.index(at)))
    else:
        raise ValueError(f"at must be from 0 to {view.steps.length}, not {at}")
    if picture.is_blank:
        raise ValueError(picture.summary)
    return svg_of(analysis.connectivity.architecture, picture)


def default_svg(document: Analysis | ForeignAnalysis) -> str | None:
    """What `qls draw` gives with no options, if anything."""
    if isinstance(document, ForeignAnalysis) and document.timeline is not None:
        return ScheduleView(document.timeline).svg()
    if document.verdict == "error":
        return None
    view = source_of(document)
    if (connectivity := view.analysis.connectivity) is None:
        return None
    picture = view.picture(_first_failure_or_end(view.analysis))
    return None if picture.is_blank else svg_of(connectivity.architecture, picture)


def _first_failure_or_end(analysis: Analysis) -> moments.Moment:
    return moments.next_failure(analysis, moments.moment_at_end(analysis))
