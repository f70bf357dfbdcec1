"""T-Call."""

from __future__ import annotations

from qls.ir.commands import Call
from qls.ir.sides import ANY_SIDES, at_call
from qls.syntax import nodes
from qls.types import problems
from qls.types.context import DIVERGED, Context
from qls.types.model import UNKNOWN, Binding, Qubit, Type, fits, qbit
from qls.types.rules.quantum import (
    forget,
    release,
    require_distinct,
    require_free,
    sides_at,
    t_rotate,
)
from qls.types.signature import Fate, Leftover, NoSignature, Signature

ROTATE = "rotate"


def t_call(context: Context, node: nodes.Call) -> Type:
    name = context.words[node.function]
    signature = context.signatures.get(name)
    if not isinstance(signature, Signature):
        return _call_without_signature(context, node, signature)
    if not _has_counts(context, node, len(signature.occupants), len(signature.fates)):
        return _give_up(context, node, signature)
    problem_count = len(context.problems)
    locations = []
    for slot in node.locations:
        locations.append(context.location(slot))
    require_distinct(context, "location", node.locations, locations)
    if len(context.problems) > problem_count:
        return _give_up(context, node, signature)
    if not _arguments_fit(context, node, signature, locations):
        return _unknown_effect(context, node, signature)
    for index in range(len(locations)):
        if signature.occupants[index] < 0:
            require_free(context, locations[index], node.locations[index], name)
    if signature.is_doubtful:
        return _unknown_effect(context, node, signature)
    sides = None
    if context.has_boundaries:
        sides = [sides_at(context, location) for location in locations]
    context.commands.append(Call(name, locations, sides, signature.effect, context.statement, node))
    for changed in signature.changed_locations:
        _apply(context, node, signature, changed, locations[changed])
    result = signature.result
    return result if result.location < 0 else qbit(locations[result.location])


def _arguments_fit(
    context: Context, node: nodes.Call, signature: Signature, locations: list[int]
) -> bool:
    """Whether every qubit is where the function expects it."""
    all_in_place = True
    for index in range(len(node.arguments)):
        slot = node.arguments[index]
        found = context.type_of(slot)
        expected: Type = signature.parameter_types[index]
        if expected.location >= 0:
            expected = qbit(locations[expected.location])
            all_in_place = all_in_place and found is expected
        if found is not expected and not fits(found, expected):
            role = f"the argument `{signature.parameter_names[index]}` of `{signature.name}`"
            context.wrong_type(slot, role, f"`{context.locations.describe(expected)}`", found)
    return all_in_place


def _apply(
    context: Context, node: nodes.Call, signature: Signature, index: int, location: int
) -> None:
    """Brings one location to its state after the call. An argument keeps the caller's name."""
    parameter = signature.occupants[index]
    leftover: Leftover | None = signature.leftovers[index]
    given: Qubit | None = context.get(location)
    sides = ANY_SIDES if leftover is None else leftover.sides
    sides = at_call(sides, ANY_SIDES if given is None else given.sides)
    if parameter >= 0:
        fate = signature.fates[parameter]
        if fate is Fate.KEPT:
            if given is not None and given.sides != sides:
                context.set(location, given.with_sides(sides))
            return
        if fate is Fate.UNKNOWN:
            forget(context, location, node)
            return
        name = context.words[node.arguments[parameter]]
        binding: Binding = context.get(name)
        context.set(name, binding.ended(f"{fate.value} by a call", context.statement, node))
    if leftover is None:
        context.set(location, None)
    elif signature.result is UNKNOWN:
        release(context, location, node)
    else:
        qubit = Qubit(leftover.name, False, context.statement, node, leftover.is_magic, sides)
        context.set(location, qubit)


def _call_without_signature(context: Context, node: nodes.Call, reason: NoSignature | None) -> Type:
    name = context.words[node.function]
    if reason is NoSignature.PENDING:
        context.set(DIVERGED, True)
        return UNKNOWN
    if reason is None and name != ROTATE:
        context.report(problems.UnknownFunction(context.site(node.function), name))
    elif reason is None and _has_counts(context, node, 1, 1):
        return t_rotate(context, node)
    return _give_up(context, node, None)


def _has_counts(context: Context, node: nodes.Call, locations: int, arguments: int) -> bool:
    if len(node.locations) != locations:
        noun, expected, found = "location", locations, len(node.locations)
    elif len(node.arguments) != arguments:
        noun, expected, found = "argument", arguments, len(node.arguments)
    else:
        return True
    name = context.words[node.function]
    context.report(problems.WrongCount(context.site(node), name, noun, expected, found))
    return False


def _give_up(context: Context, node: nodes.Call, signature: Signature | None) -> Type:
    for slot in node.arguments:
        context.type_of(slot)
    return _unknown_effect(context, node, signature)


def _unknown_effect(context: Context, node: nodes.Call, signature: Signature | None) -> Type:
    """Recovery from a call that cannot be applied."""
    if context.has_boundaries:
        for slot in node.arguments:
            binding: Binding | None = context.get(context.words[slot])
            location = -1 if binding is None or binding.ending else binding.type.location
            qubit: Qubit | None = context.get(location) if location >= 0 else None
            if qubit is not None:
                context.set(location, qubit.with_sides(ANY_SIDES))
    if signature is None or not _leaves_occupancy_alone(signature):
        context.report(problems.Doubt(context.site(node)))
    return UNKNOWN if signature is None or signature.result.location >= 0 else signature.result


def _leaves_occupancy_alone(signature: Signature) -> bool:
    pairs = zip(signature.occupants, signature.leftovers, strict=True)
    return (
        not signature.is_doubtful
        and all(fate is Fate.KEPT for fate in signature.fates)
        and all((parameter < 0) == (leftover is None) for parameter, leftover in pairs)
    )
