"""What one call of a function costs."""

from __future__ import annotations

from dataclasses import dataclass, replace

from qls.base.effort import Checkpoint
from qls.ir import commands as c
from qls.ir.walk import Mark, walk
from qls.types.call_graph import recursion_groups
from qls.types.problems import WARNINGS
from qls.types.program import TypedProgram
from qls.types.signature import Signature


@dataclass
class Cost:
    """Of the dearest path, with each loop run once and recursive calls left out."""

    merges: int = 0
    magic_states: int = 0
    peak_qubits: int = 0
    # Whether some path has fewer.
    merges_vary: bool = False
    magic_states_vary: bool = False
    # Whether a loop, or a recursive call, could make a call cost more.
    loops: bool = False
    recurses: bool = False


def costs(program: TypedProgram, checkpoint: Checkpoint) -> dict[str, Cost]:
    """Nothing is given for a function with an error that hides commands, or for its callers."""
    known: dict[str, Cost] = {}
    functions = program.functions
    for group in recursion_groups(
        {name: one.definition.callees for name, one in functions.items()}
    ):
        counter = _Counter(program, known, set(group), checkpoint)
        known.update({name: cost for name in group if (cost := counter.of_function(name))})
    return known


class _Counter:
    def __init__(
        self,
        program: TypedProgram,
        known: dict[str, Cost],
        group: set[str],
        checkpoint: Checkpoint,
    ) -> None:
        self._program = program
        self._known = known
        self._group = group
        self._checkpoint = checkpoint

    def of_function(self, name: str) -> Cost | None:
        self._checkpoint()
        function = self._program.functions[name]
        signature = function.signature
        callees = self._program.signatures.keys() & function.definition.callees
        if not isinstance(signature, Signature) or signature.has_unknown_effect:
            return None
        if not all(isinstance(one, WARNINGS) for one in function.problems):
            return None
        if not all(one in self._known or one in self._group for one in callees):
            return None
        occupied = {place for place, owner in enumerate(signature.occupants) if owner >= 0}
        return self._of(function.commands, occupied)

    def _of(self, commands: list[c.Command], occupied: set[int]) -> Cost:
        total = Cost(peak_qubits=len(occupied))
        # The costs so far of what encloses this point, and of the first arms that have ended.
        waiting: list[Cost] = []
        before_branches: list[set[int]] = []
        for count, command in enumerate(walk(commands), 1):
            if count % 4096 == 0:
                self._checkpoint()
            if isinstance(command, c.Alloc):
                occupied.add(command.location)
                total.magic_states += command.is_magic
            elif isinstance(command, c.Free):
                occupied.discard(command.location)
            elif isinstance(command, c.Merge):
                total.merges += len(command.locations) > 1
            elif isinstance(command, c.Call):
                _add(total, self._of_call(command, occupied))
            elif isinstance(command, (c.Branch, c.Loop)) or command is Mark.ELSE:
                if isinstance(command, c.Branch):
                    before_branches.append(set(occupied))
                elif command is Mark.ELSE:
                    occupied = before_branches.pop()
                waiting.append(total)
                total = Cost()
            elif command is Mark.END_BRANCH:
                part, total = _either(waiting.pop(), total), waiting.pop()
                _add(total, part)
            elif command is Mark.END_LOOP:
                once, total = total, waiting.pop()
                once.loops = once.merges + once.magic_states > 0
                _add(total, once)
            total.peak_qubits = max(total.peak_qubits, len(occupied))
        return total

    def _of_call(self, call: c.Call, occupied: set[int]) -> Cost:
        cost = Cost(recurses=True) if call.function in self._group else self._known[call.function]
        occupied.difference_update(call.locations)
        cost = replace(cost, peak_qubits=len(occupied) + cost.peak_qubits)
        signature = self._program.signatures[call.function]
        if isinstance(signature, Signature):
            pairs = zip(call.locations, signature.leftovers, strict=True)
            occupied.update(location for location, leftover in pairs if leftover)
        return cost


def _add(total: Cost, part: Cost) -> None:
    total.merges += part.merges
    total.magic_states += part.magic_states
    total.peak_qubits = max(total.peak_qubits, part.peak_qubits)
    total.merges_vary |= part.merges_vary
    total.magic_states_vary |= part.magic_states_vary
    total.loops |= part.loops
    total.recurses |= part.recurses


def _either(one: Cost, other: Cost) -> Cost:
    return Cost(
        max(one.merges, other.merges),
        max(one.magic_states, other.magic_states),
        max(one.peak_qubits, other.peak_qubits),
        one.merges_vary or other.merges_vary or one.merges != other.merges,
        one.magic_states_vary or other.magic_states_vary or one.magic_states != other.magic_states,
        one.loops or other.loops,
        one.recurses or other.recurses,
    )
