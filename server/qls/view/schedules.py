"""The pictures of a timed schedule: one layer of its chip at one time.

view = ScheduleView(check_schedule(schedule))
view.svg()  # the first fault
"""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from qls.arch.graph import Architecture, Lattice
from qls.base.files import printable
from qls.connectivity.topology import Topology
from qls.ir.sides import Sides
from qls.reporting.words import counted
from qls.schedule.chip import Chip
from qls.schedule.model import Fault
from qls.schedule.timeline import Activity, Timeline
from qls.view.picture import Picture, compose, heat_picture, strand_styles
from qls.view.scene import Operation, Route, Strand
from qls.view.svg import svg_of

_MOST_LISTED = 200


class Place(NamedTuple):
    time: int
    layer: int  # an index into the chip's layers


@dataclass(frozen=True)
class Instruction:
    """One that runs at the time on show. `styles` are those of its route, if that is in sight."""

    text: str
    fails: bool = False
    styles: tuple[str, ...] = ()


@dataclass(frozen=True)
class LayerChoice:
    label: str
    fails: bool
    chosen: bool


class _Patch(NamedTuple):
    name: str
    is_magic: bool
    sides: Sides


class ScheduleView:
    def __init__(self, timeline: Timeline) -> None:
        self.timeline = timeline
        self.unit = timeline.schedule.terms.time
        self._chip = timeline.chip
        self._schedule = timeline.schedule
        self._planes: dict[int, _Plane] = {}
        self._faults = {
            operation: fault
            for fault in timeline.faults
            for operation in (fault.operation, *fault.repeats)
        }

    @cached_property
    def failures(self) -> list[Place]:
        return sorted(set(map(self.place_of, self._faults)))

    def place_of(self, operation: int) -> Place:
        """Where it starts, or where it goes wrong."""
        fault, activity = self._faults.get(operation), self.timeline.activity(operation)
        cells = [*(_faulty_cells(fault, activity) if fault else ()), *activity.cells, 0]
        return Place(activity.start, self._layer_of(cells[0]))

    def opening(self) -> Place:
        """The first fault, or else the first operation that takes time."""
        if self.failures:
            return self.failures[0]
        timed = (one for one in self.timeline.order if self._schedule.actions[one].duration)
        return next(map(self.place_of, timed), Place(0, 0))

    def chosen(self, time: int | None, z: int | None) -> Place:
        """A user may leave out either. Raises `ValueError`, with words for the user."""
        end, layers = self.timeline.duration, self._chip.layers
        if time is not None and not 0 <= time <= end:
            raise ValueError(f"there is no {self.unit} {time}: the schedule runs from 0 to {end}")
        if z is not None and z not in layers:
            known = f"{layers[0]}" + f" to {layers[-1]}" * (len(layers) > 1)
            raise ValueError(f"there is no layer {z}: the chip has {known}")
        place = self.opening() if time is None else self._at_time(time)
        return place if z is None else place._replace(layer=layers.index(z))

    def _at_time(self, time: int) -> Place:
        """On a layer where something fails then, or else on the busiest."""
        failing = next((one for one in self.failures if one.time == time), None)
        return failing or Place(time, max(self._work(time).most_common(1), default=(0, 0))[0])

    def next_failure(self, place: Place) -> Place:
        """After the last comes the first."""
        failures = self.failures
        return failures[bisect_right(failures, place) % len(failures)] if failures else place

    def graph(self, layer: int) -> Architecture:
        return self._plane(layer).graph

    def title(self, place: Place) -> str:
        layer = f", layer {self._chip.layers[place.layer]}" * (len(self._chip.layers) > 1)
        return f"{self.unit} {place.time:,}{layer}"

    def layers(self, place: Place) -> list[LayerChoice]:
        work, failures = self._work(place.time), set(self.failures)
        return [
            LayerChoice(
                f"z = {z}" + f" · {work[layer]} running" * bool(work[layer]),
                Place(place.time, layer) in failures,
                layer == place.layer,
            )
            for layer, z in enumerate(self._chip.layers)
        ]

    def picture(self, place: Place) -> Picture:
        plane = self._plane(place.layer)
        qubits = {
            cell - plane.first: _Patch(
                one.name,
                one.is_factory or self._schedule.actions[one.operation].is_magic,
                one.sides,
            )
            for cell, one in self.timeline.occupants(place.time).items()
            if plane.own([cell])
        }
        return compose(plane.topology, plane.graph, qubits, self._scene(place, qubits)[0])

    def instructions(self, place: Place) -> list[Instruction]:
        """Those of every layer. The faulty come first, and then those that hold a route."""
        scene, routed = self._scene(place, {})
        styles = dict(zip(routed, strand_styles(scene.strands), strict=True))
        operations = list(filter(self._is_instruction, self.timeline.operations_at(place.time)))
        operations.sort(key=lambda one: (one not in self._faults, one not in styles))
        found = []
        for one in operations[:_MOST_LISTED]:
            number, start = self._schedule.number(one), self._schedule.starts[one]
            text = f"{number}: " * (number is not None) + self._schedule.locate(one).text
            text += f" (since {self.unit} {start})" * (start < place.time)
            style = (styles[one],) if one in styles else ()
            found.append(Instruction(printable(text, 400), one in self._faults, style))
        rest = len(operations) - len(found)
        return [*found, Instruction(f"and {rest:,} more")] if rest else found

    def heat_map(self, layer: int) -> Picture:
        plane = self._plane(layer)
        busy = {cell - plane.first: time for cell, time in self._busy.items() if plane.own([cell])}
        summary = f"how busy each cell is, over {counted(self.timeline.duration, self.unit)}"
        return heat_picture(plane.graph, busy, summary, self.unit)

    def svg(self, time: int | None = None, z: int | None = None) -> str:
        """Raises `ValueError` for a time or a layer that the schedule does not have."""
        place = self.chosen(time, z)
        return svg_of(self.graph(place.layer), self.picture(place))

    def _scene(self, place: Place, qubits: dict[int, _Patch]) -> tuple[Operation, list[int]]:
        """With the operation behind each of its strands."""
        plane, noun = self._plane(place.layer), self._schedule.terms.operation
        running = self.timeline.running(place.time)
        here = [
            one
            for one in running
            if plane.own([*one.cells, *one.route]) and self._is_instruction(one.operation)
        ]
        failing = [
            one
            for one in running
            if one.operation in self._faults and self.place_of(one.operation).layer == place.layer
        ]
        faults = [self._faults[one.operation] for one in failing]
        blamed = {one.operation for one in failing}
        blamed.update(other for fault in faults for other, _ in fault.related)
        active = [one for one in here if one.operation in blamed or not failing]
        routed = [one for one in here if one.route or len(plane.own(one.cells)) > 1]
        scene = Operation(
            f"{counted(len(here), noun)} running" + " on this layer" * (len(self._chip.layers) > 1),
            role="active",
            operands=plane.own([cell for one in active for cell in one.cells]),
            strands=[self._strand(one, plane, one.operation in blamed) for one in routed],
            clash_meaning=f"needed by two {noun}s",
            magic_meaning="magic state or factory",
        )
        for activity, fault in zip(failing, faults, strict=True):
            route = plane.own(activity.route)
            for cell in plane.own(_faulty_cells(fault, activity)):
                if fault.code == "route-conflict":
                    scene.clash.append(cell)
                elif cell in qubits and (cell in route or cell not in scene.operands):
                    scene.blockers.append(cell)
                else:
                    scene.faults.append(cell)
        if failing:
            scene.fails, scene.help = True, faults[0].help
            scene.summary = self._problem(failing[0], faults[0])
            scene.summary += f" (and {counted(len(failing) - 1, 'more fault')})" * (
                len(failing) > 1
            )
            if not (scene.clash or scene.blockers or scene.faults):
                scene.faults = list(scene.operands)
        return scene, [one.operation for one in routed]

    def _is_instruction(self, operation: int) -> bool:
        """A reader may add operations of its own, as for qubits that are there from the start."""
        return self._schedule.number(operation) is not None or operation in self._faults

    def _problem(self, activity: Activity, fault: Fault) -> str:
        label, starts = self._schedule.label, self._schedule.starts
        first = f"{label(fault.operation)} at {self.unit} {starts[fault.operation]} {fault.problem}"
        if activity.operation == fault.operation:
            return first
        return f"{label(activity.operation)} fails for the same reason: {first}"

    def _strand(self, activity: Activity, plane: _Plane, is_at_fault: bool) -> Strand:
        footprint = self.timeline.footprints[activity.operation]
        ends = (
            [(footprint.cells[one], axis) for one, _, axis in footprint.ends] if footprint else []
        )
        ends = [(cell, axis) for cell, axis in ends if plane.own([cell])]
        qubits, axes = plane.own([cell for cell, _ in ends]), [axis for _, axis in ends]
        route = Route(qubits, axes, plane.own(activity.route))
        return Strand(self._schedule.label(activity.operation), [route], is_at_fault)

    @cached_property
    def _busy(self) -> Counter[int]:
        """For each cell, the time for which operations hold it, for a route or as an operand."""
        busy = self.timeline.route_use.copy()
        for footprint, count in Counter(self.timeline.footprints).items():
            if footprint is not None:
                busy.update(dict.fromkeys(footprint.cells, count * footprint.action.duration))
        return busy

    def _work(self, time: int) -> Counter[int]:
        """How many operations run on each layer."""
        running = self.timeline.running(time)
        return Counter(layer for one in running for layer in set(map(self._layer_of, one.cells)))

    def _layer_of(self, cell: int) -> int:
        chip = self._chip
        return chip.layers.index(chip.position(cell)[2]) if chip.width else 0

    def _plane(self, layer: int) -> _Plane:
        if layer not in self._planes:
            self._planes[layer] = _Plane(self._chip, layer)
        return self._planes[layer]


class _Plane:
    """One layer, whose locations are numbered from its own first cell."""

    def __init__(self, chip: Chip, layer: int) -> None:
        self.graph, self.first = chip.layer(chip.layers[layer])
        if isinstance(self.graph, Lattice):
            self.graph = _RenamedLattice(self.graph, chip, self.first)
        self.topology = Topology(self.graph.adjacency)

    def own(self, cells: list[int]) -> list[int]:
        """Those that are on this layer, by its numbers."""
        return [cell - self.first for cell in cells if 0 <= cell - self.first < self.graph.size]


class _RenamedLattice(Lattice):
    """Its cells are called what the tool calls them."""

    def __init__(self, lattice: Lattice, chip: Chip, first: int) -> None:
        super().__init__(lattice.width, lattice.height, lattice.cells)
        self._chip = chip
        self._first = first

    def name(self, location: int) -> str:
        return self._chip.name(self._first + location)


def _faulty_cells(fault: Fault, activity: Activity) -> list[int]:
    """An operation that repeats a fault shares only the cells that it uses."""
    cells = [cell for cell in fault.cells if cell >= 0]
    if activity.operation == fault.operation:
        return cells
    return [cell for cell in cells if cell in activity.route or cell in activity.cells]
