"""Neighbour lists packed into flat arrays, the form that the compiled solver reads."""

from __future__ import annotations

from array import array
from typing import NamedTuple


class Adjacency(NamedTuple):
    """The neighbours of `v` are `targets[starts[v]:starts[v + 1]]`."""

    starts: array[int]
    targets: array[int]
    routable: bytes  # 1 where a route may pass
    width: int  # 0 if the graph has no rows and columns


def filled(length: int, value: int = 0) -> array[int]:
    return array("i", [value]) * length


def lattice_adjacency(width: int, alive: bytes, routable: bytes) -> Adjacency:
    size = len(alive)
    result = Adjacency(filled(size + 1), filled(4 * size), routable, width)
    starts, targets = result.starts, result.targets
    count = 0
    for cell in range(size):
        if alive[cell]:
            if cell >= width and alive[cell - width]:
                targets[count] = cell - width
                count += 1
            if cell % width > 0 and alive[cell - 1]:
                targets[count] = cell - 1
                count += 1
            if cell % width + 1 < width and alive[cell + 1]:
                targets[count] = cell + 1
                count += 1
            if cell + width < size and alive[cell + width]:
                targets[count] = cell + width
                count += 1
        starts[cell + 1] = count
    return result


def edge_adjacency(size: int, edges: array[int]) -> Adjacency:
    result = Adjacency(filled(size + 1), filled(len(edges)), b"\1" * size, 0)
    starts, targets, ends = result.starts, result.targets, edges
    for index in range(len(ends)):
        starts[ends[index]] += 1
    for location in range(size):
        starts[location + 1] += starts[location]
    # Each list is filled from its end, which leaves `starts` at its beginning.
    for index in range(len(ends) - 1, -1, -1):
        starts[ends[index]] -= 1
        targets[starts[ends[index]]] = ends[index ^ 1]
    return result
