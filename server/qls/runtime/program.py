"""A program, ready to run."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain, starmap
from typing import NamedTuple

from qls.arch.graph import Architecture
from qls.syntax import nodes
from qls.syntax.arms import in_a_row
from qls.syntax.libraries import NO_IMPORTS, Imports
from qls.syntax.parser import Syntax
from qls.syntax.positions import Placed, Span, statements_of
from qls.syntax.tree import Block, Statement

Expression = tuple[Statement, nodes.Node]


class Program:
    """The paper's ⟨D, e⟩ and its graph G. It must parse, but need not be well typed."""

    def __init__(
        self, syntax: Syntax, architecture: Architecture, imports: Imports = NO_IMPORTS
    ) -> None:
        if syntax.faults:
            raise ValueError("a program with syntax errors cannot run")
        self.text = syntax.text
        self.imports = imports
        self.main = syntax.root
        self.architecture = architecture
        self.has_boundaries = False
        self.functions: dict[str, tuple[Statement, nodes.Function]] = {}
        for statement in syntax.declarations:
            node = statement.shape.node
            if isinstance(node, nodes.Function):
                self.functions.setdefault(statement.words[node.name], (statement, node))
            elif isinstance(node, nodes.ArchLine):
                self.has_boundaries = node.has_boundaries

    def function(self, name: str, caller: Statement) -> tuple[Statement, nodes.Function] | None:
        """A call means the function of its own file, or else one that this file imports."""
        home = self.imports.library_of(caller)
        if home is None and name in self.functions:
            return self.functions[name]
        library = self.imports.provider(name, home)
        if library is None or library.syntax.faults:
            return None
        statement = library.functions[name]
        assert isinstance(statement.shape.node, nodes.Function)
        return statement, statement.shape.node

    def span(self, site: Site) -> Span:
        """In the text of its own file."""
        library = self.imports.library_of(site.statement)
        return Placed(library.syntax.source if library else self.text, site.statement).span(
            site.part
        )

    @cached_property
    def unused_steps(self) -> dict[Site, str]:
        """The steps of the top level whose value nothing reads, by name. `e;` is called `_`."""
        unused: dict[Site, str] = {}
        wanted: set[str] = set()
        for statement, step in reversed(list(with_arms(steps_of(self.main)))):
            name = statement.words[step.name] if isinstance(step, nodes.Let) else "_"
            is_read = isinstance(step, nodes.Let) and name in wanted
            if not is_read and not any(isinstance(one, nodes.Boolean) for one in step.children()):
                unused[Site(statement, step)] = name
            if isinstance(step, nodes.Let):
                wanted.discard(name)
            wanted.update(_names_read(statement, step))
        return unused


class Site(NamedTuple):
    statement: Statement
    part: nodes.Node | nodes.Slot


def steps_of(block: Block) -> Iterator[Expression]:
    return ((one, one.shape.node) for one in statements_of(block) if not one.shape.is_declaration)


def with_arms(steps: Iterable[Expression]) -> Iterator[Expression]:
    """The arms of a block run one after another, as steps of the sequence around it."""
    return chain.from_iterable(starmap(in_a_row, steps))


def _names_read(statement: Statement, node: nodes.Node) -> set[str]:
    """The free variables that stand where a `bool` may."""
    # Each part comes after the one that holds it, so in reverse its own parts are done first.
    order = [(statement, node)]
    for part in order:
        order += _parts(*part)
    free: dict[Expression, set[str]] = {}
    for owner, whole in reversed(order):
        slots = whole.arguments if isinstance(whole, nodes.Call) else ()
        slots = (whole.name,) if isinstance(whole, nodes.Variable) else slots
        free[owner, whole] = names = {owner.words[slot] for slot in slots}
        for inner, step in reversed(_parts(owner, whole)):
            if isinstance(step, nodes.Let):
                names.discard(inner.words[step.name])
            names |= free[inner, step]
    return free[statement, node]


def _parts(statement: Statement, node: nodes.Node) -> list[Expression]:
    if isinstance(node, nodes.Hole):
        return list(with_arms(steps_of(statement.blocks[node.index])))
    parts = [] if isinstance(node, nodes.Par) else [(statement, one) for one in node.children()]
    return list(with_arms(parts)) if isinstance(node, nodes.Seq) else parts
