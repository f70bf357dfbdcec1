"""The chip at one moment, as layers to draw from the bottom up."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import cycle

from qls.analysis.document import Analysis
from qls.arch.graph import DEAD_CELLS, RESERVED_CELLS, Architecture, Lattice
from qls.base.files import printable
from qls.connectivity.topology import Topology
from qls.ir.sides import ANY_SIDES, TURNED, UPRIGHT
from qls.reporting.words import listed
from qls.view.moments import Moment
from qls.view.operation import Operation, operation_at
from qls.view.state import ChipState, HiddenState
from qls.view.styles import REGIONS

_MOST_NAMED_REGIONS = 8
_LEGEND_ORDER = (
    *("operand", "qubit", "blocker", "fault", "route", "failed-route", *REGIONS, "lent"),
    *("magic", "z-side", "x-side", "dead", "reserved"),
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


def picture_of(analysis: Analysis, moment: Moment) -> Picture:
    if analysis.connectivity is None:
        obstacle = next(iter(analysis.obstacles), None)
        if obstacle is None:
            return Picture("the `arch` line has an error", is_blank=True)
        return Picture(obstacle.message, obstacle.help, is_blank=True)
    try:
        state = ChipState(analysis, moment)
    except HiddenState as reason:
        blank = _Composer(analysis, ChipState(analysis, Moment(None, None, ())), Operation())
        return Picture(str(reason), "", False, True, blank.layers, blank.legend)
    operation = operation_at(analysis, moment, state)
    drawn = _Composer(analysis, state, operation)
    focus = [*operation.operands, *operation.route, *operation.lent]
    return Picture(
        operation.summary, operation.help, operation.fails, False, drawn.layers, drawn.legend, focus
    )


class _Composer:
    def __init__(self, analysis: Analysis, state: ChipState, operation: Operation) -> None:
        assert analysis.connectivity is not None
        self.layers = [Layer("edge", None), Layer("free", None)]
        self.legend: list[Key] = []
        self._connectivity = analysis.connectivity
        self._graph = analysis.connectivity.architecture
        self._state = state
        self._operation = operation
        self._add_ground()
        self._add_qubits()
        if analysis.program.has_boundaries:
            self._add_sides()
        self._add_badges()
        self.legend.sort(key=lambda key: _LEGEND_ORDER.index(key.styles[-1]))

    def _add_ground(self) -> None:
        operation, qubits = self._operation, self._state.qubits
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
        self._add("lent", operation.lent, "free, lent to the call")
        links = list(_links(self._graph, self._connectivity.router.topology, operation))
        if operation.fails:
            self._add("failed-route", links, "route that fails")
        else:
            self._add("route-cell", operation.route, "on the route", is_listed=False)
            self._add("route", links, "route")

    def _add_qubits(self) -> None:
        operation, qubits = self._operation, self._state.qubits
        operands = [one for one in operation.operands if one in qubits]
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
        qubits = self._state.qubits
        for style, sides, where in (
            ("upright", UPRIGHT, "above and below"),
            ("turned", TURNED, "left and right"),
        ):
            found = [location for location, qubit in qubits.items() if qubit.sides == sides]
            self._add(style, found, f"Z sides {where}", is_listed=False)
        if qubits:
            self.legend += [Key(("z-side",), "Z side"), Key(("x-side",), "X side")]

    def _add_badges(self) -> None:
        magic = [location for location, qubit in self._state.qubits.items() if qubit.is_magic]
        self._add("magic", magic, "magic state", over="magic-qubit")
        self._add("blocker", self._operation.blockers, "blocker", over="blocker-tile")
        self._add("fault", self._operation.faults, "at fault", over="free")

    def _label(self, prefix: str, locations: list[int]) -> None:
        qubits, aliases = self._state.qubits, self._state.aliases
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


def _cells(graph: Architecture, letters: bytes) -> list[int]:
    cells = (graph.cells if isinstance(graph, Lattice) else None) or b""
    found = []
    for letter in letters:
        location = -1
        while (location := cells.find(letter, location + 1)) >= 0:
            found.append(location)
    return found


def _links(graph: Architecture, topology: Topology, operation: Operation) -> Iterator[int]:
    """The ends of the lines that join the route together, and to each qubit."""
    if not operation.axes:
        return
    route = set(operation.route)
    if not route:
        yield from operation.operands
    # In the route's order, so that a path can be drawn as one line.
    later = set(route)
    for location in dict.fromkeys(operation.route):
        later.remove(location)
        for other in sorted(later.intersection(graph.neighbours(location))):
            yield from (location, other)
    for qubit, axis in zip(operation.operands, operation.axes, strict=True):
        contacts = [*topology.contacts(qubit, axis), *topology.contacts(qubit, ANY_SIDES)]
        touched = next((one for one in contacts if one in route), None)
        yield from () if touched is None else (qubit, touched)
