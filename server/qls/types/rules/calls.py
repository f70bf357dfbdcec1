"""T-Call, and the recovery from a call that it does not fit."""

from __future__ import annotations

from qls.ir.commands import Call
from qls.ir.sides import ANY_SIDES, at_call
from qls.syntax import nodes
from qls.types import problems
from qls.types.context import Context, Flag
from qls.types.model import NOWHERE, UNIT, UNKNOWN, Binding, Ending, Fate, Qubit, Type, qbit
from qls.types.rules.quantum import (
    forget,
    release,
    require_distinct,
    require_free,
    sides_at,
    t_rotate,
)
from qls.types.signature import NoSignature, Signature

ROTATE = "rotate"
Y_GATE = "Y"
# These are written as calls, so a function of the same name hides them.
BUILT_IN_CALLS = (ROTATE, Y_GATE)


def t_call(context: Context, node: nodes.Call) -> Type:
    """T-Call. The paper omits the renaming [x/p], which gives arguments the caller's names.

    Θ(f) = [k...](p : τ...) → τ' ⇒ Γf | C     the l are distinct     s = [l/k]
    each x : s(τ) ∈ Γ     each l that no x occupies is free in Γ
    ──────────────────────────────────────────────────────────────────────────
    Γ ⊢ f[l...](x...) : s(τ') ⇒ Γ, with the l as in s(Γf)[x/p] | s(C)
    """
    signature = context.signatures.get(context.words[node.function])
    locations = _check_premises(context, node, signature)
    if locations is None or not isinstance(signature, Signature):
        return _type_other_call(context, node, signature)
    sides = [sides_at(context, one) for one in locations] if context.has_boundaries else None
    call = Call(signature.key, locations, sides, signature.effect, context.statement, node)
    context.commands.append(call)
    for index in signature.changed_locations:
        _apply(context, node, signature, index, locations[index])
    return _substituted(signature.result, locations)


def _check_premises(
    context: Context, node: nodes.Call, signature: Signature | NoSignature | None
) -> list[int] | None:
    """The call's locations, or None if its effect cannot be applied."""
    if not isinstance(signature, Signature):
        return None
    problem_count = len(context.problems)
    locations = []
    if _has_counts(context, node, len(signature.occupants), len(signature.fates)):
        for slot in node.locations:
            locations.append(context.owned_location(slot))
        require_distinct(context, "location", node.locations, locations)
    if len(context.problems) > problem_count:
        _look_up_arguments(context, node)
        return None
    all_in_place = True
    for index, slot in enumerate(node.arguments):
        found, declared = context.type_of(slot), signature.parameter_types[index]
        wanted = locations[declared.location] if declared.is_qubit else NOWHERE
        if found.location != wanted or not (found.is_qubit or found is declared):
            expected = _substituted(declared, locations)
            role = f"the argument `{signature.parameter_names[index]}` of `{signature.name}`"
            context.require(slot, role, expected, found)
            all_in_place = all_in_place and not expected.is_qubit
    if not all_in_place:
        return None
    for index in signature.spare_locations:
        require_free(context, locations[index], node.locations[index], signature.name)
    return None if signature.has_unknown_effect else locations


def _substituted(type: Type, locations: list[int]) -> Type:
    return qbit(locations[type.location]) if type.is_qubit else type


def _apply(
    context: Context, node: nodes.Call, signature: Signature, index: int, location: int
) -> None:
    """Brings one location to its state after the call. An argument keeps the caller's name."""
    fate, leftover = signature.fate_at(index), signature.leftovers[index]
    sides = ANY_SIDES if leftover is None else at_call(leftover.sides, sides_at(context, location))
    if fate is Fate.KEPT:
        given = context.qubit(location)
        if given is not None and given.sides != sides:
            context.set(location, given.with_sides(sides))
        return
    if fate is Fate.UNKNOWN:
        forget(context, location, node)
        return
    if fate is not None:
        name = context.words[node.arguments[signature.occupants[index]]]
        binding: Binding = context.get(name)
        context.set(name, binding.ended(Ending(fate, context.statement, node, is_by_call=True)))
    if leftover is None:
        context.set(location, None)
    elif signature.result is UNKNOWN:
        release(context, location, node)
    else:
        qubit = Qubit(leftover.name, False, context.statement, node, leftover.is_magic, sides)
        context.set(location, qubit)


def _type_other_call(
    context: Context, node: nodes.Call, signature: Signature | NoSignature | None
) -> Type:
    """Types `rotate`, `Y`, a call whose signature is not known yet, or a faulty call."""
    name = context.words[node.function]
    if signature is NoSignature.PENDING:
        context.set(Flag.DIVERGED, True)
        return UNKNOWN
    if signature is None and name not in BUILT_IN_CALLS:
        context.report(problems.UnknownFunction(context.site(node.function), name))
    elif signature is None and name == ROTATE and _has_counts(context, node, 1, 1):
        return t_rotate(context, node)
    elif signature is None and name == Y_GATE and _has_counts(context, node, 0, 1):
        context.location_of_qubit(node.arguments[0], "the target of a gate")
        return UNIT
    if not isinstance(signature, Signature):
        _look_up_arguments(context, node)
        signature = None
    for slot in node.arguments if context.has_boundaries else ():
        binding = context.binding(context.words[slot])
        if binding and binding.has_qubit() and (qubit := context.qubit(binding.type.location)):
            context.set(binding.type.location, qubit.with_sides(ANY_SIDES))
    if signature is None or signature.has_unknown_effect or signature.effect:
        context.report(problems.UnknownEffect(context.site(node)))
    return UNKNOWN if signature is None or signature.result.is_qubit else signature.result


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


def _look_up_arguments(context: Context, node: nodes.Call) -> None:
    for slot in node.arguments:
        context.type_of(slot)
