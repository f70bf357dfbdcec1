"""The nodes and edges that a JSON or GraphML file declares."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Sequence

from qls.arch.errors import quoted
from qls.arch.formats.graph_file import GraphFile, Span
from qls.arch.graph import Architecture, require_size
from qls.arch.nodes import (
    ONE_WAY_HINT,
    NameClashError,
    Node,
    build_architecture,
    node_from_text,
    node_names,
    one_way_problem,
)


class NodeTable:
    """`node_span` and `edge_span` give the place of the n-th node or edge, when one is needed.

    `directed` lists the edges that go one way, and so count only with one that leads back.
    """

    def __init__(
        self,
        file: GraphFile,
        ids: list[Node],
        ends: list[Node],
        directed: Sequence[int],
        node_span: Callable[[int], Span],
        edge_span: Callable[[int], Span],
    ) -> None:
        require_size(len(ids), file.description)
        self._file = file
        self._ids = ids
        self._nodes = list(map(_meaning, ids))
        self._ends = ends
        self._directed = directed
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
        # An edge may spell a node in another way, as with NumPy's integers in place of Python's.
        numbers.update((node, index) for index, node in enumerate(self._nodes))
        found = (
            numbers[end] if end in numbers else numbers.get(_meaning(end), -1) for end in self._ends
        )
        edges = array("i", found)
        for index, number in enumerate(edges):
            if number < 0:
                file.report(
                    self._edge_span(index // 2),
                    f"this edge ends at {quoted(repr(self._ends[index]))}, which is not a node",
                    "declare the node, or correct the edge",
                )
        file.stop_if_faulty()
        if self._directed:
            self._require_both_ways(edges)
        try:
            return build_architecture(self._nodes, edges, file.description, file.path)
        except NameClashError as clash:
            file.fail(self._node_span(clash.index), clash.problem, clash.hint)

    def find(self, name: str) -> Span | None:
        names = node_names(self._nodes)
        return self._node_span(names.index(name)) if name in names else None

    def _require_both_ways(self, edges: array[int]) -> None:
        pairs = list(zip(edges[::2], edges[1::2], strict=True))
        ways = set(pairs)
        ways.update(
            pairs[index][::-1] for index in set(range(len(pairs))).difference(self._directed)
        )
        for index in self._directed:
            if pairs[index][::-1] not in ways:
                problem = one_way_problem(*(self._nodes[end] for end in pairs[index]))
                self._file.fail(self._edge_span(index), problem, ONE_WAY_HINT)


def _meaning(node: Node) -> Node:
    return node_from_text(node) if isinstance(node, str) else node
