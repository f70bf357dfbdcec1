"""The nodes and edges that a JSON or GraphML file declares."""

from __future__ import annotations

from array import array
from collections.abc import Callable

from qls.arch.errors import quoted
from qls.arch.formats.graph_file import GraphFile, Span
from qls.arch.graph import Architecture, require_size
from qls.arch.nodes import NameClashError, Node, build_architecture, node_from_text, node_names


class NodeTable:
    """`node_span` and `edge_span` give the place of the n-th node or edge, when one is needed."""

    def __init__(
        self,
        file: GraphFile,
        ids: list[Node],
        ends: list[Node],
        node_span: Callable[[int], Span],
        edge_span: Callable[[int], Span],
    ) -> None:
        require_size(len(ids), file.description)
        self._file = file
        self._ids = ids
        self._nodes = [node_from_text(node) if isinstance(node, str) else node for node in ids]
        self._ends = ends
        self._node_span = node_span
        self._edge_span = edge_span

    def build(self) -> Architecture:
        file = self._file
        if not self._ids:
            file.fail(file.line_at(0), "the graph has no nodes")
        numbers: dict[Node, int] = {}
        for index, node in enumerate(self._ids):
            if numbers.setdefault(node, index) != index:
                problem = f"the node {quoted(str(node))} is declared twice"
                file.report(self._node_span(index), problem, "remove or rename one of them")
        edges = array("i", (numbers.get(end, -1) for end in self._ends))
        for index, number in enumerate(edges):
            if number < 0:
                file.report(
                    self._edge_span(index // 2),
                    f"this edge ends at {quoted(repr(self._ends[index]))}, which is not a node",
                    "declare the node, or correct the edge",
                )
        file.stop_if_faulty()
        try:
            return build_architecture(self._nodes, edges, file.description, file.path)
        except NameClashError as clash:
            file.fail(self._node_span(clash.index), clash.problem, clash.hint)

    def find(self, name: str) -> Span | None:
        names = node_names(self._nodes)
        return self._node_span(names.index(name)) if name in names else None
