"""The typing rules for sequences, control flow and references, and the dispatch to all rules."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qls.ir import commands
from qls.syntax import nodes
from qls.syntax.nodes import Effect, Let, Node
from qls.syntax.tree import Block
from qls.types import problems
from qls.types.context import DIVERGED, Context
from qls.types.incremental.blocks import BlockWalk
from qls.types.model import BOOL, UNIT, UNKNOWN, Type, fits
from qls.types.rules.calls import t_call
from qls.types.rules.joins import Join, Path
from qls.types.rules.quantum import t_free, t_gate, t_init, t_measure
from qls.types.rules.scopes import bind, close_scope, open_scope

_NO_PATH = Path(UNIT, {}, [])


def type_expression(context: Context, node: Node) -> Type:
    """Θ | Γ ⊢ e : τ ⇒ Γ' | C, where the context holds Γ before and Γ' and C after."""
    if context.observer is not None:
        return context.observer.watch(context, node, _RULES[type(node)])
    return _RULES[type(node)](context, node)


def type_block(context: Context, block: Block) -> Type:
    """The block's statements, in the present scope."""
    return BlockWalk(context, block, _type_step).run()


def _type_step(context: Context, step: Node, is_last: bool) -> Type:
    """T-Seq. As in OCaml, a `;` after the last expression does not discard its value."""
    result = type_expression(context, step)
    if result is not UNIT and result is not UNKNOWN and not is_last and isinstance(step, Effect):
        description = context.locations.describe(result)
        context.report(problems.DiscardedValue(context.site(step.value), description))
    return result


def _t_seq(context: Context, node: nodes.Seq) -> Type:
    steps = node.steps
    if len(steps) == 1:
        return type_expression(context, steps[0])
    outer, ends_program = open_scope(context), context.ends_program
    result = UNIT
    for index in range(len(steps)):
        is_last = index == len(steps) - 1
        context.ends_program = ends_program and is_last
        result = _type_step(context, steps[index], is_last)
    close_scope(context, outer, result, node)
    return result


def _t_hole(context: Context, node: nodes.Hole) -> Type:
    block: Block = context.statement.blocks[node.index]
    outer = open_scope(context)
    result = type_block(context, block)
    if block.is_damaged:
        context.report(problems.Doubt(context.site(node)))
    close_scope(context, outer, result, node)
    return result


def _t_let(context: Context, node: Let) -> Type:
    context.binder = node.name
    bind(context, node.name, _type_operand(context, node.value), node)
    return UNIT


def _t_effect(context: Context, node: Effect) -> Type:
    return type_expression(context, node.value)


def _t_variable(context: Context, node: nodes.Variable) -> Type:
    return context.type_of(node.name)


def _t_boolean(context: Context, node: nodes.Boolean) -> Type:
    return BOOL


def _t_mkref(context: Context, node: nodes.MkRef) -> Type:
    content = _storable(context, node.value)
    return UNKNOWN if content is UNKNOWN else content.reference()


def _t_deref(context: Context, node: nodes.Deref) -> Type:
    found = _type_operand(context, node.value)
    if found.inner is None and found is not UNKNOWN:
        context.wrong_type(node.value, "the operand of `*`", "a reference", found)
    return found.inner or UNKNOWN


def _t_assign(context: Context, node: nodes.Assign) -> Type:
    target = context.type_of(node.name)
    if target.inner is None and target is not UNKNOWN:
        context.wrong_type(node.name, "the left of `:=`", "a reference", target)
    content = _storable(context, node.value)
    if target.inner is not None:
        _require(context, node.value, "the right of `:=`", target.inner, content)
    return UNIT


def _t_if(context: Context, node: nodes.If) -> Type:
    if isinstance(node.otherwise, nodes.If):
        return _t_if_chain(context, node)
    return _t_one_if(context, node)


def _t_if_chain(context: Context, node: nodes.If) -> Type:
    """T-If for each link of an `else if` chain: down it with the `then` arms, and up it joining."""
    watched = None if context.observer is None else context.observer.only
    links = []
    while (following := node.else_if()) is not None and following is not watched:
        _require_condition(context, node)
        problem_count = len(context.problems)
        then = _try_path(context, node.then)
        links.append((node, then, problem_count, context.open_journal(), context.commands))
        context.commands, node = [], following
    result = _t_one_if(context, node)
    journals = []
    for node, then, problem_count, outer_journal, outer_commands in reversed(links):
        otherwise = Path(result, context.changes(context.journal), context.commands)
        context.entries.update(context.journal)
        journals.append(context.journal)
        context.journal, context.commands = outer_journal, outer_commands
        result = _branch(context, node, then, otherwise, problem_count)
    # Handing what each link read up through all the links before it would be quadratic.
    for journal in reversed(journals):
        context.note(journal)
    return result


def _require_condition(context: Context, node: nodes.If) -> None:
    _require(context, node.condition, "a condition", BOOL, _type_operand(context, node.condition))


