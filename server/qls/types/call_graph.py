"""Orders functions so that callees come first, with mutually recursive ones together."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from qls.types.rules.functions import TypedFunction
from qls.types.signature import Signature


def callee_keys(function: TypedFunction) -> list[str]:
    """The functions that it calls, of those that are defined."""
    assumed = sorted(function.assumptions.items())
    return [one.key if isinstance(one, Signature) else name for name, one in assumed]


def reachable(names: Iterable[str], neighbours: Callable[[str], Iterable[str]]) -> list[str]:
    """The names, and then all that they lead to."""
    found = list(names)
    seen = set(found)
    for name in found:
        for neighbour in neighbours(name):
            if neighbour not in seen:
                seen.add(neighbour)
                found.append(neighbour)
    return found


def recursion_groups(callees: Mapping[str, Sequence[str]]) -> Iterator[list[str]]:
    """Tarjan's algorithm, with its own stack.

    networkx has it too, but takes longer to import than a small file takes to check.
    """
    order: dict[str, int] = {}
    lowest: dict[str, int] = {}
    open_names: list[str] = []
    for root in callees:
        path = [] if root in order else [(root, iter(callees[root]))]
        while path:
            name, remaining = path[-1]
            if name not in order:
                order[name] = lowest[name] = len(order)
                open_names.append(name)
            for callee in remaining:
                if callee in callees and callee not in order:
                    path.append((callee, iter(callees[callee])))
                    break
                if callee in lowest:
                    lowest[name] = min(lowest[name], order[callee])
            else:
                path.pop()
                if lowest[name] < order[name]:
                    caller = path[-1][0]
                    lowest[caller] = min(lowest[caller], lowest[name])
                else:
                    yield _close_group(name, open_names, lowest)


def _close_group(root: str, open_names: list[str], lowest: dict[str, int]) -> list[str]:
    group = [open_names.pop()]
    while group[-1] != root:
        group.append(open_names.pop())
    for name in group:
        del lowest[name]
    return group
