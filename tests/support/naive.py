"""The paper's naive algorithm: one graph search for each merge. It is the solver's reference."""

from copy import copy
from functools import cache
from itertools import product
from typing import assert_never

import networkx as nx

from qls.ir import commands as c
from qls.ir.sides import ANY_SIDES, AS_GIVEN, TURNED
from qls.ir.walk import arms_of


def failing_merges(program, architecture):
    """The set of (merge or block, outermost call or None) that fail on some path."""
    search = NaiveSearch(program, architecture)
    search.run(program.commands, frozenset(), None, None, None)
    return search.failures


class NaiveSearch:
    def __init__(self, program, architecture):
        self.program = program
        self.graph = nx.relabel_nodes(architecture.to_networkx(), architecture.index)
        self.width = getattr(architecture, "width", None)
        cells = getattr(architecture, "cells", None) or b""
        self.reserved = {location for location, cell in enumerate(cells) if cell in b"MY"}
        self.failures = set()
        self.open_calls = set()

    def run(self, commands, occupied, places, sides, outer):
        """Gives the occupied locations afterwards, or None for a path that only recurses."""

        def real(locations):
            return [places[one] if places else one for one in locations]

        def real_sides(locations, values):
            pairs = zip(locations, values or [ANY_SIDES] * len(locations), strict=True)
            return [sides[at] ^ (v & 1) if AS_GIVEN <= v < ANY_SIDES else v for at, v in pairs]

        def nested(inner):
            return self.run(inner, occupied, places, sides, outer)

        for command in commands:
            if isinstance(command, c.Alloc):
                occupied |= set(real([command.location]))
            elif isinstance(command, c.Free):
                occupied -= set(real([command.location]))
            elif isinstance(command, c.Merge):
                axes = real_sides(command.locations, command.axes)
                via = None if command.via is None else real(command.via)
                if not self.can_merge(occupied, real(command.locations), axes, via):
                    self.failures.add((command, outer))
            elif isinstance(command, c.Run):
                occupied = nested(command.commands)
            elif isinstance(command, c.Loop):
                nested(command.guard + command.body)
            elif isinstance(command, c.Branch):
                ends = {nested(command.then), nested(command.otherwise)} - {None}
                assert len(ends) <= 1
                occupied = ends.pop() if ends else None
            elif isinstance(command, c.Call):
                given = real_sides(command.locations, command.sides)
                occupied = self.call(command, occupied, real(command.locations), given, outer)
            elif isinstance(command, c.Par):
                occupied = self.block(command, occupied, places, sides, outer)
            elif not isinstance(command, (c.Rename, c.Turn, c.Phase)):
                assert_never(command)
            if occupied is None:
                return None
        return occupied

    def block(self, par, occupied, places, sides, outer):
        """Rules 3 and 4 to the letter: it tries every way to share out the free locations."""
        arms = arms_of(par)
        owned = [{places[one] if places else one for one in arm.owned} for arm in arms]
        free = sorted(self.graph.nodes - occupied - set().union(*owned))

        @cache
        def outcome(index, share):
            search = copy(self)
            search.failures = set()
            taken = frozenset(self.graph.nodes - share - (owned[index] - occupied))
            return search.run(arms[index].commands, taken, places, sides, outer), search.failures

        def passes(index, owners):
            share = frozenset(at for at, owner in zip(free, owners, strict=True) if owner == index)
            return not outcome(index, share)[1]

        alone = [outcome(index, frozenset(free)) for index in range(len(arms))]
        needy = [index for index in range(len(arms)) if outcome(index, frozenset())[1]]
        if failures := set().union(*(failures for _, failures in alone)):
            self.failures |= failures
        elif needy and not any(
            all(passes(index, owners) for index in needy)
            for owners in product(needy, repeat=len(free))
        ):
            self.failures.add((par, outer))
        for own, (after, _) in zip(owned, alone, strict=True):
            occupied = occupied - own | after & own
        return occupied

    def call(self, call, occupied, places, sides, outer):
        key = (call.function, tuple(places), tuple(sides), occupied)
        if key in self.open_calls:
            leftovers = self.program.signatures[call.function].leftovers
            left = {place for place, one in zip(places, leftovers, strict=True) if one}
            return occupied - set(places) | left
        self.open_calls.add(key)
        body = self.program.functions[call.function].commands
        occupied = self.run(body, occupied, places, sides, outer or call)
        self.open_calls.remove(key)
        return occupied

    def can_merge(self, occupied, qubits, axes, via):
        sides = [self.side_cells(qubit, axis) for qubit, axis in zip(qubits, axes, strict=True)]
        if not via and len(qubits) == 2 and qubits[0] in sides[1] and qubits[1] in sides[0]:
            return True
        free = self.graph.nodes - occupied - self.reserved
        if via is None:
            routes = nx.connected_components(self.graph.subgraph(free))
        else:
            is_usable = via and free >= set(via) and nx.is_connected(self.graph.subgraph(via))
            routes = [set(via)] if is_usable else []
        return any(all(route & cells for cells in sides) for route in routes)

    def side_cells(self, qubit, axis):
        neighbours = set(self.graph[qubit])
        if axis >= ANY_SIDES:
            return neighbours
        vertical = neighbours & {qubit - self.width, qubit + self.width}
        return neighbours - vertical if axis == TURNED else vertical
