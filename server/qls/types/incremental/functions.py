"""The typed functions of a file, brought up to date by typing only those that an edit affects.

Say `f` calls `g`, and a gate is added to `g`. The new `g` is typed against what the old one
assumed, and gets the same signature. So it takes the old one's place, and `f` is never looked at.
That holds within a recursion too, if the signatures agree in each round. Had `g` come to free its
argument, then `g` and all that lead to it would be settled again.
"""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy
from itertools import chain, count

from qls.syntax import nodes
from qls.syntax.libraries import function_name
from qls.syntax.tree import Statement
from qls.types import problems
from qls.types.call_graph import reachable, recursion_groups
from qls.types.context import Work
from qls.types.libraries import Imported
from qls.types.rules.functions import Definition, TypedFunction, t_function
from qls.types.rules.recursion import Round, add_round, settle
from qls.types.signature import NoSignature, Signatures


class FunctionTable:
    """It never changes once `updated` has returned it, so an abandoned typing spoils nothing."""

    def __init__(self, has_boundaries: bool) -> None:
        self.has_boundaries = has_boundaries
        self.signatures: Signatures = {}
        # By key, with those of the libraries. The key of the file's own is its name.
        self.functions: dict[str, TypedFunction] = {}
        # Every function that is written, even one whose name was taken.
        self.definitions: dict[Statement, TypedFunction] = {}
        self.problems: list[problems.Problem] = []
        self.imported: Imported | None = None
        self._declarations: list[Statement] = []
        self._written: dict[str, list[Statement]] = {}
        self._rounds: dict[Statement, list[Round]] = {}
        self._problems: dict[Statement, list[problems.Problem]] = {}
        # All versions share these two and only add to them: a stale member just costs a look.
        self._callers: dict[str, dict[str, None]] = {}
        self._repeated_names: set[str] = set()

    def updated(
        self, declarations: list[Statement], imported: Imported, work: Work
    ) -> FunctionTable:
        if declarations == self._declarations and imported is self.imported:
            return self
        table = copy(self)
        table._declarations = declarations
        changed = self._changed_names(declarations)
        if changed or imported is not self.imported:
            table._apply(changed, imported, work)
        table.problems = [
            *imported.problems,
            *chain.from_iterable(filter(None, map(table._problems.get, declarations))),
        ]
        return table

    def _changed_names(self, declarations: list[Statement]) -> dict[str, list[Statement]]:
        """Each name whose definitions are not what they were, with the new ones in order."""
        order = dict(zip(declarations, count()))
        removed, added = (
            set(self._declarations).difference(order),
            order.keys() - self._declarations,
        )
        written = {
            name: [one for one in self._written.get(name, ()) if one in order]
            for name in {*self._repeated_names, *filter(None, map(function_name, removed | added))}
        }
        for statement in added:
            if name := function_name(statement):
                written[name].append(statement)
        for statements in written.values():
            statements.sort(key=order.__getitem__)
        names = [name for name in written if written[name] != self._written.get(name, [])]
        names.sort(key=lambda name: [order[one] for one in written[name]])
        return {name: written[name] for name in names}

    def _apply(self, changed: dict[str, list[Statement]], imported: Imported, work: Work) -> None:
        self.functions, self.definitions = self.functions.copy(), self.definitions.copy()
        self._rounds, self._problems = self._rounds.copy(), self._problems.copy()
        old_written, self._written = self._written, self._written | changed
        names = [
            name
            for name, statements in changed.items()
            if not self._replace(old_written.get(name, []), statements, work)
        ]
        for name in changed:
            for statement in set(old_written.get(name, ())).difference(changed[name]):
                for table in (self.definitions, self._rounds, self._problems):
                    table.pop(statement, None)
        names = [*dict.fromkeys(names + self._import(imported))]
        if names:
            self.signatures = self.signatures.copy()
            self._settle(reachable(names, lambda name: self._callers.get(name, ())), work)

    def _import(self, imported: Imported) -> list[str]:
        """Takes in the libraries' functions, and gives the names whose signatures have changed."""
        old, self.imported = self.imported, imported
        if old is imported:
            return []
        for key in old.functions if old else ():
            del self.definitions[self.functions.pop(key).definition.statement]
        self.functions.update(imported.functions)
        self.definitions.update(imported.definitions)
        before, after = old.signatures if old else {}, imported.signatures
        return [name for name in before | after if before.get(name) != after.get(name)]

    def _replace(self, old: list[Statement], new: list[Statement], work: Work) -> bool:
        """Puts a new definition in the old one's place, if no other function can tell."""
        if not len(old) == len(new) == 1:
            return False
        definition, old_rounds = self._define(new[0]), self._rounds.get(old[0])
        if definition is None or old_rounds is None:
            return definition is None and old_rounds is None  # Neither parses.
        if old_rounds[-1].failure is not None:
            return False
        other_calls = {*definition.callees} ^ {*old_rounds[-1].attempt.definition.callees}
        if definition.name in reachable(other_calls, self._callees):
            return False
        rounds: list[Round] = []
        for old_round in old_rounds:
            assumptions = self._assumptions(definition)
            for callee in assumptions.keys() & old_round.attempt.assumptions:
                assumptions[callee] = old_round.attempt.assumptions[callee]
            typed = self._type(definition, assumptions, work)
            if add_round(rounds, typed).signature != old_round.signature:
                return False
        self.functions[definition.name] = self._record(rounds)
        return True

    def _settle(self, names: Iterable[str], work: Work) -> None:
        """`names` must hold their own callers."""
        firsts: dict[str, Definition] = {}
        repeats: list[Definition] = []
        for name in names:
            self.functions.pop(name, None)
            self.signatures.pop(name, None)
            if definitions := [*filter(None, map(self._define, self._written.get(name, ())))]:
                firsts[name] = definitions[0]
                repeats += definitions[1:]
            elif self._written.get(name):
                self.signatures[name] = NoSignature.BROKEN
            elif self.imported and name in self.imported.signatures:
                self.signatures[name] = self.imported.signatures[name]

        def infer(definition: Definition) -> TypedFunction:
            return self._type(definition, self._assumptions(definition), work)

        for group in recursion_groups({name: first.callees for name, first in firsts.items()}):
            # Errors depend on the order, so that must not depend on where the search came in.
            if len(group) > 1:
                (group,) = recursion_groups({name: firsts[name].callees for name in sorted(group)})
            for rounds in settle([firsts[name] for name in group], self.signatures, infer):
                self.functions[rounds[-1].attempt.definition.name] = self._record(rounds)
        for repeat in repeats:
            first, typed = firsts[repeat.name], infer(repeat)
            failure = problems.Duplicate(repeat.name_site, "function", first.name, first.name_site)
            self._record([Round(typed, typed, typed.signature, failure=failure)])
            self._repeated_names.add(repeat.name)

    def _define(self, statement: Statement) -> Definition | None:
        node = statement.shape.node
        if statement in self.definitions:
            return self.definitions[statement].definition
        if not isinstance(node, nodes.Function):
            return None
        definition = Definition(statement, node, self.has_boundaries)
        for callee in definition.callees:
            self._callers.setdefault(callee, {})[definition.name] = None
        return definition

    def _type(self, definition: Definition, assumptions: Signatures, work: Work) -> TypedFunction:
        for old in self._rounds.get(definition.statement, ()):
            if old.attempt.assumptions == assumptions:
                return old.attempt
        work.typed_statements += 1
        if work.progress is not None:
            work.progress(definition.statement)
        return t_function(definition, assumptions, work)

    def _record(self, rounds: list[Round]) -> TypedFunction:
        typed, failure = rounds[-1].accepted, rounds[-1].failure
        statement = typed.definition.statement
        self.definitions[statement], self._rounds[statement] = typed, rounds
        self._problems[statement] = [failure, *typed.problems] if failure else typed.problems
        return typed

    def _assumptions(self, definition: Definition) -> Signatures:
        return {name: self.signatures[name] for name in self.signatures.keys() & definition.callees}

    def _callees(self, name: str) -> list[str]:
        return self.functions[name].definition.callees if name in self.functions else []
