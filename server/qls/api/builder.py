"""Schedules that are built in Python."""

from __future__ import annotations

import operator
import os
import sys
from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any, Literal

from qls.api.checking import collector_paused
from qls.api.chips import chip_of
from qls.api.results import Cost, Diagnostic, Related, Result, illustrated
from qls.fmt.formatter import formatted
from qls.ir.cost import MERGE_STEPS, PHASE_STEPS, ROTATION_STEPS
from qls.ir.sides import ANY_SIDES, UPRIGHT
from qls.schedule import model
from qls.schedule.checking import check_schedule
from qls.schedule.messages import describe
from qls.schedule.model import Action, Fault, Kind
from qls.schedule.timeline import Timeline
from qls.schedule.writer import write_program
from qls.view.schedules import ScheduleView

if TYPE_CHECKING:
    import networkx as nx

_GATE_STEPS = {"X": 0, "Y": 0, "Z": 0, "H": 0, "S": PHASE_STEPS}
_LATEST = 10**15


class Schedule:
    """Operations on a chip, which are added one by one and then checked together.

    `arch` is a networkx graph, a grid such as "3x2", or the path of a graph file. A location is a
    node of the networkx graph; otherwise it is a name, a number (3 is "l3") or a (row, column).
    A qubit is a name or a number (3 is "q3"). `boundaries` gives patches their X and Z sides.

    `at` is the step at which an operation starts. Without it, the operation starts when all that
    were added before have ended. Within a step, operations that take no time come first.

    A bad argument raises at once. A fault of the schedule does not: `check` reports it.
    """

    def __init__(
        self, arch: nx.Graph[Any] | str | os.PathLike[str], *, boundaries: bool = False
    ) -> None:
        chip, self._cell = chip_of(arch)
        if boundaries and not chip.width:
            raise ValueError("boundaries need a chip with rows and columns")
        self._schedule = model.Schedule(chip, self._place, model.Terms(notes_origin=False))
        self._sides = UPRIGHT if boundaries else ANY_SIDES
        self._origins: list[tuple[str, int]] = []
        self._actions: dict[tuple[object, ...], Action] = {}
        self._end = 0
        self._checked: Timeline | None = None

    def init(
        self, qubit: str | int, location: Hashable, *, magic: bool = False, at: int | None = None
    ) -> None:
        """Puts a new qubit, or a magic state, on a location."""
        cell, name = self._cell(location), "minit" if magic else "init"
        self._add(at, Kind.ALLOCATE, name, [qubit], cell=cell, sides=self._sides, is_magic=magic)

    def free(self, qubit: str | int, *, at: int | None = None) -> None:
        """The location is free in the same step."""
        self._add(at, Kind.FREE, "free", [qubit])

    def gate(
        self, name: Literal["X", "Y", "Z", "H", "S"], qubit: str | int, *, at: int | None = None
    ) -> None:
        """`S` takes two steps and the others none. `H` swaps the qubit's sides."""
        if name not in _GATE_STEPS:
            raise ValueError(f"the gate must be one of {', '.join(_GATE_STEPS)}, not {name!r}")
        steps = _GATE_STEPS[name]
        self._add(at, Kind.GATE, name, [qubit], gate=name, duration=steps, turns=name == "H")

    def rotate(self, qubit: str | int, spare: Hashable, *, at: int | None = None) -> None:
        """Swaps the qubit's sides. For three steps it holds `spare`, a location next to it."""
        route, steps = (self._cell(spare),), ROTATION_STEPS
        self._add(at, Kind.ROTATE, "rotate", [qubit], route=route, duration=steps, turns=True)

    def measure(
        self,
        bases: str,
        *qubits: str | int,
        via: Iterable[Hashable] | None = None,
        at: int | None = None,
        duration: int | None = None,
    ) -> None:
        """Measures qubits together, with a letter of `bases` for each: `measure("ZX", a, b)`.

        Two or more are a merge. `via` is its route, in any order and without the qubits; with
        none, qls finds one. A merge takes one step, or with `via`, any `duration`.
        """
        if not isinstance(bases, str) or bases.strip("XYZ") or not 0 < len(bases) == len(qubits):
            raise ValueError(f"bases must have an X, Y or Z for each qubit; {bases!r} does not")
        name = f"measure[{','.join(bases)}]"
        if len(qubits) == 1:
            if via is not None or duration is not None:
                raise ValueError("measuring one qubit takes no route and no time")
            self._add(at, Kind.MEASURE, name, qubits, gate=bases)
            return
        if isinstance(via, str):
            raise TypeError(f"via must be a list of locations, such as [{via!r}]")
        steps = MERGE_STEPS if duration is None else _whole("duration", duration, 1)
        if via is None and steps != MERGE_STEPS:
            raise ValueError("a merge of several steps needs its route, in via")
        route = None if via is None else tuple(map(self._cell, via))
        self._add(at, Kind.MERGE, name, qubits, bases=tuple(bases), route=route, duration=steps)

    def check(self) -> Result:
        """A diagnostic's `instruction` counts the operations from 0, in the order of adding, and
        its `line` is that of the Python which added it."""
        timeline = self._timeline()
        result = Result(timeline.verdict, tuple(map(self._diagnostic, timeline.faults)))
        # Once more operations are added, the picture would not be that of this result.
        return illustrated(
            result, lambda _: ("", self.draw() if self._checked is timeline else None)
        )

    def cost(self) -> Cost:
        return self._timeline().cost

    def draw(self, at: int | None = None) -> str:
        """The chip at a step, as SVG. With no step, it is drawn at the first fault, if any."""
        return ScheduleView(self._timeline()).svg(None if at is None else _whole("at", at, 0))

    def to_qls(self) -> str:
        """The schedule as a Q_LS program. Raises `ValueError` if Q_LS cannot express it."""
        with collector_paused():
            return formatted(write_program(self._timeline()))

    def _add(
        self, at: int | None, kind: Kind, name: str, qubits: Iterable[str | int], **rest: Any
    ) -> None:
        names = tuple(map(_qubit_name, qubits))
        if len(set(names)) < len(names):
            raise ValueError(f"{name} names a qubit twice: {', '.join(names)}")
        start = self._end if at is None else _whole("at", at, 0)
        key = (name, names, *rest.values())
        if key not in self._actions:
            self._actions[key] = Action(kind, f"{name} {', '.join(names)}", names, **rest)
        action = self._actions[key]
        caller = sys._getframe(2)
        self._origins.append((caller.f_code.co_filename, caller.f_lineno))
        self._schedule.add(start, action)
        self._end, self._checked = max(self._end, start + action.duration), None

    def _timeline(self) -> Timeline:
        if self._checked is None:
            with collector_paused():
                self._checked = check_schedule(self._schedule)
        return self._checked

    def _place(self, operation: int) -> model.Place:
        """There is no text, so an operation's index stands for its offset."""
        return model.Place(operation, operation, self._schedule.actions[operation].name)

    def _diagnostic(self, fault: Fault) -> Diagnostic:
        def place(operation: int, message: str) -> dict[str, Any]:
            file, line = self._origins[operation]
            return {
                "message": f"{message} ({file}:{line})",
                "line": line,
                "column": 1,
                "end_line": line,
                "end_column": 1,
                "instruction": operation,
                "time": self._schedule.starts[operation],
            }

        found = describe(self._timeline(), fault, with_picture=False)
        related = tuple(Related(**place(one.start, one.message)) for one in found.related)
        own = place(fault.operation, found.message)
        return Diagnostic(found.code, found.severity, related=related, help=found.help, **own)


def _qubit_name(qubit: str | int) -> str:
    if not isinstance(qubit, str):
        return f"q{_whole('a qubit that is not a str', qubit, 0)}"
    if not qubit.replace("_", "x").isalnum():
        raise ValueError(f"a qubit's name has only letters, digits and _, unlike {qubit!r}")
    return qubit


def _whole(what: str, value: int, least: int) -> int:
    try:
        number = operator.index(value)  # NumPy's integers are not `int`.
    except TypeError:
        raise TypeError(f"{what} must be an integer, not {type(value).__name__}") from None
    if not least <= number <= _LATEST:
        raise ValueError(f"{what} must be from {least} to {_LATEST:.0e}, not {number}")
    return number
