"""T-Prog, less the connectivity check: the functions, and then the main expression."""

from __future__ import annotations

from collections.abc import Callable

from qls.arch.graph import Architecture
from qls.ir.bodies import key_of
from qls.ir.commands import Command
from qls.syntax.libraries import NO_IMPORTS, Imports
from qls.syntax.parser import Syntax
from qls.syntax.tree import Statement
from qls.types.context import Context, Work
from qls.types.incremental.blocks import type_block
from qls.types.incremental.functions import FunctionTable
from qls.types.libraries import Imported
from qls.types.locations import Locations
from qls.types.model import UNIT
from qls.types.problems import Problem
from qls.types.rules.expressions import type_step
from qls.types.rules.functions import TypedFunction
from qls.types.signature import Signature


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
        imports: Imports = NO_IMPORTS,
    ) -> None:
        self.syntax = syntax
        self.imports = imports
        self.has_boundaries = has_boundaries
        self.locations: Locations = Locations(architecture, None, has_boundaries)
        table, work = FunctionTable(has_boundaries), Work(keeps_memos, progress)
        if previous is not None and previous.has_boundaries == has_boundaries:
            table = previous._table
            if previous.locations.architecture is architecture:
                self.locations = previous.locations
        imported = table.imported
        if imported is None or imported.imports is not imports:
            # A library is never edited in place, so it needs no memos.
            imported = Imported(imports, has_boundaries, Work(False, progress), imported)
        self._table: FunctionTable = table.updated(syntax.declarations, imported, work)
        # By the names that this file can call.
        self.signatures = self._table.signatures
        # These two have the libraries' functions too. A `Call` names its function by key.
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

    def function_named(self, name: str, caller: Statement | None = None) -> TypedFunction | None:
        """What a call means in this file, or else in the file of the statement `caller`."""
        library = None if caller is None else self.imports.library_of(caller)
        if library is not None:
            provider = self.imports.provider(name, library)
            return self.functions.get(key_of(name, provider.identity)) if provider else None
        signature = self.signatures.get(name)
        return self.functions.get(signature.key if isinstance(signature, Signature) else name)

    def main_context(self, work: Work) -> Context:
        """The empty state that the main expression starts from."""
        first = self.syntax.root.segments[0].statements[0]
        context = Context(self.locations, self.signatures, first, work)
        context.ends_program = True
        return context
