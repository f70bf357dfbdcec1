"""A picture of the lattice as an SVG figure, with its legend and in colours for print."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from xml.sax.saxutils import escape

from qls.arch.graph import Architecture
from qls.base.files import printable
from qls.reporting.picture import display_width
from qls.view.geometry import Geometry, geometry_of
from qls.view.picture import Key, Layer, Picture
from qls.view.styles import STYLES, Lettering, Paint, Pen, Shape, Stamp

_PALETTE = {
    "paper": "ffffff",
    "ink": "1f2328",
    "outline": "c4c9cf",
    "blue": "1b5faa",
    "green": "14855f",
    "red": "c9302c",
    "amber": "b87400",
    "teal": "0086a0",
    "purple": "8a4fb5",
    "pink": "c2408c",
    "heat": "e8590c",
}
_UNIT = 64  # pixels between neighbouring cells
# Of a chip with more cells than this on a side, only the part around the operation is drawn.
_WHOLE_SIDE = 64
_MARGIN = 6
_MONOSPACE = "DejaVu Sans Mono, Menlo, Consolas, monospace"
_LETTER_WIDTH = 0.6
_SAMPLE = 0.36
_LEGEND_ROW = 0.44


class _Svg(str):
    """Text that Jupyter shows as a picture."""

    def _repr_svg_(self) -> str:
        return str(self)


def svg_of(graph: Architecture, picture: Picture) -> str:
    geometry = geometry_of(graph)
    left, top, right, bottom = _window(geometry, picture)
    width, height = right - left + 1, bottom - top + 1
    figure = _Figure(graph, geometry, (left, top, right, bottom))
    chip = [element for layer in picture.layers for element in figure.layer(layer)]
    # On a wide chip the legend grows, so that it stays legible when the figure is scaled down.
    scale = max(1.0, width / 12)
    legend, legend_width, legend_height = figure.legend(picture.legend, max(width / scale, 4.4))
    full_width = max(width, legend_width * scale)
    size = _px(full_width + 0.2), _px(height + legend_height * scale + 0.2)
    chip_left, legend_left = (
        0.1 + (full_width - part) / 2 for part in (width, legend_width * scale)
    )
    text = "\n".join(
        [
            '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
            f' width="{size[0]}" height="{size[1]}" viewBox="0 0 {size[0]} {size[1]}" role="img"'
            ' font-family="Helvetica, Arial, sans-serif">',
            f"<title>{_text(picture.summary.replace('`', ''), 1000)}</title>",
            f"<defs>{''.join(figure.definitions.values())}</defs>",
            '<rect width="100%" height="100%" fill="#ffffff"/>',
            f'<g transform="translate({_px(chip_left + 0.5 - left)} {_px(0.6 - top)})">',
            *chip,
            f'</g>\n<g transform="translate({_px(legend_left)} {_px(height + 0.15)})'
            f' scale({scale:.3g})" font-size="{_px(0.19)}" fill="#{_PALETTE["ink"]}">',
            *legend,
            "</g>\n</svg>\n",
        ]
    )
    return _Svg(text)


class _Figure:
    def __init__(self, graph: Architecture, geometry: Geometry, window: Sequence[float]) -> None:
        self.definitions: dict[str, str] = {}
        self._graph = graph
        self._geometry = geometry
        left, top, right, bottom = window
        centres = ((one, geometry.centre(one)) for one in range(graph.size))
        self._shown = {
            one: (x, y) for one, (x, y) in centres if left <= x <= right and top <= y <= bottom
        }

    def layer(self, layer: Layer) -> Iterator[str]:
        style, shown = STYLES[layer.style], self._shown
        if isinstance(style, Pen):
            ends = self._geometry.edges if layer.locations is None else layer.locations
            pairs = zip(ends[::2], ends[1::2], strict=True)
            centred = ((*shown[a], *shown[b]) for a, b in pairs if a in shown and b in shown)
            lines = [[one + layer.shift for one in line] for line in centred]
            yield from [_lines(style, lines)] if lines else []
            return
        locations = list(shown) if layer.locations is None else layer.locations
        if isinstance(style, Stamp):
            yield from (self._stamp(layer.style, *shown[one]) for one in locations if one in shown)
            return
        weight = ' font-weight="bold"' * style.is_bold
        anchor = ' text-anchor="middle"' * (not style.is_flush_left)
        yield f'<g font-family="{_MONOSPACE}" fill="{_colour(style.paint)}"{anchor}{weight}>'
        for one, text in zip(
            locations, layer.texts or map(self._graph.name, locations), strict=True
        ):
            if one in shown:
                yield _lettering(style, text, *shown[one])
        yield "</g>"

    def legend(self, keys: list[Key], room: float) -> tuple[list[str], float, float]:
        """The elements, in as many columns as fit the room, and their width and height."""
        lengths = [_SAMPLE + 0.34 + 0.09 * display_width(key.text) for key in keys]
        tables = (
            [max(lengths[column::count]) for column in range(count)]
            for count in range(len(keys), 0, -1)
        )
        widths = next((one for one in tables if sum(one) <= room or len(one) == 1), [0.2])
        elements = []
        for index, key in enumerate(keys):
            row, column = divmod(index, len(widths))
            x, y = sum(widths[:column]) + 0.06, row * _LEGEND_ROW + 0.25
            place = f"translate({_px(x + _SAMPLE / 2)} {_px(y)}) scale({_SAMPLE})"
            elements.append(f'<g transform="{place}">{"".join(map(self._sample, key.styles))}</g>')
            place = f'x="{_px(x + _SAMPLE + 0.08)}" y="{_px(y + 0.07)}"'
            elements.append(f"<text {place}>{_text(key.text, 200)}</text>")
        return elements, sum(widths) - 0.1, math.ceil(len(keys) / len(widths)) * _LEGEND_ROW + 0.06

    def _sample(self, name: str) -> str:
        style = STYLES[name]
        return (
            _lines(style, [(-0.5, 0, 0.5, 0)], 2) if isinstance(style, Pen) else self._stamp(name)
        )

    def _stamp(self, name: str, x: float = 0, y: float = 0) -> str:
        if name not in self.definitions:
            stamp = STYLES[name]
            assert isinstance(stamp, Stamp)
            shapes = "".join(map(_shape, stamp.shapes))
            self.definitions[name] = f'\n<g id="{name}" transform="scale({_UNIT})">{shapes}</g>'
        return f'<use xlink:href="#{name}" x="{_px(x)}" y="{_px(y)}"/>'


def _window(geometry: Geometry, picture: Picture) -> tuple[float, float, float, float]:
    """The left, top, right and bottom of the centres to draw."""
    right, bottom = geometry.width - 1, geometry.height - 1
    if max(geometry.width, geometry.height) <= _WHOLE_SIDE:
        return 0, 0, right, bottom
    qubits = [
        one for layer in picture.layers if layer.style == "qubit" for one in layer.locations or ()
    ]
    xs, ys = zip(*map(geometry.centre, picture.focus or qubits or [0]), strict=True)
    corner = max(0, min(xs) - _MARGIN), max(0, min(ys) - _MARGIN)
    return *corner, min(right, max(xs) + _MARGIN), min(bottom, max(ys) + _MARGIN)


def _lettering(style: Lettering, text: str, x: float, y: float) -> str:
    text = printable(text, style.most_letters)
    size = min(style.size, style.room / _LETTER_WIDTH / max(1, display_width(text)))
    x -= style.room / 2 if style.is_flush_left else 0
    place = f'x="{_px(x)}" y="{_px(y + style.drop + 0.35 * size)}"'
    return f'<text {place} font-size="{_px(size)}">{escape(text)}</text>'


def _lines(pen: Pen, lines: Sequence[Sequence[float]], weight: float = 1) -> str:
    path = "".join("M{} {}L{} {}".format(*map(_px, line)) for line in lines)
    stroke = _stroke(pen.paint, pen.width, pen.dashes, _UNIT * weight)
    is_rounded = not pen.dashes and weight == 1
    return f'<path d="{path}"{stroke}' + ' stroke-linecap="round"' * is_rounded + "/>"


def _shape(shape: Shape) -> str:
    fill = "none" if shape.fill is None else _colour(shape.fill)
    stroke = "" if shape.stroke is None else _stroke(shape.stroke, shape.width, shape.dashes, 1)
    return f'<path d="{shape.path}" fill="{fill}"{stroke}/>'


def _stroke(paint: Paint, width: float, dashes: Sequence[float], scale: float) -> str:
    pattern = " ".join(f"{dash * scale:.3g}" for dash in dashes)
    dashing = pattern and f' stroke-dasharray="{pattern}"'
    return f' stroke="{_colour(paint)}" stroke-width="{width * scale:.3g}"{dashing}'


def _colour(paint: Paint) -> str:
    """Solid, since printers and PDF converters treat transparency unevenly."""
    channels = bytes.fromhex(_PALETTE[paint.colour])
    return "#" + bytes(round(255 + (one - 255) * paint.strength) for one in channels).hex()


def _px(units: float) -> str:
    return f"{units * _UNIT:.1f}".removesuffix(".0")


def _text(text: str, limit: int) -> str:
    return escape(printable(text, limit))
