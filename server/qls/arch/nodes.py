"""How networkx's nodes become locations, whether they come from a graph object or a file."""

from __future__ import annotations

import operator
import re
from array import array
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from qls.arch.errors import quoted
from qls.arch.graph import MAX_NAME_LENGTH, Architecture, Lattice, NamedGraph, require_size
from qls.base.limits import MAX_LOCATIONS

Node = str | int | tuple[int, int]

NODE_HINT = (
    "a node is an integer, a (row, column) pair, "
    f"or a string of 1 to {MAX_NAME_LENGTH} printable characters"
)
ONE_WAY_HINT = "a merge has no direction; if one way is enough, use `graph.to_undirected()`"
# NumPy 2 prints a pair of its integers as `(np.int64(0), np.int64(1))`.
_NUMPY_INTEGER = re.compile(r"(?:np|numpy)\.u?(?:int\w*|long|longlong)\((-?[0-9]+)\)")
_LARGEST_NUMBER = 10**18


class NameClashError(Exception):
    """Node number `index` has the name of an earlier one."""

    hint = "rename one of them"

    def __init__(self, problem: str, index: int) -> None:
        super().__init__(problem)
        self.problem = problem
        self.index = index


def build_architecture(
    nodes: Sequence[Node], edges: array[int], description: str, path: Path | None
) -> Architecture:
    """`edges` holds the two ends of each edge in turn, as indices into `nodes`."""
    require_size(len(nodes), description)
    graph = NamedGraph(node_names(nodes), edges, description, path)
    if len(graph.numbers) < len(nodes):
        _raise_clash(nodes, graph.names)
    pairs = [node for node in nodes if isinstance(node, tuple)]
    return (len(pairs) == len(nodes) and _as_lattice(pairs, graph)) or graph


def as_node(value: object) -> Node | None:
    if isinstance(value, str):
        name = str.__str__(value)  # the plain string, also for an enum's member
        return name if 0 < len(name) <= MAX_NAME_LENGTH and name.isprintable() else None
    if isinstance(value, (tuple, list)) and len(value) == 2:
        row, column = _as_integer(value[0]), _as_integer(value[1])
        return None if row is None or column is None else (row, column)
    return _as_integer(value)


def node_from_text(text: str) -> Node:
    """Undoes `str(node)`, which is how GraphML holds an integer or a pair."""
    plain = _NUMPY_INTEGER.sub(r"\1", text)
    if re.fullmatch(r"0|[1-9][0-9]{0,17}", plain):
        return int(plain)
    pair = re.fullmatch(r"\((-?[0-9]{1,18}), ?(-?[0-9]{1,18})\)", plain)
    return (int(pair[1]), int(pair[2])) if pair else text


def one_way_problem(source: object, target: object) -> str:
    ends = f"from {quoted(str(source))} to {quoted(str(target))}"
    return f"the edge {ends} is directed, and none leads back"


def node_names(nodes: Sequence[Node]) -> list[str]:
    top, left, width, _ = _frame([node for node in nodes if isinstance(node, tuple)])

    def name(node: Node) -> str:
        if isinstance(node, tuple):
            return f"l{(node[0] - top) * width + node[1] - left}"
        return node if isinstance(node, str) else f"l{node}"

    return list(map(name, nodes))


def _as_integer(value: Any) -> int | None:
    if isinstance(value, bool):
        return None
    try:
        number = operator.index(value)  # NumPy's integers are not `int`.
    except TypeError:
        return None
    return number if abs(number) < _LARGEST_NUMBER else None


def _frame(pairs: list[tuple[int, int]]) -> tuple[int, int, int, int]:
    """The top, left, width and height of the grid that holds `pairs` and (0, 0)."""
    rows = {0, *(row for row, _ in pairs)}
    columns = {0, *(column for _, column in pairs)}
    return min(rows), min(columns), max(columns) - min(columns) + 1, max(rows) - min(rows) + 1


def _as_lattice(pairs: list[tuple[int, int]], graph: NamedGraph) -> Lattice | None:
    """The same graph with rows and columns, if its edges are just those between neighbours."""
    top, left, width, height = _frame(pairs)
    if width * height > MAX_LOCATIONS:
        return None
    cell_of = [(row - top) * width + column - left for row, column in pairs]
    cells = bytearray(b"X" * (width * height))
    for cell in cell_of:
        cells[cell] = ord("r")
    joined_down, joined_right = bytearray(len(cells)), bytearray(len(cells))
    ends = map(cell_of.__getitem__, graph.edges)
    for one, other in zip(ends, ends, strict=True):
        low, high = (one, other) if one < other else (other, one)
        if high - low == width:
            joined_down[low] = 1
        elif high - low == 1 and high % width:
            joined_right[low] = 1
        elif high != low:
            return None
    for cell in cell_of:
        if cell + width < len(cells) and cells[cell + width] == ord("r") and not joined_down[cell]:
            return None
        if (cell + 1) % width and cells[cell + 1] == ord("r") and not joined_right[cell]:
            return None
    layout = bytes(cells) if len(pairs) < len(cells) else None
    return Lattice(width, height, layout, graph.description, graph.path)


def _raise_clash(nodes: Sequence[Node], names: list[str]) -> None:
    first: dict[str, int] = {}
    for index, name in enumerate(names):
        if first.setdefault(name, index) != index:
            one, other = (quoted(repr(nodes[which])) for which in (first[name], index))
            raise NameClashError(f"the nodes {one} and {other} both mean {quoted(name)}", index)
