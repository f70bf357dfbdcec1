"""Architectures from networkx's graph objects."""

from __future__ import annotations

from array import array
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qls.arch.errors import ArchError, quoted
from qls.arch.graph import Architecture, require_size
from qls.arch.nodes import (
    NODE_HINT,
    ONE_WAY_HINT,
    NameClashError,
    as_node,
    build_architecture,
    one_way_problem,
)

if TYPE_CHECKING:
    import networkx as nx


def from_networkx(
    graph: nx.Graph[Any], description: str = "networkx graph", path: Path | None = None
) -> Architecture:
    """A copy of `graph`, so later changes to it have no effect. Raises `ArchError`."""
    for source, target in graph.edges() if graph.is_directed() else ():
        if not graph.has_edge(target, source):
            problem = f"in {description}, {one_way_problem(source, target)}"
            raise ArchError(problem, path, hint=ONE_WAY_HINT)
    if len(graph) == 0:
        raise ArchError(f"{description} has no nodes", path)
    require_size(len(graph), description)
    nodes = []
    for value in graph:
        node = as_node(value)
        if node is None:
            problem = f"the node {quoted(repr(value))} of {description} cannot name a location"
            raise ArchError(problem, path, hint=NODE_HINT)
        nodes.append(node)
    numbers = {value: number for number, value in enumerate(graph)}
    edges = array("i", (numbers[end] for edge in graph.edges() for end in edge))
    try:
        return build_architecture(nodes, edges, description, path)
    except NameClashError as clash:
        raise ArchError(f"in {description}, {clash.problem}", path, hint=clash.hint) from None
