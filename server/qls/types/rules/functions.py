"""T-FunDecl: a function's body gives its signature and its commands."""

from __future__ import annotations

from dataclasses import dataclass

from qls.ir.commands import Command
from qls.ir.sides import ANY_SIDES, AS_GIVEN
from qls.syntax import nodes
from qls.syntax.tree import Statement
from qls.types import problems
from qls.types.context import Context, Flag, Work
from qls.types.locations import Locations
from qls.types.model import UNKNOWN, Binding, Qubit, Site, Type
from qls.types.rules.annotations import check_annotation, declared_type
from qls.types.rules.expressions import type_expression
from qls.types.rules.quantum import require_distinct
from qls.types.signature import NO_PARAMETER, Leftover, NoSignature, Signature, Signatures


class Definition:
    """A function as it is written."""

    def __init__(self, statement: Statement, node: nodes.Function, has_boundaries: bool) -> None:
        self.statement = statement
        self.node = node
        self.name = statement.words[node.name]
        self.name_site = Site(statement, node.name)
        self.location_names = tuple(statement.words[slot] for slot in node.locations)
        self.locations = Locations(None, self.location_names, has_boundaries)
        callees = {statement.words[slot] for slot in statement.shape.callees}
        self.callees = sorted(callees.union(*(block.callees for block in statement.blocks)))


@dataclass(frozen=True)
class TypedFunction:
    definition: Definition
    signature: Signature | NoSignature
    commands: list[Command]
    problems: list[problems.Problem]
    # The signatures of its callees that it was typed against.
    assumptions: Signatures


def t_function(definition: Definition, assumptions: Signatures, work: Work) -> TypedFunction:
    """T-FunDecl. The locations k' are those of the k that no parameter occupies.

    k'..., p : τ... ⊢ e : τ' ⇒ Γf | C
    ────────────────────────────────────────────────────────────────────
    [k...] f(p : τ...) { e } gives Θ(f) = [k...](p : τ...) → τ' ⇒ Γf | C
    """
    context = Context(definition.locations, assumptions, definition.statement, work)
    parameter_types = declare_parameters(context, definition)
    has_sound_header = not context.problems
    result = type_expression(context, definition.node.body)
    if (annotation := definition.node.result) is not None:
        result = check_annotation(context, annotation, f"the result of `{definition.name}`", result)
    signature: Signature | NoSignature = NoSignature.BROKEN
    if context.get(Flag.DIVERGED):
        signature = NoSignature.PENDING
    elif has_sound_header:
        signature = _signature(context, definition, parameter_types, result)
    found = problems.without({problems.Tentative}, context.problems)
    return TypedFunction(definition, signature, context.commands, found, assumptions)


def declare_parameters(context: Context, definition: Definition) -> list[Type]:
    node = definition.node
    require_distinct(context, "location parameter", node.locations, [*definition.location_names])
    slots = tuple(parameter.name for parameter in node.parameters)
    require_distinct(context, "parameter", slots, [context.words[slot] for slot in slots])
    return [_declare(context, parameter) for parameter in node.parameters]


def _declare(context: Context, parameter: nodes.Parameter) -> Type:
    statement, name = context.statement, context.words[parameter.name]
    declared = declared_type(context, parameter)
    if (earlier := context.qubit(declared.location)) is not None:
        site, where = context.site(parameter), context.locations.name(declared.location)
        context.report(problems.Duplicate(site, "location", where, context.site(earlier.part)))
        declared = UNKNOWN
    elif declared.is_qubit:
        sides = AS_GIVEN if context.has_boundaries else ANY_SIDES
        context.set(declared.location, Qubit(name, True, statement, parameter.name, False, sides))
    context.set(name, Binding(declared, statement, parameter.name, context.depth, None))
    return declared


def _signature(
    context: Context, definition: Definition, types: list[Type], result: Type
) -> Signature:
    names = tuple(context.words[parameter.name] for parameter in definition.node.parameters)
    occupants = {declared.location: index for index, declared in enumerate(types)}
    locations = range(len(definition.location_names))
    return Signature(
        definition.name,
        definition.location_names,
        names,
        tuple(types),
        result,
        tuple(context.get(name).fate() for name in names),
        tuple(occupants.get(location, NO_PARAMETER) for location in locations),
        tuple(_leftover(context, location, result) for location in locations),
        context.has_unknown_effect_since(0),
    )


def _leftover(context: Context, location: int, result: Type) -> Leftover | None:
    qubit = context.qubit(location)
    if qubit is None:
        return None
    if not context.has_boundaries:  # No sides exist, so a call changes none.
        return Leftover(qubit.name, qubit.is_magic, AS_GIVEN)
    is_usable = qubit.is_owned or location == result.location
    return Leftover(qubit.name, qubit.is_magic, qubit.sides if is_usable else ANY_SIDES)
