"""The functions that calls refer to, and what an edit changed in them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from itertools import compress
from operator import is_not

from qls.connectivity.solve.summary import Summary
from qls.ir.bodies import Body


class Functions:
    """`bodies` is never changed afterwards, and an unchanged function keeps its `Body`."""

    def __init__(self, bodies: Mapping[str, Body], previous: Functions | None = None) -> None:
        self._bodies = bodies
        old_bodies = previous._bodies if previous else {}
        old = previous.summaries if previous else {}
        self.summaries: dict[str, Summary] = old
        self.edited: set[str] = set()
        if bodies is not old_bodies:
            is_edited = map(is_not, bodies.values(), map(old_bodies.get, bodies))
            self.edited = set(compress(bodies, is_edited))
            fresh = {name: Summary(bodies[name].commands) for name in self.edited}
            self.summaries = old | fresh
            for name in old.keys() - bodies.keys():
                del self.summaries[name]
        # Those with a `via` or a block, in themselves or in a function that they call.
        self.needing_unfolding: set[str] = previous.needing_unfolding if previous else set()
        if any(_links(self.summaries[name]) != _links(old.get(name)) for name in self.edited):
            self.needing_unfolding = self._needing_unfolding()

    def _needing_unfolding(self) -> set[str]:
        found = {name for name, summary in self.summaries.items() if summary.needs_unfolding}
        callers = defaultdict(list)
        for name, summary in self.summaries.items() if found else ():
            for callee in summary.callees:
                callers[callee].append(name)
        pending = list(found)
        while pending:
            fresh = set(callers[pending.pop()]) - found
            found |= fresh
            pending += fresh
        return found


def _links(summary: Summary | None) -> tuple[bool, set[str]] | None:
    return None if summary is None else (summary.needs_unfolding, set(summary.callees))
