"""T-Prog, less the connectivity check: the functions, and then the main expression."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable

from qls.arch.graph import Architecture
from qls.ir.commands import Command
from qls.syntax import nodes
from qls.syntax.parser import Syntax
from qls.syntax.tree import Statement
from qls.types import problems
from qls.types.call_graph import recursion_groups
from qls.types.context import Context, Signatures
from qls.types.locations import Locations
from qls.types.model import UNIT, Site, Type
from qls.types.rules.expressions import type_block
from qls.types.rules.functions import Definition, TypedFunction
from qls.types.signature import NoSignature, Signature

# A signature can only lose names from one round to the next, so sound programs settle well within.
_SPARE_ROUNDS = 4


class TypedProgram:
    """Typing never raises on a faulty program: it gives results and `problems`.

    `previous` lends whatever an edit left valid. `progress` may raise to abandon the work.
    """

    def __init__(
        self,
        syntax: Syntax,
        architecture: Architecture | None,
        has_boundaries: bool,
        previous: TypedProgram | None = None,
        progress: Callable[[Statement], None] | None = None,
    ) -> None:
        self.syntax = syntax
        self.has_boundaries = has_boundaries
        self.signatures: Signatures = {}
        self.functions: dict[str, TypedFunction] = {}
        # Every function that is written, even one whose name was taken.
        self.definitions: dict[Statement, TypedFunction] = {}
        self.problems: list[problems.Problem] = []
        self.commands: list[Command] = []
        self.type: Type = UNIT
        self.typed_statements = 0
        self._progress = progress
        self._scopes: dict[object, Locations] = {}
        self._old_scopes = previous._scopes if previous else {}
        is_comparable = previous is not None and previous.has_boundaries == has_boundaries
        self._old_definitions = previous.definitions if previous and is_comparable else {}
        self.locations = self._scope(architecture, None)
        self._type_functions()
        self._type_main()
        self._old_scopes, self._old_definitions, self._progress = {}, {}, None

    def main_context(self) -> Context | None:
        """The empty state that the main expression starts from; None for an empty file."""
        segments = self.syntax.root.segments
        if not segments:
            return None
        context = Context(self.locations, self.signatures, segments[0].statements[0])
        context.ends_program = True
        return context

    def _type_main(self) -> None:
        context = self.main_context()
        if context is not None:
            context.progress = self._progress
            self.type = type_block(context, self.syntax.root)
            self.commands = context.commands
            self.problems += context.problems
            self.typed_statements += context.typed_statements

    def _scope(self, architecture: Architecture | None, names: tuple[str, ...] | None) -> Locations:
        """The same object as last time where possible, since memos are tied to it."""
        key = (architecture, names, self.has_boundaries)
        scope = self._scopes.get(key) or self._old_scopes.get(key)
        self._scopes[key] = scope = scope or Locations(architecture, names, self.has_boundaries)
        return scope

    def _type_functions(self) -> None:
        named: dict[str, Definition] = {}
        repeats: list[Definition] = []
        for statement in self.syntax.declarations:
            node = statement.shape.node
            if isinstance(node, nodes.Broken) and node.defines is not None:
                self.signatures[statement.words[node.defines]] = NoSignature.BROKEN
            elif isinstance(node, nodes.Function):
                definition = self._define(statement, node)
                first = named.setdefault(definition.name, definition)
                if first is not definition:
                    repeats.append(definition)
                    site, earlier = Site(statement, node.name), _name_site(first)
                    self.problems.append(problems.Duplicate(site, "function", first.name, earlier))
        for names in recursion_groups({name: found.callees for name, found in named.items()}):
            group = [named[name] for name in names]
            if len(group) > 1 or group[0].name in group[0].callees:
                self._type_recursive(group)
            else:
                self._record(self._infer(group[0]))
        self.definitions = {typed.definition.statement: typed for typed in self.functions.values()}
        self.definitions.update((repeat.statement, self._infer(repeat)) for repeat in repeats)
        for statement in self.syntax.declarations:
            if statement in self.definitions:
                self.problems += self.definitions[statement].problems

    def _define(self, statement: Statement, node: nodes.Function) -> Definition:
        scope = self._scope(None, tuple(statement.words[slot] for slot in node.locations))
        old = self._old_definitions.get(statement)
        return Definition(statement, node, scope) if old is None else old.definition

    def _infer(self, definition: Definition) -> TypedFunction:
        old = self._old_definitions.get(definition.statement)
        if old is not None and old.assumptions == definition.assumptions(self.signatures):
            return old
        typed = definition.infer(self.signatures, self._progress)
        self.typed_statements += typed.typed_statements + 1
        return typed

    def _record(self, typed: TypedFunction) -> None:
        name = typed.definition.name
        self.functions[name] = typed
        self.signatures[name] = typed.signature

    def _type_recursive(self, group: list[Definition]) -> None:
        """Signatures come from the paths that return, and are then checked on all paths."""
        for definition in group:
            self.signatures[definition.name] = NoSignature.PENDING
        self._settle(group, group)
        endless = [one for one in group if self.signatures[one.name] is NoSignature.PENDING]
        if not endless:
            return
        for definition in endless:
            self.problems.append(problems.EndlessRecursion(_name_site(definition), definition.name))
            self.signatures[definition.name] = NoSignature.BROKEN
        self._settle([one for one in group if one not in endless], group)
        for definition in endless:
            self.functions[definition.name] = self._infer(definition)

    def _settle(self, unsettled: list[Definition], group: list[Definition]) -> None:
        """Types functions again until each was typed against its callees' final signatures."""
        callers: dict[str, list[Definition]] = {definition.name: [] for definition in group}
        for definition in unsettled:
            for callee in filter(callers.__contains__, definition.callees):
                callers[callee].append(definition)
        changes_left = {one.name: 2 * len(one.node.locations) + _SPARE_ROUNDS for one in unsettled}
        queue, waiting = deque(unsettled), set(unsettled)
        while queue:
            definition = queue.popleft()
            waiting.remove(definition)
            name = definition.name
            typed, assumed = self._infer(definition), self.signatures[name]
            earlier = self.functions.get(name)
            if earlier is not None and _shows_error(earlier) and not _shows_error(typed):
                continue  # The error blurred a signature, which now hides it.
            self.functions[name] = typed
            if _behave_alike(typed.signature, assumed) or changes_left[name] < 0:
                continue
            changes_left[name] -= 1
            if changes_left[name] < 0:
                self.problems.append(problems.UnsettledRecursion(_name_site(definition), name))
                self.signatures[name] = NoSignature.BROKEN
            elif _has_error(typed) and not isinstance(assumed, NoSignature):
                # Recovery has blurred the new signature. The one from the sound paths stands.
                continue
            else:
                self.signatures[name] = typed.signature
            queue.extend(caller for caller in callers[name] if caller not in waiting)
            waiting.update(callers[name])


def _behave_alike(one: Signature | NoSignature, other: Signature | NoSignature) -> bool:
    if isinstance(one, Signature) and isinstance(other, Signature):
        return one.behaviour() == other.behaviour()
    return one is other


def _has_error(typed: TypedFunction) -> bool:
    return any(not isinstance(problem, problems.WARNINGS) for problem in typed.problems)


def _shows_error(typed: TypedFunction) -> bool:
    """Whether it has an error before any doubt, so that the error cannot pass for an echo."""
    errors = (one for one in typed.problems if not isinstance(one, problems.WARNINGS))
    first = next(errors, None)
    return first is not None and not isinstance(first, problems.Doubt)


def _name_site(definition: Definition) -> Site:
    return Site(definition.statement, definition.node.name)
