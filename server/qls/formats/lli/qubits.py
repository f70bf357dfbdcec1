"""How many qubits there are, when the file does not declare them.

`--printlli` output does not, and idle qubits matter: they block routes, and size a generated
layout. The slicer numbers new patches on from the circuit's qubits, so in

    Init 3 |+>
    MultiBodyMeasure 0:Z,3:Z

there are three, though one is used. Other ids leave a range, and a verdict must hold for all of it.
"""

from __future__ import annotations

from collections.abc import Sequence

from qls.formats.lli import syntax
from qls.formats.lli.parser import Instructions

_NEED_ROOM = {syntax.MERGE, syntax.PHASE, syntax.ROTATE}


class PatchIds:
    """Ids below `used_count` are qubits. `used_line` is where the highest of them first appears."""

    def __init__(self, instructions: Instructions) -> None:
        created: dict[int, int] = {}  # to the line
        highest, self.used_line = -1, instructions.first_line
        # The slicer's gadgets prepare no |0>, measure no qubit, and leave no `BellPairInit`.
        fits_a_circuit = syntax.BELL_PAIR not in instructions.operations
        live: set[int] = set()
        columns = zip(instructions.forms, instructions.firsts, instructions.seconds, strict=True)
        for line, (form, first, second) in enumerate(columns):
            operation = form.operation
            if second > highest and second not in created:
                highest, self.used_line = second, line
            if operation in syntax.CREATORS:
                fits_a_circuit &= form.first_letter != "0" and (first in live) == (first in created)
                created.setdefault(first, line)
                live ^= {first}
                continue
            if first not in created:
                fits_a_circuit &= operation != syntax.MEASURE
                if first > highest:
                    highest, self.used_line = first, line
            elif operation == syntax.MEASURE:
                live.discard(first)
            if operation in syntax.BELL:
                for id in instructions.pair(line):
                    fits_a_circuit &= id not in created
                    created.setdefault(id, line)
        self.used_count = highest + 1
        self.first_new = min((id for id in created if id > highest), default=None)
        self.first_new_line = -1 if self.first_new is None else created[self.first_new]
        # It counts up as it goes, and each gadget ends the patches that it made.
        start = self.first_new or 0
        is_counted = list(created) == list(range(start, start + len(created)))
        self._is_numbered_by_slicer = fits_a_circuit and is_counted and not live
        self._creates = bool(created)
        self._operations = instructions.operations

    def possible_counts(self, slots: int | None) -> range:
        """`slots` is the number of `Q` cells in a layout file, and None for a generated layout."""
        least, first_new = self.used_count, self.first_new
        if first_new is None:
            # A generated layout has no greatest count. But past this one, the used qubits are all
            # in the top row of a compact one with idle ones to their right, and more only lengthen
            # the corridor. On `edpc` every qubit has lanes all round it, unless it is condensed.
            return range(least, max(least, 2 * least + 4 if slots is None else slots) + 1)
        most = first_new if slots is None else max(least, min(first_new, slots))
        return range(most if self._is_numbered_by_slicer and most == first_new else least, most + 1)

    def counts_to_check(self, slots: int | None) -> Sequence[int]:
        """Those that stand for all the possible ones."""
        counts = self.possible_counts(slots)
        if self._creates:
            return counts
        if _NEED_ROOM.isdisjoint(self._operations):
            return counts[:1]
        # No patch is placed, so on a fixed layout one more qubit is only one more obstacle.
        return counts if slots is None else sorted({counts[0], counts[-1]})
