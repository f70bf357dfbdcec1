"""How each thing on the lattice looks. The editor's canvas and the SVG both draw from this.

One unit is the distance between neighbouring cells, and a shape's origin is its cell's centre.
Every style differs from the others in more than its colour.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import cycle


@dataclass(frozen=True)
class Paint:
    """One of the theme's colours, mixed with its `paper` unless `strength` is 1."""

    colour: str
    strength: float = 1.0


@dataclass(frozen=True)
class Shape:
    path: str  # as in SVG
    fill: Paint | None = None
    stroke: Paint | None = None
    width: float = 0.02
    dashes: tuple[float, ...] = ()


@dataclass(frozen=True)
class Stamp:
    """Shapes at each location.

    From afar it is a `dot`. A `texture` then tiles all its dots, and a `landmark` stays large.
    """

    shapes: tuple[Shape, ...]
    dot: Paint | None = None
    texture: Stamp | None = None
    landmark: Stamp | None = None
    kind: str = "stamp"


@dataclass(frozen=True)
class Pen:
    """A line between each pair of locations."""

    paint: Paint
    width: float
    dashes: tuple[float, ...] = ()
    kind: str = "pen"


@dataclass(frozen=True)
class Lettering:
    """A monospaced text at each location, `drop` below its middle, and shrunk to fit its `room`."""

    paint: Paint
    size: float
    drop: float
    is_bold: bool = False
    is_flush_left: bool = False
    room: float = 0.72
    most_letters: int = 11
    kind: str = "lettering"


Style = Stamp | Pen | Lettering


def _square(half: float, radius: float = 0.08) -> str:
    side, arc = round(2 * (half - radius), 3), f"a{radius} {radius} 0 0 1 "
    return (
        f"M{round(radius - half, 3)} {-half}h{side}{arc}{radius} {radius}v{side}"
        f"{arc}{-radius} {radius}h{-side}{arc}{-radius} {-radius}v{-side}{arc}{radius} {-radius}z"
    )


def _disc(x: float, y: float, radius: float) -> str:
    arc = f"a{radius} {radius} 0 1 0 "
    return f"M{round(x - radius, 3)} {y}{arc}{2 * radius} 0{arc}{-2 * radius} 0z"


def _star(x: float, y: float, radius: float) -> str:
    points = []
    for index in range(10):
        angle, reach = index * math.pi / 5, radius * (0.45 if index % 2 else 1)
        points.append(f"{x + reach * math.sin(angle):.3f} {y - reach * math.cos(angle):.3f}")
    return f"M{'L'.join(points)}z"


def _hatch(direction: int) -> str:
    lines = []
    for shift in (-0.56, -0.28, 0.0, 0.28, 0.56):
        low, high = max(-0.43, -0.43 - shift), min(0.43, 0.43 - shift)
        ends = [f"{x:.2f} {direction * (x + shift):.2f}" for x in (low, high)]
        lines.append(f"M{'L'.join(ends)}")
    return "".join(lines)


def _region(colour: str, texture: str, is_filled: bool = False) -> Stamp:
    faint = Paint(colour, 0.33)
    marks = Shape(texture, faint) if is_filled else Shape(texture, None, faint, 0.03)
    tile = Shape(_TILE, Paint(colour, 0.12), Paint(colour, 0.4))
    return Stamp((tile, marks), Paint(colour, 0.16), texture=Stamp((marks,)))


def _sides(solid: str, dashed: str) -> Stamp:
    gaps, dashes = Shape(dashed, None, _PAPER, 0.05), Shape(dashed, None, _INK, 0.05, _X_DASHES)
    return Stamp((gaps, dashes, Shape(solid, None, _INK, 0.05)))


def _badge(strokes: list[tuple[float, float, float, float]]) -> Stamp:
    """A sign in a disc, at the cell's corner. Each stroke's ends are in radii of the disc."""

    def at(x: float, y: float, radius: float) -> tuple[Shape, Shape]:
        sign = "".join(
            f"M{x + a * radius:.3f} {y + b * radius:.3f}L{x + c * radius:.3f} {y + d * radius:.3f}"
            for a, b, c, d in strokes
        )
        disc = Shape(_disc(x, y, radius), _RED, _PAPER, radius / 6)
        return disc, Shape(sign, None, _PAPER, radius / 4)

    return Stamp(at(0.33, -0.33, 0.15), landmark=Stamp(at(0, 0, 0.46)))


def _heat(share: float) -> Stamp:
    """The busier, the stronger the colour and the thicker the frame."""
    width, fill = round(0.1 * share, 3), Paint("heat", round(0.6 * share**1.3, 2))
    frame = Shape(_square(round(0.45 - width / 2, 3)), fill, Paint("heat"), width)
    return Stamp((frame,), Paint("heat", share))


def _landmark(shape: Shape) -> Stamp:
    return Stamp((shape,), landmark=Stamp((shape,)))


