"""Answers "what holds here?" by typing only there, in the environment that the memos give."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from qls.ir.commands import Command
from qls.syntax.nodes import Node
from qls.syntax.tree import Block, Segment, Statement
from qls.types.context import Context, Entries, Flag, Key, Work
from qls.types.incremental.blocks import type_block
from qls.types.locations import Locations
from qls.types.model import Binding, Qubit, Type
from qls.types.program import TypedProgram
from qls.types.rules.expressions import type_expression, type_step
from qls.types.rules.functions import TypedFunction, declare_parameters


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
        return {key: one for key, one in self.entries.items() if one and isinstance(key, int)}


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
        self.reads: list[tuple[Key, object]] = []
        self._segments = {one.segment for statement in statements for one in _ancestors(statement)}
        self._statements = set(statements)
        self._unfinished = set(statements)
        self.only = only
        self._function = function

    def watched(self, block: Block) -> list[Segment]:
        return [segment for segment in self._segments if segment and segment.block is block]

    def watch(self, context: Context, node: Node, rule: Callable[[Context, Any], Type]) -> Type:
        statement = context.statement
        if statement not in self._statements or self.only not in (None, node):
            return rule(context, node)
        whole = context.whole_environment() if self.only else None
        read_count, command_count = len(self.reads), len(context.commands)
        result = rule(context, node)
        touched: Entries = {}
        for key, first in self.reads[read_count:]:
            touched.setdefault(key, first)
        now = context.entries
        # A name that the node's own scope bound and dropped again is no longer there.
        changes = {key: now[key] for key in touched if key in now and now[key] != touched[key]}
        before = touched if whole is None else whole
        self.found.append(
            Facts(
                statement,
                node,
                context.locations,
                self._function,
                result,
                context.commands[command_count:],
                Environment(before),
                Environment(before | changes),
                tuple(key for key in changes if not isinstance(key, Flag)),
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
    work = Work(True, None)
    if function is None:
        context = program.main_context(work)
        context.observer = observer
        type_block(context, program.syntax.root, type_step)
    else:
        definition = function.definition
        is_own = program.imports.library_of(definition.statement) is None
        signatures = program.signatures if is_own else function.assumptions
        context = Context(definition.locations, signatures, definition.statement, work)
        declare_parameters(context, definition)
        context.observer = observer
        type_expression(context, definition.node.body)


def _ancestors(statement: Statement) -> list[Statement]:
    """The statement, its owner, and so on out to the file."""
    chain = [statement]
    while (segment := chain[-1].segment) and segment.block and segment.block.owner:
        chain.append(segment.block.owner)
    return chain
