"""The typing rules for sequences, control flow and references, and the dispatch to all rules.

Γ ⊢ e : τ ⇒ Γ' | C says that e has the type τ, turns Γ into Γ', and emits the commands C. The
signatures Θ are the same throughout, so the rules leave them out.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qls.ir.commands import Loop
from qls.syntax import nodes
from qls.syntax.arms import par_of
from qls.syntax.nodes import Effect, Let, Node
from qls.types import problems
from qls.types.context import Context
from qls.types.incremental.blocks import type_block
from qls.types.model import BOOL, UNIT, UNKNOWN, Type
from qls.types.rules.annotations import check_annotation
from qls.types.rules.calls import t_call
from qls.types.rules.joins import EMPTY_PATH, Fork, Path, join_arms, require_restored
from qls.types.rules.parallel import t_par
from qls.types.rules.quantum import t_free, t_gate, t_init, t_measure
from qls.types.rules.scopes import bind, close_scope, open_scope


def type_expression(context: Context, node: Node) -> Type:
    if context.observer is not None:
        return context.observer.watch(context, node, _RULES[type(node)])
    return _RULES[type(node)](context, node)


def type_step(context: Context, step: Node, is_last: bool) -> Type:
    """T-Seq. Another type for e1 is only a warning, and a last `;` discards nothing.

    Γ ⊢ e1 : unit ⇒ Γ1 | C1     Γ1 ⊢ e2 : τ ⇒ Γ2 | C2
    ─────────────────────────────────────────────────
    Γ ⊢ e1; e2 : τ ⇒ Γ2 | C1; C2
    """
    result = type_expression(context, step)
    if result is not UNIT and result is not UNKNOWN and not is_last and isinstance(step, Effect):
        description = context.locations.describe(result)
        context.report(problems.DiscardedValue(context.site(step.value), description))
    return result


def _t_seq(context: Context, node: nodes.Seq) -> Type:
    steps = node.steps
    if len(steps) == 1 and not isinstance(steps[0], Let) and not _may_be_par(context, steps[0]):
        return type_expression(context, steps[0])
    outer, ends_program = open_scope(context), context.ends_program
    result = UNIT
    for step in steps:
        context.ends_program = ends_program and step is steps[-1]
        result = type_step(context, step, step is steps[-1])
    close_scope(context, outer, result, node)
    return result


def _may_be_par(context: Context, step: Node) -> bool:
    return len(context.statement.blocks) > 0 and par_of(step) is not None


def _t_long_seq(context: Context, node: nodes.Hole) -> Type:
    block = context.statement.blocks[node.index]
    outer = open_scope(context)
    result = type_block(context, block, type_step)
    if block.is_damaged:
        context.report(problems.UnknownEffect(context.site(node)))
    close_scope(context, outer, result, node)
    return result


def _t_let(context: Context, node: Let) -> Type:
    """The rest of the sequence is typed in Γ', x : τ, where Γ ⊢ e : τ ⇒ Γ' | C."""
    found = _type_operand(context, node.value)
    if node.annotation is not None:
        role = f"the value of `{context.words[node.name]}`"
        found = check_annotation(context, node.annotation, role, found)
    bind(context, node.name, found, node)
    return UNIT


def _t_effect(context: Context, node: Effect) -> Type:
    return type_expression(context, node.value)


def _t_mkref(context: Context, node: nodes.MkRef) -> Type:
    """T-MkRef: if Γ ⊢ e : τ ⇒ Γ' | C and τ is no qubit, then Γ ⊢ mkref e : ref τ ⇒ Γ' | C."""
    content = _type_content(context, node.value)
    return UNKNOWN if content is UNKNOWN else content.reference()


def _t_deref(context: Context, node: nodes.Deref) -> Type:
    """T-Deref: if Γ ⊢ e : ref τ ⇒ Γ' | C, then Γ ⊢ *e : τ ⇒ Γ' | C."""
    return _referent(context, node.value, "the operand of `*`", _type_operand(context, node.value))


def _t_assign(context: Context, node: nodes.Assign) -> Type:
    """T-Assign: if x : ref τ ∈ Γ and Γ ⊢ e : τ ⇒ Γ' | C, then Γ ⊢ x := e : unit ⇒ Γ' | C."""
    held = _referent(context, node.name, "the left of `:=`", context.type_of(node.name))
    context.require(node.value, "the right of `:=`", held, _type_content(context, node.value))
    return UNIT


def _t_not(context: Context, node: nodes.Not) -> Type:
    """If Γ ⊢ e : bool ⇒ Γ' | C, then Γ ⊢ !e : bool ⇒ Γ' | C."""
    context.require(node.value, "the operand of `!`", BOOL, _type_operand(context, node.value))
    return BOOL


def _t_operation(context: Context, node: nodes.Operation) -> Type:
    """Both operands are always evaluated, so their commands stand in a row.

    Γ ⊢ e1 : bool ⇒ Γ1 | C1     Γ1 ⊢ e2 : bool ⇒ Γ2 | C2
    ────────────────────────────────────────────────────
    Γ ⊢ e1 op e2 : bool ⇒ Γ2 | C1; C2
    """
    for index, operand in enumerate(node.operands):
        found = _type_operand(context, operand)
        if found is not BOOL:
            role = f"an operand of `{node.operator_of(index).value}`"
            context.require(operand, role, BOOL, found)
    return BOOL


def _t_if(context: Context, node: nodes.If) -> Type:
    """T-If.

    Γ ⊢ e1 : bool ⇒ Γ' | C1     Γ' ⊢ e2 : τ ⇒ Γ'' | C2     Γ' ⊢ e3 : τ ⇒ Γ'' | C3
    ─────────────────────────────────────────────────────────────────────────────
    Γ ⊢ if e1 then e2 else e3 : τ ⇒ Γ'' | C1; (C2 or C3)
    """
    _require_condition(context, node)
    then, otherwise = _try_path(context, node.then), _try_path(context, node.otherwise)
    return join_arms(context, node, then, otherwise)


def _t_while(context: Context, node: nodes.While) -> Type:
    """T-While.

    Γ ⊢ e1 : bool ⇒ Γ | C1     Γ ⊢ e2 : unit ⇒ Γ | C2
    ─────────────────────────────────────────────────
    Γ ⊢ while e1 do e2 : unit ⇒ Γ | (C1; C2)*; C1
    """
    ends_program, context.ends_program = context.ends_program, False
    start = len(context.commands)
    guard = _try_path(context, node.guard)
    context.require(node.guard, "a condition", BOOL, guard.type)
    require_restored(context, node, "guard", guard, guard)
    body = _try_path(context, node.body)
    context.require(node.body, "the body of a loop", UNIT, body.type)
    require_restored(context, node, "body", body, guard)
    if guard.commands or body.commands:
        context.commands.insert(start, Loop(guard.commands, body.commands, context.statement, node))
    context.ends_program = ends_program
    return UNIT


def _type_if(context: Context, node: nodes.If) -> Type:
    """Most arms are a Pauli correction. Those change nothing, so T-If has nothing to compare."""
    if not node.has_simple_arms:
        return _type_if_chain(context, node)
    _require_condition(context, node)
    type_expression(context, node.then)
    return UNIT if node.otherwise is None else type_expression(context, node.otherwise)


def _type_if_chain(context: Context, node: nodes.If) -> Type:
    """T-If for each link of an `else if` chain, which may be too long to recurse along."""
    watched = None if context.observer is None else context.observer.only
    links = []
    while (following := node.else_if()) is not None and following is not watched:
        _require_condition(context, node)
        links.append((node, _try_path(context, node.then), Fork(context)))
        node = following
    result = _t_if(context, node)
    for link, then, otherwise in reversed(links):
        result = join_arms(context, link, then, otherwise.undo(result))
    return result


def _type_broken(context: Context, node: nodes.Broken) -> Type:
    """A statement that did not parse. Its blocks get types, for hovers and for their errors."""
    if node.may_move_qubits:
        context.report(problems.UnknownEffect(context.site(node)))
    for hole in node.holes:
        _try_path(context, hole)
    if node.binds is not None:
        bind(context, node.binds, UNKNOWN, node)
    return UNKNOWN


def _try_path(context: Context, node: Node | None) -> Path:
    return EMPTY_PATH if node is None else Fork(context).undo(type_expression(context, node))


def _require_condition(context: Context, node: nodes.If) -> None:
    context.require(node.condition, "a condition", BOOL, _type_operand(context, node.condition))


def _type_operand(context: Context, node: Node) -> Type:
    """Types an expression that the program goes on from."""
    ends_program, context.ends_program = context.ends_program, False
    result = type_expression(context, node)
    context.ends_program = ends_program
    return result


def _type_content(context: Context, node: Node) -> Type:
    content = _type_operand(context, node)
    if content.is_qubit:
        context.report(problems.QubitInRef(context.site(node)))
    return UNKNOWN if content.is_qubit else content


def _referent(context: Context, part: Node | nodes.Slot, role: str, found: Type) -> Type:
    if found.inner is None and found is not UNKNOWN:
        context.wrong_type(part, role, "a reference", found)
    return found.inner or UNKNOWN


_RULES: dict[type, Callable[[Context, Any], Type]] = {
    nodes.Assign: _t_assign,
    nodes.Boolean: lambda context, node: BOOL,
    nodes.Broken: _type_broken,
    nodes.Call: t_call,
    nodes.Deref: _t_deref,
    nodes.Effect: _t_effect,
    nodes.Free: t_free,
    nodes.Gate: t_gate,
    nodes.Hole: _t_long_seq,
    nodes.If: _type_if,
    nodes.Init: t_init,
    nodes.Let: _t_let,
    nodes.Measure: t_measure,
    nodes.MkRef: _t_mkref,
    nodes.Not: _t_not,
    nodes.Operation: _t_operation,
    nodes.Par: lambda context, node: t_par(context, node, type_expression),
    nodes.Seq: _t_seq,
    nodes.Variable: lambda context, node: context.type_of(node.name),
    nodes.While: _t_while,
}
