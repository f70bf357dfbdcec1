"""A breadth-first search for where networkx will not do.

networkx takes longer to import than a small check takes to run, and it must copy the whole chip
before it can search a corner of it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator


def breadth_first(
    neighbours: Callable[[int], Iterable[int]], seeds: Iterable[int]
) -> Iterator[tuple[int, int]]:
    """Yields each location that the seeds reach with its distance, the nearest first."""
    distances = dict.fromkeys(seeds, 0)
    queue = list(distances)
    for location in queue:
        yield location, distances[location]
        for other in neighbours(location):
            if other not in distances:
                distances[other] = distances[location] + 1
                queue.append(other)