def _t_one_if(context: Context, node: nodes.If) -> Type:
    _require_condition(context, node)
    if node.has_simple_arms:
        type_expression(context, node.then)
        if node.otherwise is not None:
            type_expression(context, node.otherwise)
        return UNIT
    problem_count = len(context.problems)
    then = _try_path(context, node.then)
    otherwise = _NO_PATH if node.otherwise is None else _try_path(context, node.otherwise)
    return _branch(context, node, then, otherwise, problem_count)


def _branch(
    context: Context, node: nodes.If, then: Path, otherwise: Path, problem_count: int
) -> Type:
    if then.commands or otherwise.commands:
        branch = commands.Branch(then.commands, otherwise.commands, context.statement, node)
        context.commands.append(branch)
    if then.diverges() or otherwise.diverges():
        returning = otherwise if then.diverges() else then
        for key, value in returning.changes.items():
            context.set(key, value)
        return returning.type
    return _join_arms(context, node, then, otherwise, problem_count)


def _join_arms(
    context: Context, node: nodes.If, then: Path, otherwise: Path, problem_count: int
) -> Type:
    types_agree = fits(then.type, otherwise.type)
    if not types_agree:
        describe = context.locations.describe
        else_site = None if node.otherwise is None else context.site(node.otherwise)
        types = describe(then.type), describe(otherwise.type)
        site, then_site = context.site(node), context.site(node.then)
        context.report(problems.ArmTypesDiffer(site, *types, then_site, else_site))
    result = then.type if then.type is otherwise.type else UNKNOWN
    if not (then.changes or otherwise.changes):
        return result
    join = Join(context, then, otherwise, node)
    join.commit()
    if join.differences and types_agree and not context.has_doubt_since(problem_count):
        arm = "then" if join.differences[0][1] else "else"
        differences = tuple(difference for difference, _ in join.differences)
        context.report(problems.BranchMismatch(context.site(node), arm, differences))
    return result


def _t_while(context: Context, node: nodes.While) -> Type:
    ends_program, context.ends_program = context.ends_program, False
    problem_count = len(context.problems)
    guard = _try_path(context, node.guard)
    _require(context, node.guard, "a condition", BOOL, guard.type)
    loop_index = len(context.commands)
    # Before the body, so that the body is not blamed for what the guard did.
    _require_restored(context, node, "guard", guard, problem_count)
    body = _try_path(context, node.body)
    _require(context, node.body, "the body of a loop", UNIT, body.type)
    context.ends_program = ends_program
    if guard.commands or body.commands:
        loop = commands.Loop(guard.commands, body.commands, context.statement, node)
        context.commands.insert(loop_index, loop)
    if guard.diverges():
        context.set(DIVERGED, True)
    _require_restored(context, node, "body", body, problem_count)
    return UNIT


def _require_restored(
    context: Context, node: nodes.While, part: str, path: Path, problem_count: int
) -> None:
    if not path.changes or path.diverges():
        return
    join = Join(context, path, _NO_PATH, node)
    differences = (*(difference for difference, _ in join.differences), *join.ended_names)
    join.spoil_ended_names()
    join.commit()
    if differences and not context.has_doubt_since(problem_count):
        context.report(problems.LoopMismatch(context.site(node), part, differences))


def _t_broken(context: Context, node: nodes.Broken) -> Type:
    """Its blocks still get types, for hovers and for their own errors."""
    if node.may_move_qubits:
        context.report(problems.Doubt(context.site(node)))
    for hole in node.holes:
        _try_path(context, hole)
    if node.binds is not None:
        bind(context, node.binds, UNKNOWN, node)
    return UNKNOWN


def _try_path(context: Context, node: Node) -> Path:
    """Types the expression, and then puts the environment back."""
    journal, outer_commands = context.open_journal(), context.commands
    context.commands = []
    result = type_expression(context, node)
    path = Path(result, context.changes(context.journal), context.commands)
    context.commands = outer_commands
    context.entries.update(context.close_journal(journal))
    return path


def _type_operand(context: Context, node: Node) -> Type:
    """An expression that the program goes on from."""
    ends_program, context.ends_program = context.ends_program, False
    result = type_expression(context, node)
    context.ends_program = ends_program
    return result


def _storable(context: Context, node: Node) -> Type:
    content = _type_operand(context, node)
    if content.location < 0:
        return content
    context.report(problems.QubitInRef(context.site(node)))
    return UNKNOWN


def _require(context: Context, node: Node, role: str, expected: Type, found: Type) -> None:
    if found is not expected and not fits(found, expected):
        context.wrong_type(node, role, f"`{context.locations.describe(expected)}`", found)


_RULES: dict[type, Callable[[Context, Any], Type]] = {
    nodes.Assign: _t_assign,
    nodes.Boolean: _t_boolean,
    nodes.Broken: _t_broken,
    nodes.Call: t_call,
    nodes.Deref: _t_deref,
    nodes.Effect: _t_effect,
    nodes.Free: t_free,
    nodes.Gate: t_gate,
    nodes.Hole: _t_hole,
    nodes.If: _t_if,
    nodes.Init: t_init,
    nodes.Let: _t_let,
    nodes.Measure: t_measure,
    nodes.MkRef: _t_mkref,
    nodes.Seq: _t_seq,
    nodes.Variable: _t_variable,
    nodes.While: _t_while,
}
