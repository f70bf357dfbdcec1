"""T-FunDecl: a function's body gives its signature and its commands."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from qls.ir.commands import Command
from qls.ir.sides import ANY_SIDES, AS_GIVEN
from qls.syntax import nodes
from qls.syntax.tree import Statement
from qls.types import problems
from qls.types.context import DIVERGED, Context, Signatures
from qls.types.locations import Locations
from qls.types.model import BOOL, UNIT, UNKNOWN, Binding, Qubit, Type, qbit
from qls.types.rules.expressions import type_expression
from qls.types.signature import Fate, Leftover, NoSignature, Signature


@dataclass(frozen=True)
class TypedFunction:
    definition: Definition
    signature: Signature | NoSignature
    commands: list[Command]
    problems: list[problems.Problem]
    # The signatures of its callees that it was typed against.
    assumptions: list[Signature | NoSignature | None]
    typed_statements: int


class Definition:
    """A function as it is written."""

    def __init__(self, statement: Statement, node: nodes.Function, locations: Locations) -> None:
        self.statement = statement
        self.node = node
        self.name = statement.words[node.name]
        self.locations = locations
        callees = {statement.words[slot] for slot in statement.shape.callees}
        self.callees = sorted(callees.union(*(block.callees for block in statement.blocks)))

    def assumptions(self, signatures: Signatures) -> list[Signature | NoSignature | None]:
        return [signatures.get(name) for name in self.callees]

    def infer(
        self, signatures: Signatures, progress: Callable[[Statement], None] | None
    ) -> TypedFunction:
        context = Context(self.locations, signatures, self.statement)
        context.progress = progress
        parameter_types = self.enter(context)
        has_sound_header = not context.problems
        result = type_expression(context, self.node.body)
        signature: Signature | NoSignature = NoSignature.BROKEN
        if context.get(DIVERGED):
            signature = NoSignature.PENDING
        elif has_sound_header:
            signature = self._signature(context, parameter_types, result)
        assumptions = self.assumptions(signatures)
        return TypedFunction(
            self,
            signature,
            context.commands,
            [one for one in context.problems if not isinstance(one, problems.Guess)],
            assumptions,
            context.typed_statements,
        )

    def enter(self, context: Context) -> list[Type]:
        """Fills an empty environment with the parameters, and gives their types."""
        _require_distinct(context, "location parameter", self.node.locations)
        parameters = self.node.parameters
        _require_distinct(context, "parameter", tuple(parameter.name for parameter in parameters))
        return [self._declare(context, parameter) for parameter in parameters]

    def _declare(self, context: Context, parameter: nodes.Parameter) -> Type:
        statement, name = self.statement, context.words[parameter.name]
        declared = _declared_type(context, parameter)
        if declared.location >= 0:
            earlier: Qubit | None = context.get(declared.location)
            if earlier is None:
                sides = AS_GIVEN if context.has_boundaries else ANY_SIDES
                qubit = Qubit(name, True, statement, parameter.name, False, sides)
                context.set(declared.location, qubit)
            else:
                where = self.locations.name(declared.location)
                sites = context.site(parameter), context.site(earlier.part)
                context.report(problems.Duplicate(sites[0], "location", where, sites[1]))
                declared = UNKNOWN
        context.set(name, Binding(declared, statement, parameter.name, context.depth, None))
        return declared

    def _signature(self, context: Context, types: list[Type], result: Type) -> Signature:
        words, node = self.statement.words, self.node
        names = tuple(words[parameter.name] for parameter in node.parameters)
        occupants = [-1] * len(node.locations)
        for index, declared in enumerate(types):
            if declared.location >= 0:
                occupants[declared.location] = index
        return Signature(
            self.name,
            tuple(words[slot] for slot in node.locations),
            names,
            tuple(types),
            result,
            tuple(_fate(context.get(name)) for name in names),
            tuple(occupants),
            tuple(_leftover(context, location, result) for location in range(len(occupants))),
            context.has_doubt_since(0),
        )


def _declared_type(context: Context, parameter: nodes.Parameter) -> Type:
    if parameter.location is None:
        declared = BOOL if context.words[parameter.base] == "bool" else UNIT
        for _ in range(parameter.ref_count):
            declared = declared.reference()
        return declared
    location = context.location(parameter.location)
    if parameter.ref_count:
        context.report(problems.QubitInRef(context.site(parameter)))
    return UNKNOWN if location < 0 or parameter.ref_count else qbit(location)


def _leftover(context: Context, location: int, result: Type) -> Leftover | None:
    qubit: Qubit | None = context.get(location)
    if qubit is None:
        return None
    if not context.has_boundaries:  # No sides exist, so a call changes none.
        return Leftover(qubit.name, qubit.is_magic, AS_GIVEN)
    is_usable = qubit.is_owned or location == result.location
    return Leftover(qubit.name, qubit.is_magic, qubit.sides if is_usable else ANY_SIDES)


def _fate(binding: Binding) -> Fate:
    if binding.ending is None:
        return Fate.UNKNOWN if binding.type is UNKNOWN else Fate.KEPT
    return Fate.MOVED if binding.ending[0].startswith("moved") else Fate.FREED


def _require_distinct(context: Context, noun: str, slots: tuple[nodes.Slot, ...]) -> None:
    first_slots: dict[str, nodes.Slot] = {}
    for slot in slots:
        name = context.words[slot]
        first = first_slots.setdefault(name, slot)
        if first != slot:
            context.report(problems.Duplicate(context.site(slot), noun, name, context.site(first)))
