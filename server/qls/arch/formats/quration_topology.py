"""Quration's topology: a YAML file with `grids`, or the same list within a schedule."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

from qls.arch.formats.graph_file import GraphFile, Span
from qls.arch.formats.json_values import Unsupported, Value, ValueProblem
from qls.arch.graph import Architecture, Lattice, require_size


class Topology(NamedTuple):
    """`cells` holds a layout character for each. A dead row lies between two layers."""

    width: int
    layers: range
    cells: bytes

    def lattice(self, description: str, path: Path | None = None) -> Lattice:
        cells = self.cells if self.cells.strip(b"r") else None
        return Lattice(self.width, len(self.cells) // self.width, cells, description, path)


def read_topology(chips: Value, with_factories: bool) -> Topology:
    """Raises `Malformed`, `Unsupported` or `LimitError`."""
    if len(chips.items()) > 1:
        problem = f"the machine has {len(chips.data):,} chips, and qls checks only a single one"
        raise Unsupported(chips.path, problem)
    [chip] = chips.items(1)
    if chip["type"].string() not in ("plane", "grid"):
        chip["type"].unknown("kind of chip")
    is_plane = chip["type"].data == "plane"
    sizes = chip["coord"].items(3 if is_plane else 4)
    width, height, first = sizes[0].integer(1), sizes[1].integer(1), sizes[2].integer()
    layers = range(first, first + 1 if is_plane else sizes[3].integer(first + 1))
    require_size(width * ((height + 1) * (layers.stop - first) - 1), "the chip")
    cells = bytearray((b"X" * width).join([b"r" * (width * height)] * len(layers)))
    factories = chip.get("magic_factory", []).items() if with_factories else []
    for letter, places in (
        ("M", [factory["coord"] for factory in factories]),
        ("X", chip.get("ban", []).items()),
    ):
        for place in places:
            x, y, *z = place.items(2 if is_plane else 3)
            layer = z[0].integer(first, layers[-1]) - first if z else 0
            row = layer * (height + 1) + y.integer(0, height - 1)
            cells[row * width + x.integer(0, width - 1)] = ord(letter)
    return Topology(width, layers, bytes(cells))


def read(file: GraphFile) -> Lattice:
    from qls.arch.formats.simple_yaml import YamlReader

    yaml = YamlReader(file)
    try:
        topology = read_topology(Value(yaml.data)["grids"], with_factories=True)
    except ValueProblem as error:
        file.fail(yaml.spans.get(error.path, yaml.spans[()]), error.message)
    return topology.lattice(file.description, file.path)


def find(file: GraphFile, architecture: Architecture, location: int) -> Span | None:
    """No text stands for one location, so it is the size that declares them all."""
    size = re.search(r"\bcoord *:.*", file.text)
    return size and Span(*size.span())
