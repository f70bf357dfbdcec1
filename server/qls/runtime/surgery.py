"""The rules for qubits: E-Init, E-Free, E-Gate, E-Meas and `rotate`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import product
from typing import Protocol

from qls.reporting.picture import text_picture
from qls.reporting.words import code, counted, listed
from qls.runtime.frame import Frame
from qls.runtime.halts import Halt
from qls.runtime.patches import Patch, Patches
from qls.runtime.program import Program, Site
from qls.runtime.values import Handle
from qls.syntax import nodes
from qls.syntax.nodes import Node, Slot
from qls.syntax.tree import Statement

Trace = Callable[[Site, str], None]


class Surgery:
    """Each rule checks its premises on the chip, and then acts on the quantum state."""

    def __init__(self, program: Program, state: State, trace: Trace | None) -> None:
        self.patches = Patches(program.architecture, program.has_boundaries)
        self._name = program.architecture.name
        self._state = state
        self._trace = trace

    def init(self, frame: Frame, statement: Statement, node: nodes.Init) -> Handle:
        location = self._vacancy(frame, statement, node.location)
        site = Site(statement, node)
        self.patches.at[location] = Patch("_", site)
        self._state.allocate(location, node.is_magic)
        is_plus = node.basis is not None and statement.words[node.basis] == "X"
        if is_plus:
            self._state.apply("H", location)
        if self._trace:
            keyword = "minit" if node.is_magic else "init[X]" if is_plus else "init"
            self._trace(site, f"{keyword}({self._name(location)})")
        return Handle(location)

    def free(self, frame: Frame, statement: Statement, node: nodes.Free) -> None:
        handle, site = frame.qubit(statement, node.qubit), Site(statement, node)
        handle.ending = "freed", site
        del self.patches.at[handle.location]
        self._state.discard(handle.location)
        if self._trace:
            self._trace(site, f"free({self._name(handle.location)})")

    def gate(self, frame: Frame, statement: Statement, node: nodes.Gate) -> None:
        location, gate = frame.qubit(statement, node.qubit).location, statement.words[node.gate]
        self.patches.at[location].is_turned ^= gate == "H"
        self._state.apply(gate, location)
        if self._trace:
            self._trace(Site(statement, node), f"{gate}({self._name(location)})")

    def y_gate(self, frame: Frame, statement: Statement, node: nodes.Call) -> None:
        location = frame.qubit(statement, node.arguments[0]).location
        self._apply("ZX", [location])  # Y, but for a global phase.
        if self._trace:
            self._trace(Site(statement, node), f"Y({self._name(location)})")

    def measure(self, frame: Frame, statement: Statement, node: nodes.Measure) -> bool:
        qubits = [frame.qubit(statement, slot).location for slot in node.qubits]
        bases = [statement.words[slot] for slot in node.bases]
        require_count("measure", "qubit", len(bases), len(qubits), statement, node)
        if len(set(qubits)) < len(qubits):
            raise Halt("duplicate", "one qubit is measured twice at once", Site(statement, node))
        via = None if node.via is None else [frame.location(statement, slot) for slot in node.via]
        route = self.patches.route(qubits, bases, via)
        if route is None:
            raise self._no_route(statement, node, qubits, via)
        outcome = self._measure(bases, qubits)
        if self._trace:
            text = f"measure[{','.join(bases)}]({self._names(qubits)})"
            text += f" via [{self._names(route)}]" if len(qubits) > 1 or route else ""
            self._trace(Site(statement, node), f"{text} = {str(outcome).lower()}")
        return outcome

    def rotate(self, frame: Frame, statement: Statement, node: nodes.Call) -> None:
        location = frame.qubit(statement, node.arguments[0]).location
        borrowed, site = self._vacancy(frame, statement, node.locations[0]), Site(statement, node)
        is_neighbour = borrowed in self.patches.architecture.neighbours(location)
        if not (is_neighbour and self.patches.is_open(borrowed)):
            reason = (
                "carries no route" if is_neighbour else f"is not next to {self._name(location)}"
            )
            message = f"`rotate` cannot borrow {self._name(borrowed)}, which {reason}"
            raise Halt("bad-route", message, site, picture=self._picture([location], [borrowed]))
        self.patches.at[location].is_turned ^= True
        if self._trace:
            self._trace(site, f"rotate[{self._name(borrowed)}]({self._name(location)})")

    def _measure(self, bases: list[str], qubits: list[int]) -> bool:
        """Y is S X S†, and S† is Z S."""
        if "Y" not in bases:
            return self._state.measure(bases, qubits)
        in_y = [qubit for qubit, basis in zip(qubits, bases, strict=True) if basis == "Y"]
        self._apply("SZ", in_y)
        outcome = self._state.measure([basis.replace("Y", "X") for basis in bases], qubits)
        self._apply("S", in_y)
        return outcome

    def _apply(self, gates: str, qubits: list[int]) -> None:
        for qubit, gate in product(qubits, gates):
            self._state.apply(gate, qubit)

    def _vacancy(self, frame: Frame, statement: Statement, slot: Slot) -> int:
        location = frame.location(statement, slot)
        patch = self.patches.at.get(location)
        if patch is not None:
            message = f"{self._name(location)} is occupied by {code(patch.name)}"
            cause = patch.origin, "allocated here"
            raise Halt("location-occupied", message, Site(statement, slot), cause)
        return location

    def _no_route(
        self, statement: Statement, node: nodes.Measure, qubits: list[int], via: list[int] | None
    ) -> Halt:
        ends = []
        for slot, basis, location in zip(node.qubits, node.bases, qubits, strict=True):
            word = statement.words[basis]
            side = "the X and Z sides of " if word == "Y" else f"the {word} side of "
            side *= self.patches.has_boundaries
            ends.append(f"{side}{code(statement.words[slot])} at {self._name(location)}")
        site, picture = Site(statement, node), self._picture(qubits, via or [])
        if via is None:
            message = f"no free route between {listed(ends)}"
            return Halt("unreachable-merge", message, site, picture=picture)
        message = f"this `via` is not a free, connected route that touches {listed(ends)}"
        return Halt("bad-route", message, site, picture=picture)

    def _picture(self, qubits: list[int], route: list[int]) -> str:
        def occupant(location: int) -> str | None:
            patch = self.patches.at.get(location)
            return None if patch is None else patch.name

        return text_picture(self.patches.architecture, occupant, qubits, route=route)

    def _names(self, locations: list[int]) -> str:
        return ", ".join(map(self._name, locations))


class State(Protocol):
    """The quantum state. A qubit is known by its location."""

    def allocate(self, qubit: int, is_magic: bool) -> None: ...

    def discard(self, qubit: int) -> None: ...

    def apply(self, gate: str, qubit: int) -> None: ...

    def measure(self, bases: Sequence[str], qubits: Sequence[int]) -> bool: ...


def require_count(
    name: str, noun: str, expected: int, found: int, statement: Statement, part: Node | Slot
) -> None:
    if found != expected:
        message = f"{code(name)} takes {counted(expected, noun)} here, but is given {found:,}"
        raise Halt("arity", message, Site(statement, part))
