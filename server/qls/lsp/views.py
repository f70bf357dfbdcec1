"""The part of the lattice view's answers that programs and schedules share."""

import re
from dataclasses import dataclass, is_dataclass, replace
from typing import Any, Protocol

from qls.arch.graph import Architecture
from qls.base.effort import Checkpoint
from qls.view.geometry import geometry_of
from qls.view.picture import Picture
from qls.view.styles import STYLES
from qls.view.svg import svg_of

# The slider ends here, as nested calls can take more steps than JavaScript counts exactly.
_LATEST = 10**15


@dataclass(frozen=True)
class Timeline:
    """The slider runs from 0 to `end`. `marks` are the times at which something fails."""

    time: int
    end: int
    unit: str
    marks: list[int]


class Wanted(Protocol):
    chip: int
    heat: bool
    svg: bool


def drawing(
    graph: Architecture | None,
    picture: Picture,
    timeline: Timeline,
    wanted: Wanted,
    checkpoint: Checkpoint,
) -> dict[str, object]:
    geometry = None if graph is None else geometry_of(graph, checkpoint)
    is_new = geometry is not None and geometry.number != wanted.chip
    end = min(timeline.end, _LATEST)
    marks = [one for one in timeline.marks if one <= end]
    time = max(0, min(timeline.time, end))
    return {
        "picture": plain(picture),
        "isHeatMap": wanted.heat,
        "timeline": plain(replace(timeline, time=time, end=end, marks=marks)),
        "chip": {**plain(geometry), "styles": plain(STYLES)} if is_new else None,
        "svg": svg_of(graph, picture) if wanted.svg and graph and not picture.is_blank else None,
    }


def plain(value: Any) -> Any:
    """Dataclasses as JSON with camelCase keys. Long lists of numbers are passed on unvisited."""
    if is_dataclass(value):
        return {_camel_case(key): plain(one) for key, one in vars(value).items()}
    if isinstance(value, dict):
        return {key: plain(one) for key, one in value.items()}
    if isinstance(value, list | tuple) and value and is_dataclass(value[0]):
        return list(map(plain, value))
    return value


def _camel_case(name: str) -> str:
    return re.sub("_(.)", lambda match: match[1].upper(), name)
