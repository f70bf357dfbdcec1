"""The rules for qubits: T-Init, T-Free, T-Gate, T-Meas and `rotate`."""

from __future__ import annotations

from qls.ir import commands
from qls.ir.commands import Alloc, Free, Merge
from qls.ir.sides import ANY_SIDES, UPRIGHT, axis_of, swapped
from qls.syntax import nodes
from qls.syntax.nodes import Node, Slot
from qls.types import problems
from qls.types.context import Context
from qls.types.model import BOOL, UNIT, UNKNOWN, Binding, Qubit, Site, Type, qbit


def t_init(context: Context, node: nodes.Init) -> Type:
    """T-Init and T-MInit."""
    location = context.location(node.location)
    if location < 0:
        return UNKNOWN
    require_free(context, location, node.location, None)
    name = context.words[context.binder]
    sides = UPRIGHT if context.has_boundaries else ANY_SIDES
    qubit = Qubit(name, False, context.statement, context.binder, node.is_magic, sides)
    context.set(location, qubit)
    context.commands.append(Alloc(location, name, node.is_magic, context.statement, context.binder))
    return qbit(location)


def t_free(context: Context, node: nodes.Free) -> Type:
    location = context.location_of_qubit(node.qubit, "the target of `free`")
    name = context.words[node.qubit]
    binding: Binding | None = context.get(name)
    if location >= 0 and binding is not None:
        context.set(name, binding.ended("freed", context.statement, node))
        release(context, location, node)
    elif binding is None or binding.type is not UNKNOWN:
        context.report(problems.Doubt(context.site(node)))
    return UNIT


def t_gate(context: Context, node: nodes.Gate) -> Type:
    location = context.location_of_qubit(node.qubit, "the target of a gate")
    if context.has_boundaries and location >= 0 and context.words[node.gate] == "H":
        _turn(context, location, node)
    return UNIT


def t_measure(context: Context, node: nodes.Measure) -> Type:
    """T-Meas1 and T-Meas2, for any number of qubits."""
    problem_count = len(context.problems)
    slots = node.qubits
    locations = []
    for slot in slots:
        locations.append(context.location_of_qubit(slot, "the target of a measurement"))
    if len(node.bases) != len(slots):
        site = context.site(node)
        context.report(problems.WrongCount(site, "measure", "qubit", len(node.bases), len(slots)))
    require_distinct(context, "qubit", slots, locations)
    via = None
    if node.via is not None:
        via = [context.location(slot) for slot in node.via]
    if (len(slots) > 1 or via) and len(context.problems) == problem_count and -1 not in locations:
        axes = _axes(context, node, locations) if context.has_boundaries else None
        context.commands.append(Merge(locations, axes, via, context.statement, node))
    return BOOL


def t_rotate(context: Context, node: nodes.Call) -> Type:
    """`rotate[l](q)` swaps the sides of `q`, and borrows `l` to do it."""
    borrowed = context.location(node.locations[0])
    location = context.location_of_qubit(node.arguments[0], "the target of `rotate`")
    if borrowed >= 0 and context.get(borrowed) is not None:
        _report_occupied(context, borrowed, node.locations[0], "rotate")
    elif borrowed >= 0 and location >= 0:
        borrow = commands.Borrow([location], None, [borrowed], context.statement, node)
        context.commands.append(borrow)
    if context.has_boundaries and location >= 0:
        _turn(context, location, node)
    return UNIT


def require_free(context: Context, location: int, slot: Slot, needed_by: str | None) -> None:
    """After an error the location counts as free, as though the missing `free` were there."""
    if context.get(location) is not None:
        _report_occupied(context, location, slot, needed_by)
        forget(context, location, context.statement.shape.node)


def require_distinct(
    context: Context, noun: str, slots: tuple[Slot, ...], locations: list[int]
) -> None:
    if len(locations) <= 8 and not _has_repeat(locations):
        return
    first_slots: dict[int, Slot] = {}
    for slot, location in zip(slots, locations, strict=True):
        first = first_slots.setdefault(location, slot)
        if first != slot and location >= 0:
            name = context.words[slot]
            context.report(problems.Duplicate(context.site(slot), noun, name, context.site(first)))


def release(context: Context, location: int, node: Node) -> None:
    context.set(location, None)
    context.commands.append(Free(location, context.statement, node))


def forget(context: Context, location: int, node: Node) -> None:
    """Recovery: the location counts as free, and its qubit's name fits anywhere from now on."""
    qubit: Qubit | None = context.get(location)
    owner = None if qubit is None else context.owner(location, qubit)
    if qubit is not None and owner is not None:
        context.set(qubit.name, owner.spoiled())
    release(context, location, node)


def sides_at(context: Context, location: int) -> int:
    qubit: Qubit | None = context.get(location)
    return ANY_SIDES if qubit is None else qubit.sides


def _has_repeat(locations: list[int]) -> bool:
    for later in range(1, len(locations)):
        for earlier in range(later):
            if locations[earlier] == locations[later]:
                return True
    return False


def _axes(context: Context, node: nodes.Measure, locations: list[int]) -> list[int]:
    axes = []
    for index in range(len(locations)):
        basis = context.words[node.bases[index]]
        axes.append(axis_of(sides_at(context, locations[index]), basis))
    return axes


def _turn(context: Context, location: int, node: Node) -> None:
    qubit: Qubit | None = context.get(location)
    if qubit is not None:
        context.set(location, qubit.with_sides(swapped(qubit.sides)))
        context.commands.append(commands.Turn(location, context.statement, node))


def _report_occupied(context: Context, location: int, slot: Slot, needed_by: str | None) -> None:
    qubit: Qubit = context.get(location)
    allocation = Site(qubit.statement, qubit.part)
    name = context.words[slot]
    context.report(
        problems.LocationOccupied(context.site(slot), name, qubit.name, allocation, needed_by)
    )
