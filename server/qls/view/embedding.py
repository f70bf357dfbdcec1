"""Lays out a graph that is not a grid. The same graph always gets the same picture.

Distances on the page follow distances in the graph (stress majorisation). networkx does the
searches, but its layouts need NumPy, which the editor's server lacks. Points are complex numbers.
"""

from __future__ import annotations

import cmath
import itertools
import math

import networkx as nx

from qls.base.effort import Checkpoint

_EDGE_LENGTH = 1.6
# Centres are snapped to a mesh with this many steps to the unit, and kept a unit apart.
_MESH = 5
_MOST_ROUNDS = 60
# Bounds the time: a large graph gets fewer reference points and fewer rounds.
_TERMS, _WORK = 20_000, 600_000


def embed(neighbours: list[list[int]], checkpoint: Checkpoint) -> list[tuple[float, float]]:
    """A centre for each vertex. Connected parts are set in rows, the largest first."""
    centres = [(0.0, 0.0)] * len(neighbours)
    row_width = max(8.0, 1.5 * _EDGE_LENGTH * math.sqrt(len(neighbours)))
    left = top = bottom = 0.0
    parts = nx.connected_components(nx.from_dict_of_lists(dict(enumerate(neighbours))))
    for part in sorted(map(sorted, parts), key=len, reverse=True):
        number = {vertex: index for index, vertex in enumerate(part)}
        local = nx.from_dict_of_lists(
            {number[one]: [number[other] for other in neighbours[one]] for one in part}
        )
        rough = _upright(local, _relaxed(local, len(part) / len(neighbours), checkpoint))
        points = _apart(_squared(local, rough) or rough)
        width = max(x for x, _ in points)
        if left and left + width > row_width:
            left, top = 0.0, bottom + _EDGE_LENGTH
        for vertex, (x, y) in zip(part, points, strict=True):
            centres[vertex] = round(left + x, 1), round(top + y, 1)
            bottom = max(bottom, top + y)
        left += width + _EDGE_LENGTH
    return centres


def _relaxed(graph: nx.Graph[int], share: float, checkpoint: Checkpoint) -> list[complex]:
    """Each vertex keeps its distance from its neighbours, and from pivots that lie far apart."""
    vertices = range(len(graph))
    pivots: dict[int, dict[int, int]] = {}
    nearest = nx.single_source_shortest_path_length(graph, 0)
    while len(pivots) < min(len(vertices), max(6, int(_TERMS * share) // len(vertices))):
        checkpoint()
        pivot = max((one for one in vertices if one not in pivots), key=nearest.__getitem__)
        reach = pivots[pivot] = nx.single_source_shortest_path_length(graph, pivot)
        earlier = reach if len(pivots) == 1 else nearest
        nearest = {one: min(earlier[one], reach[one]) for one in vertices}
    points = _projected(list(pivots.values())[:12], len(vertices))
    terms = [
        [(pivot, reach[one]) for pivot, reach in pivots.items() if reach[one] > 1]
        + [(other, 1) for other in graph[one]]
        for one in vertices
    ]
    for _ in range(min(_MOST_ROUNDS, int(_WORK * share) // max(1, sum(map(len, terms))))):
        checkpoint()
        for one, pulls in enumerate(terms):
            here, total, weights = points[one], 0j, 0.0
            for other, distance in pulls:
                away, weight = here - points[other], 1 / distance**2
                total += weight * (points[other] + distance * away / (abs(away) or 1))
                weights += weight
            points[one] = total / weights if weights else here
    return points


def _projected(reaches: list[dict[int, int]], size: int) -> list[complex]:
    """A first guess: the two directions in which the distances to the pivots vary the most."""
    means = [(reach, sum(reach.values()) / size) for reach in reaches]
    columns = [[reach[one] - mean for one in range(size)] for reach, mean in means]
    products = [[_dot(one, other) for other in columns] for one in columns]
    axes: list[list[float]] = []
    for seed in (1, 2):
        axis = [math.sin(seed * index + 1) for index in range(len(columns))]
        for _ in range(50):
            axis = [_dot(row, axis) for row in products]
            for earlier in axes:
                overlap = _dot(axis, earlier)
                axis = [value - overlap * part for value, part in zip(axis, earlier, strict=True)]
            length = math.hypot(*axis) or 1
            axis = [value / length for value in axis]
        axes.append(axis)
    # The nudge separates vertices that are equally far from every pivot.
    return [
        complex(*(_dot(axis, list(row)) for axis in axes)) + cmath.rect(0.05, 2.4 * one)
        for one, row in enumerate(zip(*columns, strict=True))
    ]


def _dot(one: list[float], other: list[float]) -> float:
    return sum(map(float.__mul__, one, other))


def _upright(graph: nx.Graph[int], points: list[complex]) -> list[complex]:
    """Scaled, and turned so that edges run across and down, from the first vertex at top left."""
    edges = [points[one] - points[other] for one in graph for other in graph[one]]
    if not edges:
        return points
    slant = cmath.phase(sum(cmath.rect(1, 4 * cmath.phase(edge)) for edge in edges)) / 4
    typical = sorted(map(abs, edges))[len(edges) // 2] or 1
    middle = sum(points) / len(points)
    # Where vertices have many edges, the edges need more room to be told apart.
    length = min(max(_EDGE_LENGTH, 0.8 * len(edges) / len(points)), 2 * _EDGE_LENGTH)
    points = [(point - middle) * cmath.rect(length / typical, -slant) for point in points]
    if sum(point.imag**2 - point.real**2 for point in points) > 0:
        points = [complex(point.imag, point.real) for point in points]
    across, down = (-1 if value > 0 else 1 for value in (points[0].real, points[0].imag))
    return [complex(across * point.real, down * point.imag) for point in points]


def _squared(graph: nx.Graph[int], rough: list[complex]) -> list[complex] | None:
    """Exact rows and columns, if the graph turns out to be a grid with parts missing."""

    def step(one: int, other: int) -> complex:
        return (1, 1j, -1, -1j)[round(cmath.phase(rough[other] - rough[one]) / (math.pi / 2))]

    exact = {0: 0j}
    for one, other in nx.bfs_edges(graph, 0):
        exact[other] = exact[one] + step(one, other)
    is_consistent = all(exact[one] + step(one, other) == exact[other] for one, other in graph.edges)
    if not is_consistent or len(set(exact.values())) < len(rough):
        return None
    return [exact[one] * _EDGE_LENGTH for one in range(len(rough))]


def _apart(points: list[complex]) -> list[tuple[float, float]]:
    """Moves each point along a spiral until its cell overlaps no earlier one."""
    taken: dict[tuple[int, int], tuple[int, int]] = {}
    # Where the last search from each square ended, so that a crowd is not searched again.
    turns: dict[tuple[int, int], int] = {}
    placed = []
    for point in points:
        square = round(point.real), round(point.imag)
        for turn in itertools.count(turns.get(square, 0)):
            tried = (point + cmath.rect(0.25 * math.sqrt(turn), 2.4 * turn)) * _MESH
            x, y = round(tried.real), round(tried.imag)
            column, row = x // _MESH, y // _MESH
            near = (taken.get((column + i, row + j)) for i in (0, -1, 1) for j in (0, -1, 1))
            if not any(one and max(abs(one[0] - x), abs(one[1] - y)) < _MESH for one in near):
                break
        turns[square], taken[column, row] = turn, (x, y)
        placed.append((x, y))
    left, top = min(x for x, _ in placed), min(y for _, y in placed)
    return [((x - left) / _MESH, (y - top) / _MESH) for x, y in placed]
