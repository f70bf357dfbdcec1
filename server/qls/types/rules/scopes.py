"""Binding a name, and what happens to it when its scope ends."""

from __future__ import annotations

from qls.ir.commands import Rename
from qls.syntax.nodes import Node, Slot
from qls.types import problems
from qls.types.context import Context, Entries
from qls.types.model import Binding, Ending, Fate, Qubit, Site, Type


def bind(context: Context, slot: Slot, type: Type, node: Node) -> None:
    if type.is_qubit:
        _take_qubit(context, type.location, slot, node)
    binding = Binding(type, context.statement, slot, context.depth, None)
    shadowed = context.declare(context.words[slot], binding)
    if shadowed is not None and shadowed.has_qubit():
        _disown(context, shadowed.type.location)
        _report_leak(context, shadowed, context.site(slot), None)


def open_scope(context: Context) -> Entries:
    outer, context.declared = context.declared, {}
    context.depth += 1
    return outer


def close_scope(context: Context, outer: Entries, result: Type, node: Node) -> None:
    for name in context.declared:
        binding = context.undeclare(name)
        if binding.has_qubit():
            _disown(context, binding.type.location)
            if binding.type is not result and not context.ends_program:
                _report_leak(context, binding, None, context.site(node))
    context.declared = outer
    context.depth -= 1


def _take_qubit(context: Context, location: int, slot: Slot, node: Node) -> None:
    """A qubit has one owner, so a new name ends the old one."""
    qubit = context.qubit(location)
    if qubit is None:
        return
    owner = context.owner(location, qubit)
    if owner is not None:
        context.set(qubit.name, owner.ended(Ending(Fate.MOVED, context.statement, node)))
    name = context.words[slot]
    context.set(location, Qubit(name, True, context.statement, slot, qubit.is_magic, qubit.sides))
    if qubit.statement is not context.statement or qubit.part != slot:
        context.commands.append(Rename(location, name, context.statement, slot))


def _report_leak(
    context: Context, binding: Binding, shadowed_by: Site | None, scope: Site | None
) -> None:
    site, name = Site(binding.statement, binding.slot), binding.statement.words[binding.slot]
    where = context.locations.name(binding.type.location)
    context.report(problems.LeakedQubit(site, name, where, shadowed_by, scope))


def _disown(context: Context, location: int) -> None:
    if (qubit := context.qubit(location)) is not None:
        context.set(location, qubit.disowned())
