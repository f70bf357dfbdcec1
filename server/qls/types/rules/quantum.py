"""The rules for qubits. As in the paper, `Γ, l` has the location l free."""

from __future__ import annotations

from typing import Any

from qls.ir.commands import Alloc, Borrow, Free, Merge, Phase, Turn
from qls.ir.sides import ANY_SIDES, UPRIGHT, Axis, Sides, axis_of, swapped
from qls.syntax import nodes
from qls.syntax.nodes import Node, Slot
from qls.types import problems
from qls.types.context import Context
from qls.types.model import BOOL, NOWHERE, UNIT, UNKNOWN, Ending, Fate, Qubit, Site, Type, qbit

UNNAMED = "_"  # What messages and pictures call a qubit that no `let` has named.


def t_init(context: Context, node: nodes.Init) -> Type:
    """T-Init and T-MInit: Γ, l ⊢ init(l) : qbit(l) ⇒ Γ | alloc(l)."""
    location = context.owned_location(node.location)
    if location == NOWHERE:
        return UNKNOWN
    require_free(context, location, node.location, None)
    statement, binder = context.statement, node.binder
    name, part = (UNNAMED, node) if binder is None else (context.words[binder], binder)
    sides = UPRIGHT if context.has_boundaries else ANY_SIDES
    context.set(location, Qubit(name, False, statement, part, node.is_magic, sides))
    context.commands.append(Alloc(location, name, node.is_magic, statement, part))
    return qbit(location)


def t_free(context: Context, node: nodes.Free) -> Type:
    """T-Free: Γ, x : qbit(l) ⊢ free x : unit ⇒ Γ, l | free(l)."""
    location = context.location_of_qubit(node.qubit, "the target of `free`")
    name = context.words[node.qubit]
    binding = context.binding(name)
    if location != NOWHERE and binding is not None:
        context.set(name, binding.ended(Ending(Fate.FREED, context.statement, node)))
        release(context, location, node)
    elif binding is None or binding.type is not UNKNOWN:
        context.report(problems.UnknownEffect(context.site(node)))
    return UNIT


def t_gate(context: Context, node: nodes.Gate) -> Type:
    """T-Gate: if x : qbit(l) ∈ Γ, then Γ ⊢ U(x) : unit ⇒ Γ | ε.

    `H` also swaps the sides, and `S` is noted for the time that it takes.
    """
    location = context.location_of_qubit(node.qubit, "the target of a gate")
    gate = context.words[node.gate]
    if context.has_boundaries and gate == "H":
        _turn(context, location, node)
    elif gate == "S" and location != NOWHERE:
        context.commands.append(Phase(location, context.statement, node))
    return UNIT


def t_measure(context: Context, node: nodes.Measure) -> Type:
    """T-Meas1 and T-Meas2: if the x are distinct, and each x : qbit(l) ∈ Γ has a basis, then
    Γ ⊢ measure[B...](x...) : bool ⇒ Γ | l1 ~ l2 ~ ..., which is ε for one qubit."""
    problem_count, slots, bases = len(context.problems), node.qubits, node.bases
    locations = []
    for slot in slots:
        locations.append(context.location_of_qubit(slot, "the target of a measurement"))
    if len(bases) != len(slots):
        context.report(problems.WrongBasisCount(context.site(node), len(bases), len(slots)))
    require_distinct(context, "qubit", slots, locations)
    via = None if node.via is None else [context.location(slot) for slot in node.via]
    is_sound = len(context.problems) == problem_count and NOWHERE not in locations
    if is_sound and (len(slots) > 1 or via):
        axes = None
        if context.has_boundaries:
            locations, axes = _ends(context, locations, bases)
        context.commands.append(Merge(locations, axes, via, context.statement, node))
    return BOOL


def _ends(
    context: Context, qubits: list[int], bases: tuple[Slot, ...]
) -> tuple[list[int], list[Axis]]:
    """Where a merge must touch. A qubit measured in Y is listed twice: for X, and then for Z."""
    locations, axes = [], []
    for index, location in enumerate(qubits):
        sides, basis = sides_at(context, location), context.words[bases[index]]
        if basis == "Y":
            locations.append(location)
            axes.append(axis_of(sides, "X"))
        locations.append(location)
        axes.append(axis_of(sides, basis))
    return locations, axes


def t_rotate(context: Context, node: nodes.Call) -> Type:
    """If x : qbit(k) ∈ Γ, then Γ, l ⊢ rotate[l](x) : unit ⇒ Γ, l with x's sides swapped."""
    borrowed = context.owned_location(node.locations[0])
    location = context.location_of_qubit(node.arguments[0], "the target of `rotate`")
    if (holder := context.qubit(borrowed)) is not None:
        _report_occupied(context, holder, node.locations[0], "rotate")
    elif NOWHERE not in (borrowed, location):
        context.commands.append(Borrow([location], None, [borrowed], context.statement, node))
    if context.has_boundaries:
        _turn(context, location, node)
    return UNIT


def require_free(context: Context, location: int, slot: Slot, needed_by: str | None) -> None:
    """After an error the location counts as free, as though the missing `free` were there."""
    holder = context.qubit(location)
    if holder is not None:
        _report_occupied(context, holder, slot, needed_by)
        forget(context, location, context.statement.shape.node)


def require_distinct(
    context: Context, noun: str, slots: tuple[Slot, ...], meanings: list[Any]
) -> None:
    count = len(meanings)
    if count < 2 or (meanings[0] != meanings[1] if count == 2 else len(set(meanings)) == count):
        return
    first_slots: dict[object, Slot] = {}
    for slot, meaning in zip(slots, meanings, strict=True):
        first = first_slots.setdefault(meaning, slot)
        if first != slot and meaning != NOWHERE:
            name = context.words[slot]
            context.report(problems.Duplicate(context.site(slot), noun, name, context.site(first)))


def release(context: Context, location: int, node: Node) -> None:
    context.set(location, None)
    context.commands.append(Free(location, context.statement, node))


def forget(context: Context, location: int, node: Node) -> None:
    """Recovery: the location counts as free, and its qubit's name fits anywhere from now on."""
    qubit = context.qubit(location)
    if qubit is not None and (owner := context.owner(location, qubit)) is not None:
        context.set(qubit.name, owner.spoiled())
    release(context, location, node)


def sides_at(context: Context, location: int) -> Sides:
    qubit = context.qubit(location)
    return ANY_SIDES if qubit is None else qubit.sides


def _turn(context: Context, location: int, node: Node) -> None:
    qubit = context.qubit(location)
    if qubit is not None:
        context.set(location, qubit.with_sides(swapped(qubit.sides)))
        context.commands.append(Turn(location, context.statement, node))


def _report_occupied(context: Context, holder: Qubit, slot: Slot, needed_by: str | None) -> None:
    site, allocation = context.site(slot), Site(holder.statement, holder.part)
    name = context.words[slot]
    context.report(problems.LocationOccupied(site, name, holder.name, allocation, needed_by))