_INK, _PAPER, _RED = Paint("ink"), Paint("paper"), Paint("red")
_TILE = _square(0.44)
_ACROSS, _DOWN = "M-0.465 -0.44h0.93M-0.465 0.44h0.93", "M-0.44 -0.465v0.93M0.44 -0.465v0.93"
_X_DASHES = (0.13, 0.07)
_SPOTS = (-0.28, 0.0, 0.28)
# The bottom left is kept clear for the location's name.
_DOTS = "".join(_disc(x, y, 0.04) for x in _SPOTS for y in _SPOTS if y <= 0 or x > 0)
_RULES = "".join(f"M-0.44 {y}h0.88" for y in _SPOTS)

REGIONS = ("region-1", "region-2", "region-3", "region-4")
# Five colours and four patterns in turn give twenty routes that differ. Each pattern fits a cell.
_STRAND_COLOURS = ("green", "purple", "amber", "teal", "pink")
_STRAND_DASHES = (
    (),
    (0.18, 0.14, 0.18, 0),
    (0.05, 0.1, 0.05, 0),
    (0.2, 0.1, 0.1, 0.2, 0.1, 0.1, 0.2, 0),
)
STRANDS = tuple(f"strand-{number}" for number in range(1, 21))
STRAND_CELLS = tuple(f"{colour}-cell" for colour in _STRAND_COLOURS)
HEAT = ("heat-1", "heat-2", "heat-3", "heat-4", "heat-5")
STYLES: dict[str, Style] = {
    "edge": Pen(Paint("outline"), 0.04),
    "free": Stamp((Shape(_TILE, Paint("ink", 0.04), Paint("outline")),), Paint("ink", 0.07)),
    "dead": Stamp(
        (
            Shape(_TILE, Paint("ink", 0.28), Paint("ink", 0.5)),
            Shape("M-0.2 -0.2l0.4 0.4M0.2 -0.2l-0.4 0.4", None, Paint("ink", 0.65), 0.04),
        ),
        Paint("ink", 0.55),
    ),
    "reserved": Stamp(
        (Shape(_TILE, Paint("amber", 0.08), Paint("amber"), 0.025, (0.025, 0.05)),),
        Paint("amber", 0.28),
    ),
    "region-1": _region("teal", _hatch(-1)),
    "region-2": _region("purple", _DOTS, is_filled=True),
    "region-3": _region("amber", _hatch(1)),
    "region-4": _region("green", _RULES),
    "route-cell": Stamp((Shape(_TILE, Paint("green", 0.16), Paint("green", 0.6)),)),
    "route": Pen(Paint("green"), 0.14),
    "failed-route": Pen(_RED, 0.07, (0.085, 0.08, 0.085, 0)),  # the same from either end
    **{
        name: Pen(Paint(colour), 0.12, dashes)
        for name, colour, dashes in zip(STRANDS, cycle(_STRAND_COLOURS), cycle(_STRAND_DASHES))
    },
    **{
        name: Stamp((Shape(_TILE, Paint(colour, 0.12), Paint(colour, 0.45)),))
        for name, colour in zip(STRAND_CELLS, _STRAND_COLOURS, strict=True)
    },
    "other-route": Pen(Paint("ink", 0.3), 0.08),
    "clash-tile": Stamp((Shape(_TILE, Paint("red", 0.2), _RED, 0.05),)),
    **{name: _heat(level / len(HEAT)) for level, name in enumerate(HEAT, 1)},
    "lent": _landmark(Shape(_TILE, Paint("blue", 0.06), Paint("blue"), 0.035, (0.12, 0.07))),
    "qubit": Stamp((Shape(_TILE, Paint("blue", 0.2), Paint("blue"), 0.03),), Paint("blue", 0.6)),
    "magic-qubit": Stamp(
        (Shape(_TILE, Paint("amber", 0.25), Paint("amber"), 0.03),), Paint("amber")
    ),
    "operand": _landmark(Shape(_TILE, Paint("blue"), Paint("blue"), 0.03)),
    "blocker-tile": Stamp((Shape(_TILE, Paint("red", 0.16), _RED, 0.05),)),
    "upright": _sides(_ACROSS, _DOWN),
    "turned": _sides(_DOWN, _ACROSS),
    "z-side": Pen(_INK, 0.05),
    "x-side": Pen(_INK, 0.05, _X_DASHES),
    "magic": Stamp((Shape(_star(-0.32, -0.32, 0.18), Paint("amber"), _PAPER, 0.015),)),
    "blocker": _badge([(-0.37, -0.37, 0.37, 0.37), (0.37, -0.37, -0.37, 0.37)]),
    "fault": _badge([(0, -0.6, 0, 0.15), (0, 0.35, 0, 0.6)]),
    "clash": _badge([(0.25, -0.65, -0.3, 0.05), (-0.35, 0, 0.35, 0), (0.3, -0.05, -0.25, 0.65)]),
    "count": Lettering(_INK, 0.26, -0.03, is_bold=True),
    "place": Lettering(Paint("ink", 0.7), 0.15, 0.3, is_flush_left=True),
    "purpose": Lettering(Paint("amber"), 0.28, -0.02),
    "name": Lettering(_INK, 0.3, -0.03, is_bold=True),
    "alias": Lettering(_INK, 0.15, -0.28),
    "operand-place": Lettering(_PAPER, 0.15, 0.3, is_flush_left=True),
    "operand-name": Lettering(_PAPER, 0.3, -0.03, is_bold=True),
    "operand-alias": Lettering(_PAPER, 0.15, -0.28),
}
