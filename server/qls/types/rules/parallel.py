"""T-Par: the arms of a block are typed in a row, and must have nothing in common."""

from __future__ import annotations

from collections.abc import Callable

from qls.ir.commands import Arm, Command, Par
from qls.syntax import nodes
from qls.syntax.arms import arms_in, lets_of
from qls.syntax.nodes import Effect, Let, Node
from qls.syntax.tree import Statement
from qls.types import problems
from qls.types.context import Context, Use
from qls.types.model import UNIT, UNKNOWN, Site, Type

_ARMS_BETWEEN_REPORTS = 256


def t_par(
    context: Context, node: nodes.Par, type_expression: Callable[[Context, Node], Type]
) -> Type:
    """T-Par. The arms open no scope, so Γn keeps the names that they bind.

    Γi-1 ⊢ ei : unit ⇒ Γi | Ci     no location has two owners     no ei uses a name that ej binds
    ─────────────────────────────────────────────────────────────────────────────────────────────
    Γ0 ⊢ par { e1 ... en } : unit ⇒ Γn | C1 ∥ ... ∥ Cn
    """
    owner, commands, outer_uses = context.statement, context.commands, context.uses
    ends_program = context.ends_program
    statements, claims = arms_in(owner, node), _Claims()
    arms: list[Command] = []
    for index, statement in enumerate(statements, 1):
        if context.work.progress is not None and index % _ARMS_BETWEEN_REPORTS == 0:
            context.work.progress(statement)
        uses: list[Use] = []
        context.statement, context.words = statement, statement.words
        context.commands, context.uses = [], uses
        context.ends_program = ends_program and statement is statements[-1]
        step = statement.shape.node
        result = type_expression(context, step)
        if result is not UNIT and result is not UNKNOWN:
            description = context.locations.describe(result)
            context.report(problems.DiscardedValue(_site_of(statement), description))
        owned = claims.add(context, statement, uses)
        if owned or context.commands:
            arms.append(Arm(owned, context.commands, statement, step))
        if outer_uses is not None:
            outer_uses += uses
    context.work.typed_statements += len(statements)
    context.statement, context.words = owner, owner.words
    context.commands, context.uses = commands, outer_uses
    context.ends_program = ends_program
    if arms:
        commands.append(Par(arms, owner, node))
    if owner.blocks[node.body.index].is_damaged:
        context.report(problems.UnknownEffect(context.site(node)))
    return UNIT


class _Claims:
    """What the arms so far own, use and bind, each with the first place where one did."""

    def __init__(self) -> None:
        self._used: dict[int | str, Use] = {}
        self._bound: dict[int | str, Use] = {}

    def add(self, context: Context, arm: Statement, uses: list[Use]) -> list[int]:
        """Gives the locations that the arm owns, and reports its first conflict."""
        mine: dict[int | str, Use] = {}
        for use in uses:
            if use[1] <= context.depth and use[0] not in mine:  # Deeper names are the arm's own.
                mine[use[0]] = use
        step, conflict, owned = arm.shape.node, None, []
        bindings: list[Use] = []
        if arm.blocks:
            bindings = [_binding(binder, let) for binder, let in lets_of(arm, step)]
        elif isinstance(step, Let):
            bindings = [_binding(arm, step)]
        for key, use in mine.items():
            if isinstance(key, int):
                owned.append(key)
                if conflict is None and key in self._used:
                    name = context.locations.name(key)
                    conflict = _conflict(problems.Overlap.LOCATION, name, arm, use, self._used)
            elif conflict is None and key in self._bound:
                conflict = _conflict(problems.Overlap.USES_BOUND, key, arm, use, self._bound)
        for use in bindings:
            if conflict is None and use[0] in self._used:
                conflict = _conflict(problems.Overlap.BINDS_USED, str(use[0]), arm, use, self._used)
            self._bound[use[0]] = use
        for key, use in mine.items():
            self._used.setdefault(key, use)
        if conflict is not None:
            context.report(conflict)
        return owned


def _binding(statement: Statement, let: Let) -> Use:
    return statement.words[let.name], 0, statement, let.name


def _conflict(
    overlap: problems.Overlap, name: str, arm: Statement, use: Use, others: dict[int | str, Use]
) -> problems.Problem:
    here, there = Site(*use[2:]), Site(*others[use[0]][2:])
    return problems.ParConflict(_site_of(arm), overlap, name, here, there)


def _site_of(arm: Statement) -> Site:
    step = arm.shape.node
    return Site(arm, step.value if isinstance(step, Effect) else step)
