"""The lines above each function and above the main expression."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from qls.analysis.cost import ProgramCost
from qls.analysis.document import Analysis
from qls.base.effort import Checkpoint, carry_on
from qls.base.files import printable
from qls.ide.names import main_start
from qls.ir.cost import Tally
from qls.reporting.costs import amount, repetition_note, rounded
from qls.reporting.effects import EffectWriter
from qls.syntax.positions import Placed

_MOST_COMMANDS = 6
_LONGEST_EFFECT = 100


@dataclass(frozen=True)
class Lens:
    offset: int
    title: str
    action: Literal["showLattice", "run"] | None = None


def lenses(analysis: Analysis, checkpoint: Checkpoint = carry_on) -> list[Lens]:
    program, found = analysis.program, []
    known = ProgramCost(program, checkpoint)
    for name, function in program.functions.items():
        checkpoint()
        definition = function.definition
        if program.imports.library_of(definition.statement):
            continue
        start = Placed(analysis.text, definition.statement).span(definition.node)[0]
        found.append(Lens(start, "Show lattice", "showLattice"))
        if name in known.functions:
            writer = EffectWriter(program.functions, _MOST_COMMANDS)
            effect = writer.text(function.commands, definition.locations.name)
            found.append(Lens(start, _cost_text(known.with_arguments(name))))
            found.append(Lens(start, printable(effect, _LONGEST_EFFECT)))
    if (main := main_start(analysis.syntax)) is not None:
        found += [Lens(main, "Show lattice", "showLattice"), Lens(main, "Run", "run")]
        if (tally := known.main()) is not None:
            chip = analysis.architecture
            found.append(Lens(main, _cost_text(tally, chip.location_count if chip else None)))
    return sorted(found, key=lambda lens: lens.offset)


def _cost_text(cost: Tally, locations: int | None = None) -> str:
    parts = [
        "up to " * cost.steps_vary + amount(cost.steps, "step"),
        "up to " * cost.merges_vary + amount(cost.merges, "merge"),
        "up to " * cost.magic_states_vary + amount(cost.magic_states, "magic state"),
        f"peak {amount(cost.peak_qubits, 'qubit')}",
    ]
    if locations is not None:
        parts += [amount(locations, "location"), f"volume {rounded(locations * cost.steps)}"]
    note = repetition_note(cost.has_loops, cost.has_recursion)
    return " · ".join(parts) + (note and f" ({note})")
