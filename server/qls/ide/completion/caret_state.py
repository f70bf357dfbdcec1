"""What is alive and what is free at the caret."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from functools import cached_property

from qls.analysis.document import Analysis
from qls.arch.graph import Architecture, Lattice
from qls.ide.completion.caret import Caret, Prefix
from qls.ide.names import function_around, is_spelt_as_name, names_in
from qls.ide.navigation.references import visible_variables
from qls.ide.roles import Role
from qls.syntax import nodes
from qls.syntax.nodes import Node
from qls.syntax.positions import Placed
from qls.types.incremental.inspection import Environment, Facts, facts_of
from qls.types.locations import Locations
from qls.types.model import UNKNOWN, Binding, Type


class CaretState:
    """Locations go by name here. Nothing is typed until it is asked for."""

    def __init__(self, analysis: Analysis, caret: Caret) -> None:
        self._analysis = analysis
        self._caret = caret
        self._around = caret.current or (caret.owners[-1] if caret.owners else None)
        self._function = self._around and function_around(self._around.placed.statement)
        self._graph = None if self._function else analysis.architecture

    def variables(self, only_qubits: bool = False) -> Iterator[tuple[str, Type]]:
        """The usable variables, newest first. One whose type an error hides may be a qubit."""
        if self._typed is not None:
            for name, binding in reversed(self._typed[0].entries.items()):
                if isinstance(binding, Binding) and binding.ending is None:
                    type = binding.type
                    if not only_qubits or type.location >= 0 or type is UNKNOWN:
                        yield str(name), type
        elif self._around is not None:  # Nothing is typed here, as in a function with a bad header.
            at = self._caret.last or self._around
            visible = visible_variables(at.placed.statement, at.length - 1)
            names = [statement.words[slot] for statement, slot in visible]
            if at is not self._around:
                names[:0] = (name.text for name in names_in(at.placed, Role.LET))
            yield from dict.fromkeys(names, UNKNOWN).items()

    def describe(self, type: Type) -> str:
        return "" if self._typed is None or type is UNKNOWN else self._typed[1].describe(type)

    def location_of(self, variable: str) -> str | None:
        """Where the variable's qubit is, or None unless it names a live one."""
        binding = self._typed and self._typed[0].binding(variable)
        if not self._typed or not binding or binding.ending or binding.type.location < 0:
            return None
        return self._typed[1].name(binding.type.location)

    @cached_property
    def holders(self) -> dict[str, str]:
        """The name of the qubit at each occupied location."""
        if self._typed is None:
            return {}
        environment, locations = self._typed
        return {locations.name(at): qubit.name for at, qubit in environment.qubits().items()}

    def free_locations(self, typed: str = "", near: Iterable[str] = ()) -> Iterator[str]:
        """The free locations that fit `typed`. If it is empty, those by `near` come first."""
        names: Iterable[str] = ()
        if self._function is not None:
            header = Placed(self._caret.text, self._function)
            names = dict.fromkeys(one.text for one in names_in(header, Role.LOCATION_PARAMETER))
        elif isinstance(self._graph, Lattice) and typed.lstrip("lL"):
            names = _numbered(self._graph, typed.lstrip("lL"))
        elif self._graph is not None:
            names = map(self._graph.name, _by_distance(self._graph, near))
        free = (name for name in names if matches(typed, name) and name not in self.holders)
        return filter(is_spelt_as_name, free)  # A graph may have names that a program cannot write.

    def neighbours(self, location: str) -> set[str] | None:
        """The locations next to this one, or None where there is no graph to ask."""
        if self._graph is None:
            return None
        return set(map(self._graph.name, self._graph.neighbours(self._graph.index(location))))

    @cached_property
    def _typed(self) -> tuple[Environment, Locations] | None:
        program, last = self._analysis.program, self._caret.last
        facts: Facts | None
        if self._caret.current is None and last and not last.placed.statement.shape.is_declaration:
            statement = last.placed.statement
            facts, is_after = facts_of(program, statement, statement.shape.node), True
        elif self._around is not None:
            node, is_after = _nearest_node(self._around)
            facts = facts_of(program, self._around.placed.statement, node)
        else:
            return Environment({}), program.locations
        if facts is None:
            return None
        return facts.after if is_after else facts.before, facts.locations


def matches(typed: str, name: str) -> bool:
    return typed.casefold() in name.casefold()


def _nearest_node(prefix: Prefix) -> tuple[Node, bool]:
    """The node whose environment holds at the caret, and whether that is the one after it."""
    node, in_hole = prefix.placed.statement.shape.node, prefix.kinds[-1] == "HOLE"
    while started := [child for child in node.children() if child.first < prefix.length]:
        if isinstance(node, nodes.Par):
            break  # Its body is not typed as an expression.
        if started[-1].last < prefix.length - in_hole:
            return (started[-1], True) if isinstance(node, nodes.Seq) else (node, False)
        node = started[-1]
    return node, False


def _by_distance(graph: Architecture, sources: Iterable[str]) -> Iterator[int]:
    """Every location, outwards from the sources and then in the graph's order."""
    queue = deque(number for number in map(graph.index, sources) if number >= 0)
    seen = set(queue)
    while queue:
        yield queue[0]
        for neighbour in graph.neighbours(queue.popleft()):
            if neighbour not in seen:
                seen.add(neighbour)
                queue.append(neighbour)
    yield from (at for at in range(graph.size) if at not in seen and graph.exists(at))


def _numbered(graph: Lattice, digits: str) -> Iterator[str]:
    """The locations whose numbers start with these digits, without visiting a million others."""
    first, count = graph.index(f"l{digits}"), 1
    if first < 0 and digits.isascii() and digits.isdigit() and len(digits) < 9:
        first = int(digits)  # a dead cell
    while 0 <= first < graph.size:
        yield from map(graph.name, filter(graph.exists, range(first, first + count)))
        first, count = 10 * first or -1, 10 * count
