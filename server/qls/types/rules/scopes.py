"""Binding a name, and what happens to it when its scope ends."""

from __future__ import annotations

from qls.ir.commands import Rename
from qls.syntax.nodes import Node, Slot
from qls.types import problems
from qls.types.context import Context
from qls.types.model import Binding, Qubit, Site, Type

Declared = list[tuple[str, Binding | None]]


def bind(context: Context, slot: Slot, type: Type, node: Node) -> None:
    name = context.words[slot]
    if type.location >= 0:
        _take_qubit(context, type.location, slot, node)
    hidden: Binding | None = context.get(name)
    if hidden is None or hidden.depth != context.depth:
        context.declared.append((name, hidden))
    elif hidden.type.location >= 0 and hidden.ending is None:
        _leak(context, name, hidden, context.site(slot), None)
    context.set(name, Binding(type, context.statement, slot, context.depth, None))


def open_scope(context: Context) -> Declared:
    outer = context.declared
    context.declared = []
    context.depth += 1
    return outer


def close_scope(context: Context, outer: Declared, result: Type, node: Node) -> None:
    # Each name goes back to what it was before the scope, so the journal need not know.
    for name, hidden in context.declared:
        binding: Binding = context.entries.pop(name)
        location = binding.type.location
        if location >= 0 and binding.ending is None:
            if location == result.location or context.ends_program:
                _disown(context, location)
            else:
                _leak(context, name, binding, None, context.site(node))
        if hidden is not None:
            context.entries[name] = hidden
    context.declared = outer
    context.depth -= 1


def _take_qubit(context: Context, location: int, slot: Slot, node: Node) -> None:
    """A qubit has one owner, so a new name ends the old one."""
    qubit: Qubit | None = context.get(location)
    if qubit is None:
        return
    owner = context.owner(location, qubit)
    if owner is not None:
        context.set(qubit.name, owner.ended("moved", context.statement, node))
    named = Qubit(context.words[slot], True, context.statement, slot, qubit.is_magic, qubit.sides)
    context.set(location, named)
    if qubit.statement is not context.statement or qubit.part != slot:
        context.commands.append(Rename(location, named.name, context.statement, slot))


def _leak(
    context: Context, name: str, binding: Binding, shadowed_by: Site | None, scope: Site | None
) -> None:
    location = binding.type.location
    _disown(context, location)
    site = Site(binding.statement, binding.slot)
    where = context.locations.name(location)
    context.report(problems.LeakedQubit(site, name, where, shadowed_by, scope))


def _disown(context: Context, location: int) -> None:
    qubit: Qubit | None = context.get(location)
    if qubit is not None:
        context.set(location, qubit.disowned())
