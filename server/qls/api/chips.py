"""The chip that a Python caller names, and a schedule's locations as the user writes them."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from qls.arch.errors import ArchError
from qls.arch.from_networkx import from_networkx
from qls.arch.graph import Architecture
from qls.arch.nodes import as_node, node_names
from qls.arch.resolve import ArchResolver
from qls.base.limits import LimitError
from qls.schedule.chip import Chip

if TYPE_CHECKING:
    import networkx as nx

CellOf = Callable[[Hashable], int]

Arch: TypeAlias = "nx.Graph[Any] | str | os.PathLike[str]"


def new_resolver(arch: Arch | None, path: Path | None = None) -> ArchResolver:
    """Raises `ArchError` or `LimitError` for a faulty networkx graph."""
    if arch is None or isinstance(arch, str):
        return ArchResolver(path, arch)
    if isinstance(arch, os.PathLike):
        return ArchResolver(path, Path(arch))
    if not hasattr(arch, "adjacency"):
        raise TypeError(
            f"arch must be a networkx graph, a str or a path, not {type(arch).__name__}"
        )
    return ArchResolver(path, from_networkx(arch))


def resolver_of(arch: Arch | None) -> ArchResolver:
    """For the functions that give no diagnostics, and so raise `ValueError`."""
    try:
        return new_resolver(arch)
    except (ArchError, LimitError) as error:
        raise ValueError(error.message) from None


def chip_of(arch: nx.Graph[Any] | str | os.PathLike[str]) -> tuple[Chip, CellOf]:
    """A location that the chip lacks is a fault of the schedule, so it gets a cell off the chip."""
    try:
        if isinstance(arch, (str, os.PathLike)):
            return _from_setting(arch if isinstance(arch, str) else Path(arch))
        if hasattr(arch, "adjacency"):
            return _from_graph(arch)
    except (ArchError, LimitError) as error:
        raise ValueError(error.message) from None
    raise TypeError(f"arch must be a networkx graph, a str or a path, not {type(arch).__name__}")


def _from_setting(setting: str | Path) -> tuple[Chip, CellOf]:
    architecture = ArchResolver(override=setting).resolve(None)
    assert architecture is not None
    chip = Chip(architecture)

    def cell_of(location: Hashable) -> int:
        node = as_node(location)
        if node is None:
            raise TypeError(f"a location is a name, a number or a (row, column), not {location!r}")
        if isinstance(node, tuple):
            return chip.cell(node[1], node[0])
        name = node if isinstance(node, str) else f"l{node}"
        cell = architecture.index(name)
        return cell if cell >= 0 else chip.outside(name)

    return chip, cell_of


def _from_graph(graph: nx.Graph[Any]) -> tuple[Chip, CellOf]:
    architecture, names = _named(graph)
    cells = {node: architecture.index(name) for node, name in zip(graph, names, strict=True)}
    nodes = {cell: node for node, cell in cells.items()}
    chip = Chip(architecture, name_cell=lambda cell: str(nodes.get(cell, cell)))

    def cell_of(location: Hashable) -> int:
        # JSON turns a pair into a list.
        node = tuple(location) if isinstance(location, list) else location
        return cells[node] if node in cells else chip.outside(str(node))

    return chip, cell_of


def _named(graph: nx.Graph[Any]) -> tuple[Architecture, list[str]]:
    """Nodes get the names that `qls.check` gives them. Where it gives none, they are numbered."""
    nodes = [node for node in map(as_node, graph) if node is not None]
    names = node_names(nodes)
    if len(set(names)) < len(graph):
        import networkx as nx

        return _named(nx.convert_node_labels_to_integers(graph))
    return from_networkx(graph), names
