"""Who is where on the chip at one moment."""

from __future__ import annotations

from qls.analysis.document import Analysis
from qls.base.effort import Checkpoint
from qls.connectivity.checker import sharing_of
from qls.connectivity.sharing.demands import Sharing
from qls.ir.bodies import name_of
from qls.ir.commands import Call, Par
from qls.ir.sides import ANY_SIDES, at_call, is_relative
from qls.reporting.words import code
from qls.syntax import nodes
from qls.types.incremental.inspection import Environment, Facts, facts_of
from qls.types.model import Qubit
from qls.view.moments import Moment
from qls.view.points import ProgramPoint


class ChipState:
    """Each function is typed once, on its own locations. So the state inside a call is the
    caller's, with the callee's state laid over the locations that it was given.

    A merge, a call, a block and a `free` are shown as they begin, and other operations as they end.
    Raises `HiddenState` if the moment has no place on the chip.
    """

    def __init__(self, analysis: Analysis, moment: Moment) -> None:
        # An argument keeps the caller's name, as it does in messages.
        self.qubits: dict[int, Qubit] = {}
        # What the innermost function calls its arguments.
        self.aliases: dict[int, str] = {}
        self.facts: Facts | None = None
        self._analysis = analysis
        self._places: list[int] | None = None
        self._given: list[Qubit | None] = []
        if moment.function is not None and not moment.calls:
            name = code(name_of(moment.function.definition.name))
            raise HiddenState(f"no well-typed call reaches {name}, so it has no place on the chip")
        for call in moment.calls:
            self._enter(call)
        if (point := moment.point) is not None:
            self.facts = facts = self._facts_at(point)
            has_ended = point.is_operation and isinstance(point.node, (nodes.Init, nodes.Gate))
            self._lay_over(facts.after if has_ended or point.is_after else facts.before)

    def real(self, locations: list[int]) -> list[int]:
        """The innermost function's locations, as the chip numbers them."""
        places = self._places
        return locations if places is None else [places[one] for one in locations]

    def real_sides(self, location: int, sides: int) -> int:
        """Sides or an axis at one of the innermost function's locations, as they lie now."""
        given = self._given[location] if is_relative(sides) else None
        return at_call(sides, ANY_SIDES if given is None else given.sides)

    def sharing(self, par: Par, checkpoint: Checkpoint) -> Sharing:
        """The routes of the block that begins here."""
        chip, program = self._analysis.architecture, self._analysis.program
        assert chip is not None
        sides = [ANY_SIDES if one is None else one.sides for one in self._given]
        given = sides if program.has_boundaries and self._places is not None else None
        return sharing_of(
            par, self.qubits, chip, program.functions, self._places, given, checkpoint
        )

    def _enter(self, point: ProgramPoint) -> None:
        facts = self._facts_at(point)
        call = next((one for one in facts.commands if isinstance(one, Call)), None)
        if call is None:
            raise HiddenState("an error hides what this call does")
        self._lay_over(facts.before)
        self._places = self.real(call.locations)
        self._given = [self.qubits.get(place) for place in self._places]

    def _lay_over(self, environment: Environment) -> None:
        self.aliases = {}
        if self._places is None:
            self.qubits = environment.qubits()
            return
        for location, place in enumerate(self._places):
            qubit, given = environment.qubit(location), self._given[location]
            if qubit is None:
                self.qubits.pop(place, None)
            elif given is not None and _is_argument(qubit):
                self.qubits[place] = given.with_sides(self.real_sides(location, qubit.sides))
                if qubit.name != given.name:
                    self.aliases[place] = qubit.name
            else:
                self.qubits[place] = qubit

    def _facts_at(self, point: ProgramPoint) -> Facts:
        facts = facts_of(self._analysis.program, point.statement, point.node)
        if facts is None:
            raise HiddenState("an error hides the state here")
        return facts


def _is_argument(qubit: Qubit) -> bool:
    """Whether it is the qubit that the caller passed, and not one made in its place."""
    node = qubit.statement.shape.node
    parameters = node.parameters if isinstance(node, nodes.Function) else ()
    return is_relative(qubit.sides) or any(qubit.part == one.name for one in parameters)


class HiddenState(Exception):
    """There is nothing to draw, and the message says why."""
