"""The chip at one moment, as layers to draw from the bottom up."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import cycle, pairwise

from qls.arch.graph import DEAD_CELLS, RESERVED_CELLS, Architecture, Lattice
from qls.base.files import printable
from qls.connectivity.topology import Topology
from qls.ir.sides import ANY_SIDES, TURNED, UPRIGHT
from qls.reporting.words import counted, listed
from qls.view.scene import Operation, Patch, Route, Strand
from qls.view.styles import HEAT, REGIONS, STRAND_CELLS, STRANDS

_MOST_NAMED_REGIONS = 8
_MOST_NAMED_STRANDS = 8
# Between the lines of routes that may lie on the same cells.
_LANE = 0.17
_LEGEND_ORDER = (
    *("operand", "qubit", "blocker", "fault", "clash", "route", "other-route", "failed-route"),
    *(*REGIONS, "lent", "magic", "z-side", "x-side", "dead", "reserved"),
)


@dataclass(frozen=True)
class Layer:
    style: str
    # None stands for every location, or for a pen every edge. A pen takes them in pairs.
    locations: list[int] | None
    # What to say of each location in words, for a reader who cannot see it.
    meaning: str = ""
    # For lettering. None stands for the names of the locations.
    texts: list[str] | None = None
    # For a pen: how far right and down its lines lie from the cells' centres.
    shift: float = 0


@dataclass(frozen=True)
class Key:
    """An entry of the legend: a sample drawn in these styles, and what it means."""

    styles: tuple[str, ...]
    text: str


@dataclass(frozen=True)
class Picture:
    """Backticks in the words mark code. With `is_blank`, `summary` says why there are no qubits."""

    summary: str
    help: str = ""
    fails: bool = False
    is_blank: bool = False
    layers: list[Layer] = field(default_factory=list)
    legend: list[Key] = field(default_factory=list)
    focus: list[int] = field(default_factory=list)  # the locations to keep in sight


def compose(
    topology: Topology,
    graph: Architecture,
    qubits: Mapping[int, Patch],
    operation: Operation,
    aliases: Mapping[int, str] | None = None,
) -> Picture:
    drawn = _Composer(topology, graph, qubits, operation, aliases or {})
    strands = [one for one in operation.strands if one.is_at_fault]
    routes = [route for strand in strands or operation.strands for route in strand.routes]
    focus = [cell for route in routes for cell in (*route.qubits, *route.cells)]
    if not strands:
        focus = [*operation.operands, *operation.route, *operation.lent, *focus]
    focus += [*operation.clash, *operation.blockers, *operation.faults]
    return Picture(
        operation.summary, operation.help, operation.fails, False, drawn.layers, drawn.legend, focus
    )


def strand_styles(strands: list[Strand]) -> list[str]:
    """Where some are at fault, the rest are grey. One that is at fault alone is a failed route."""
    at_fault = sum(one.is_at_fault for one in strands)
    styles = cycle(["failed-route"] if at_fault == 1 else STRANDS)
    return [next(styles) if one.is_at_fault or not at_fault else "other-route" for one in strands]


def heat_picture(
    graph: Architecture, busy: Mapping[int, int], summary: str, unit: str, help: str = ""
) -> Picture:
    """`busy` has the time for which each location is in use, in `unit`s."""
    layers, legend = [Layer("edge", None), Layer("free", None)], []
    most = max(busy.values(), default=0)
    bounds = sorted({-(-most * level // len(HEAT)) for level in range(len(HEAT) + 1)})
    for style, (below, top) in zip(
        HEAT[len(HEAT) + 1 - len(bounds) :], pairwise(bounds), strict=True
    ):
        if cells := [location for location, time in busy.items() if below < time <= top]:
            meaning = f"{below + 1:,} to " * (below + 1 < top) + counted(top, unit)
            layers.append(Layer(style, cells, f"busy for {meaning}"))
            legend.append(Key((style,), meaning))
    used = [location for location, time in busy.items() if time]
    layers += [Layer("place", None), Layer("dead", _cells(graph, DEAD_CELLS), "dead")]
    layers.append(Layer("count", used, texts=[str(busy[one]) for one in used]))
    return Picture(summary, help, layers=layers, legend=legend, focus=used)


class _Composer:
    def __init__(
        self,
        topology: Topology,
        graph: Architecture,
        qubits: Mapping[int, Patch],
        operation: Operation,
        aliases: Mapping[int, str],
    ) -> None:
        self.layers = [Layer("edge", None), Layer("free", None)]
        self.legend: list[Key] = []
        self._topology = topology
        self._graph = graph
        self._qubits = qubits
        self._aliases = aliases
        self._operation = operation
        self._add_ground()
        self._add_strands()
        self._add_qubits()
        self._add_sides()
        self._add_badges()
        self.legend.sort(key=_place_in_legend)

    def _add_ground(self) -> None:
        operation, qubits = self._operation, self._qubits
        for letter, state in zip(RESERVED_CELLS, ("magic", "Y"), strict=True):
            cells = _cells(self._graph, bytes([letter]))
            empty = [one for one in cells if one not in qubits]
            self._add("reserved", cells, f"kept for {state} states", is_listed=False)
            self._write("purpose", empty, [chr(letter)] * len(empty))
        if any(layer.style == "purpose" for layer in self.layers):
            self.legend.append(Key(("reserved",), "reserved cell"))
        for index, (style, (region, owners)) in enumerate(zip(cycle(REGIONS), operation.regions)):
            names = listed([printable(qubits[one].name) for one in owners if one in qubits], 4)
            self._add(style, region, f"reachable from {names}", index < _MOST_NAMED_REGIONS)
        self._add("lent", operation.lent, operation.lent_meaning)
        route = Route(operation.operands, operation.axes, operation.route)
        links = self._links([route] if operation.axes else [])
        if operation.fails:
            self._add("failed-route", links, "route that fails")
        else:
            self._add("route-cell", operation.route, "on the route", is_listed=False)
            self._add("route", links, "route")

    def _add_strands(self) -> None:
        """Those at fault run in lanes of their own, since they may lie on the same cells."""
        strands = self._operation.strands
        styled = list(zip(strands, strand_styles(strands), strict=True))
        coloured = [(strand, style) for strand, style in styled if style != "other-route"]
        for strand, style in coloured:
            if style in STRANDS:
                tile = STRAND_CELLS[STRANDS.index(style) % len(STRAND_CELLS)]
                self._add(tile, _cells_of(strand), f"route of {strand.name}", is_listed=False)
        self._add("clash-tile", self._operation.clash, "", is_listed=False)
        others = [way for one, style in styled if style == "other-route" for way in one.routes]
        self._add("other-route", self._links(others), "other routes")
        lanes = max(1, min(sum(one.is_at_fault for one in strands), 4))
        for index, (strand, style) in enumerate(coloured):
            shift = round(_LANE * (index % lanes - (lanes - 1) / 2), 3)
            self.layers.append(Layer(style, self._links(strand.routes), shift=shift))
            if len(coloured) <= _MOST_NAMED_STRANDS:
                self.legend.append(Key((style,), strand.name))
        if len(coloured) > _MOST_NAMED_STRANDS:
            self.legend.append(Key(STRANDS[:1], "routes, each in its own colour and pattern"))

    def _links(self, routes: list[Route]) -> list[int]:
        return [end for route in routes for end in _links(self._graph, self._topology, route)]

    def _add_qubits(self) -> None:
        operation, qubits = self._operation, self._qubits
        operands = [one for one in dict.fromkeys(operation.operands) if one in qubits]
        magic = [location for location, qubit in qubits.items() if qubit.is_magic]
        others = list(qubits.keys() - {*operands})
        self._add("qubit", others, "qubit")
        self._add("magic-qubit", magic, "", is_listed=False)
        self._add("blocker-tile", operation.blockers, "", is_listed=False)
        self.layers.append(Layer("place", None))
        self._add("dead", _cells(self._graph, DEAD_CELLS), "dead")
        self._label("", others)
        self._add("operand", operands, f"{operation.role} qubit")
        self._write("operand-place", operands, None)
        self._label("operand-", operands)

    def _add_sides(self) -> None:
        qubits = self._qubits
        for style, sides, where in (
            ("upright", UPRIGHT, "above and below"),
            ("turned", TURNED, "left and right"),
        ):
            found = [location for location, qubit in qubits.items() if qubit.sides == sides]
            self._add(style, found, f"Z sides {where}", is_listed=False)
        if any(qubit.sides in (UPRIGHT, TURNED) for qubit in qubits.values()):
            self.legend += [Key(("z-side",), "Z side"), Key(("x-side",), "X side")]

    def _add_badges(self) -> None:
        magic = [location for location, qubit in self._qubits.items() if qubit.is_magic]
        self._add("magic", magic, self._operation.magic_meaning, over="magic-qubit")
        self._add("blocker", self._operation.blockers, "blocker", over="blocker-tile")
        self._add("fault", self._operation.faults, "at fault", over="free")
        self._add("clash", self._operation.clash, self._operation.clash_meaning, over="clash-tile")

    def _label(self, prefix: str, locations: list[int]) -> None:
        qubits, aliases = self._qubits, self._aliases
        self._write(f"{prefix}name", locations, [qubits[one].name for one in locations])
        renamed = sorted(aliases.keys() & set(locations))
        self._write(f"{prefix}alias", renamed, [f"as {aliases[one]}" for one in renamed])

    def _write(self, style: str, locations: list[int], texts: list[str] | None) -> None:
        if locations:
            self.layers.append(Layer(style, locations, texts=texts))

    def _add(
        self, style: str, locations: list[int], meaning: str, is_listed: bool = True, over: str = ""
    ) -> None:
        if locations:
            self.layers.append(Layer(style, locations, meaning))
            if is_listed:
                self.legend.append(Key((over, style) if over else (style,), meaning))


def _cells_of(strand: Strand) -> list[int]:
    return list(dict.fromkeys(cell for route in strand.routes for cell in route.cells))


def _cells(graph: Architecture, letters: bytes) -> list[int]:
    cells = (graph.cells if isinstance(graph, Lattice) else None) or b""
    found = []
    for letter in letters:
        location = -1
        while (location := cells.find(letter, location + 1)) >= 0:
            found.append(location)
    return found


def _place_in_legend(key: Key) -> int:
    style = key.styles[-1]
    return _LEGEND_ORDER.index("route" if style in STRANDS else style)


def _links(graph: Architecture, topology: Topology, route: Route) -> Iterator[int]:
    """The ends of the lines that join the route together, and to each qubit."""
    cells = set(route.cells)
    if not cells and len(route.qubits) == 2:
        yield from route.qubits
    # In the route's order, so that a path can be drawn as one line.
    later = set(cells)
    for location in dict.fromkeys(route.cells):
        later.remove(location)
        for other in sorted(later.intersection(graph.neighbours(location))):
            yield from (location, other)
    for qubit, axis in zip(route.qubits, route.axes, strict=True):
        contacts = [*topology.contacts(qubit, axis), *topology.contacts(qubit, ANY_SIDES)]
        touched = next((one for one in contacts if one in cells), None)
        yield from () if touched is None else (qubit, touched)
