"""T-Prog, less the connectivity check: the functions, and then the main expression."""

from __future__ import annotations

from collections.abc import Callable

from qls.arch.graph import Architecture
from qls.ir.commands import Command
from qls.syntax.parser import Syntax
from qls.syntax.tree import Statement
from qls.types.context import Context, Work
from qls.types.incremental.blocks import type_block
from qls.types.incremental.functions import FunctionTable
from qls.types.locations import Locations
from qls.types.model import UNIT
from qls.types.problems import Problem
from qls.types.rules.expressions import type_step


class TypedProgram:
    """T-Prog: Θ ⊢ D, and Θ | V(G) ⊢ e : τ ⇒ Γ | C. A faulty program gives results and `problems`.

    `previous` lends whatever an edit left valid. `progress` may raise to abandon the work.
    A text that will not be edited needs no memos, and is typed faster without them.
    """

    def __init__(
        self,
        syntax: Syntax,
        architecture: Architecture | None,
        has_boundaries: bool,
        previous: TypedProgram | None = None,
        progress: Callable[[Statement], None] | None = None,
        keeps_memos: bool = True,
    ) -> None:
        self.syntax = syntax
        self.has_boundaries = has_boundaries
        self.locations: Locations = Locations(architecture, None, has_boundaries)
        table, work = FunctionTable(has_boundaries), Work(keeps_memos, progress)
        if previous is not None and previous.has_boundaries == has_boundaries:
            table = previous._table
            if previous.locations.architecture is architecture:
                self.locations = previous.locations
        self._table: FunctionTable = table.updated(syntax.declarations, work)
        self.signatures = self._table.signatures
        self.functions = self._table.functions
        self.definitions = self._table.definitions
        self.main_problems: list[Problem] = []
        self.commands: list[Command] = []
        self.type = UNIT
        if syntax.root.segments:
            context = self.main_context(work)
            self.type = type_block(context, syntax.root, type_step)
            self.commands, self.main_problems = context.commands, context.problems
        self.problems = self._table.problems + self.main_problems
        self.typed_statements = work.typed_statements

    def main_context(self, work: Work) -> Context:
        """The empty state that the main expression starts from."""
        first = self.syntax.root.segments[0].statements[0]
        context = Context(self.locations, self.signatures, first, work)
        context.ends_program = True
        return context
