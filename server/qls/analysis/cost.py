"""What a Q_LS program and each of its functions cost."""

from __future__ import annotations

from collections import ChainMap

from qls.base.effort import Checkpoint, carry_on
from qls.ir.cost import Tallies, Tally
from qls.types.call_graph import callee_keys, recursion_groups
from qls.types.problems import WARNINGS
from qls.types.program import TypedProgram
from qls.types.signature import Signature


class ProgramCost:
    """An error may hide commands. So a function that has one has no tally, nor have its callers."""

    def __init__(self, program: TypedProgram, checkpoint: Checkpoint = carry_on) -> None:
        self.functions: dict[str, Tally] = {}
        self.tallies = Tallies(self.functions, checkpoint)
        self._program = program
        self._checkpoint = checkpoint
        self._callees = {key: callee_keys(function) for key, function in program.functions.items()}
        for group in recursion_groups(self._callees):
            if self._is_countable(group):
                self.functions.update({name: self._count(name, group) for name in group})

    def main(self) -> Tally | None:
        """None if the program has an error anywhere."""
        program = self._program
        is_sound = not program.syntax.faults and len(self.functions) == len(program.functions)
        if is_sound and all(isinstance(one, WARNINGS) for one in program.problems):
            return self.tallies.of(program.commands)
        return None

    def with_arguments(self, name: str) -> Tally:
        """A function's tally, whose peak includes the qubits that it is given."""
        tally = self.functions[name]
        return tally._replace(peak_qubits=tally.peak_qubits + _given(self._signature(name)))

    def _is_countable(self, group: list[str]) -> bool:
        members = set(group)
        return all(
            isinstance((function := self._program.functions[name]).signature, Signature)
            and not function.signature.has_unknown_effect
            and all(isinstance(one, WARNINGS) for one in function.problems)
            and all(one in self.functions or one in members for one in self._callees[name])
            for name in group
        )

    def _count(self, root: str, group: list[str]) -> Tally:
        """A call to a function that is already under way adds only the qubits that it leaves."""
        members = set(group)
        found = {root: self._recursive_call(root)}
        tallies = Tallies(ChainMap(found, self.functions), self._checkpoint)
        path = [(root, iter(self._callees[root]))]
        while path:
            name, callees = path[-1]
            callee = next((one for one in callees if one in members and one not in found), None)
            if callee is None:
                self._checkpoint()
                found[name] = tallies.of(self._program.functions[name].commands)
                path.pop()
            else:
                found[callee] = self._recursive_call(callee)
                path.append((callee, iter(self._callees[callee])))
        return found[root]

    def _recursive_call(self, name: str) -> Tally:
        signature = self._signature(name)
        growth = sum(one is not None for one in signature.leftovers) - _given(signature)
        return Tally(peak_qubits=max(growth, 0), growth=growth, has_recursion=True)

    def _signature(self, name: str) -> Signature:
        signature = self._program.functions[name].signature
        assert isinstance(signature, Signature)
        return signature


def _given(signature: Signature) -> int:
    return len(signature.occupants) - len(signature.spare_locations)
