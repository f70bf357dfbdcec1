"""Answers "what holds here?" by replaying the memos up to a place and typing only there."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from qls.ir.commands import Command
from qls.syntax.nodes import Node
from qls.syntax.tree import Segment, Statement
from qls.types.context import Context, Entries, qubits_in
from qls.types.locations import Locations
from qls.types.model import Binding, Qubit, Type
from qls.types.rules.expressions import type_block, type_expression

if TYPE_CHECKING:
    from qls.types.program import TypedProgram
    from qls.types.rules.functions import TypedFunction


@dataclass(frozen=True)
class Environment:
    """The paper's Γ at one point, or the part of it that an expression touched."""

    entries: Entries

    def binding(self, name: str) -> Binding | None:
        return self.entries.get(name)

    def qubit(self, location: int) -> Qubit | None:
        return self.entries.get(location)

    def bindings(self) -> dict[str, Binding]:
        return {key: one for key, one in self.entries.items() if one and isinstance(key, str)}

    def qubits(self) -> dict[int, Qubit]:
        return qubits_in(self.entries)


@dataclass(frozen=True)
class Facts:
    """Γ ⊢ node : type ⇒ Γ' | commands."""

    statement: Statement
    node: Node
    locations: Locations
    function: TypedFunction | None
    type: Type
    commands: list[Command]
    # Both hold only the entries that the node touched, unless `facts_of` gave them.
    before: Environment
    after: Environment
    changed: tuple[str | int, ...]


def facts_of(program: TypedProgram, statement: Statement, node: Node) -> Facts | None:
    """One expression or step, with the whole environment. None if it is never typed."""
    found = _observe(program, [statement], node)
    return found[0] if found else None


def facts_in(program: TypedProgram, statements: Iterable[Statement]) -> list[Facts]:
    """Every expression and step of these statements, inner nodes first."""
    return _observe(program, list(statements), None)


def enclosing_function(program: TypedProgram, statement: Statement) -> TypedFunction | None:
    return program.definitions.get(_ancestors(statement)[-1])


class _Finished(Exception):
    pass


class Observer:
    def __init__(
        self, statements: Collection[Statement], only: Node | None, function: TypedFunction | None
    ) -> None:
        self.found: list[Facts] = []
        # The segments to type afresh; all the others are replayed.
        self.segments: set[Segment | None] = {
            ancestor.segment for statement in statements for ancestor in _ancestors(statement)
        }
        self._statements = set(statements)
        self._unfinished = set(statements)
        self.only = only
        self._function = function

    def watch(self, context: Context, node: Node, rule: Callable[[Context, Any], Type]) -> Type:
        statement = context.statement
        if statement not in self._statements or self.only not in (None, node):
            return rule(context, node)
        whole = dict(context.entries) if self.only else None
        journal, command_count = context.open_journal(), len(context.commands)
        result = rule(context, node)
        touched = context.close_journal(journal)
        changes = context.changes(touched)
        before = touched if whole is None else whole
        after = touched | changes if whole is None else context.entries
        self.found.append(
            Facts(
                statement,
                node,
                context.locations,
                self._function,
                result,
                context.commands[command_count:],
                Environment(before),
                Environment(after),
                tuple(key for key, value in changes.items() if value != touched[key]),
            )
        )
        if node is statement.shape.node:
            self._unfinished.discard(statement)
        if self.only or not self._unfinished:
            raise _Finished
        return result


def _observe(program: TypedProgram, statements: list[Statement], only: Node | None) -> list[Facts]:
    by_root: dict[Statement | None, list[Statement]] = {}
    for statement in statements:
        root = _ancestors(statement)[-1]
        if root in program.definitions:
            by_root.setdefault(root, []).append(statement)
        elif not root.shape.is_declaration:
            by_root.setdefault(None, []).append(statement)
    found = []
    for owner, wanted in by_root.items():
        function = None if owner is None else program.definitions[owner]
        observer = Observer(wanted, only, function)
        with suppress(_Finished):
            _type_again(program, function, observer)
        found += observer.found
    return found


def _type_again(program: TypedProgram, function: TypedFunction | None, observer: Observer) -> None:
    if function is not None:
        definition = function.definition
        context = Context(definition.locations, program.signatures, definition.statement)
        definition.enter(context)
        context.observer = observer
        type_expression(context, definition.node.body)
    elif (main := program.main_context()) is not None:
        main.observer = observer
        type_block(main, program.syntax.root)


def _ancestors(statement: Statement) -> list[Statement]:
    """The statement, its owner, and so on out to the file."""
    chain = [statement]
    while (segment := chain[-1].segment) and segment.block and segment.block.owner:
        chain.append(segment.block.owner)
    return chain
