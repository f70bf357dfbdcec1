"""A program, ready to run."""

from __future__ import annotations

from typing import NamedTuple

from qls.arch.graph import Architecture
from qls.syntax import nodes
from qls.syntax.parser import Syntax
from qls.syntax.positions import Placed, Span
from qls.syntax.tree import Statement


class Program:
    """The paper's ⟨D, e⟩ and its graph G. It must parse, but need not be well typed."""

    def __init__(self, syntax: Syntax, architecture: Architecture) -> None:
        if syntax.faults:
            raise ValueError("a program with syntax errors cannot run")
        self.text = syntax.text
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

    def span(self, site: Site) -> Span:
        return Placed(self.text, site.statement).span(site.part)


class Site(NamedTuple):
    statement: Statement
    part: nodes.Node | nodes.Slot
