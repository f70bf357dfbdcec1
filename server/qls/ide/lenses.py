"""The lines above each function and above the main expression."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from qls.analysis.document import Analysis
from qls.base.effort import Checkpoint, carry_on
from qls.base.files import printable
from qls.ide.lens_costs import Cost, costs
from qls.ide.names import main_start
from qls.reporting.effects import EffectWriter
from qls.reporting.words import counted
from qls.syntax.positions import Placed

_MOST_COMMANDS = 6
_LONGEST_EFFECT = 100
_LARGEST_EXACT = 10**12


@dataclass(frozen=True)
class Lens:
    offset: int
    title: str
    action: Literal["showLattice", "run"] | None = None


def lenses(analysis: Analysis, checkpoint: Checkpoint = carry_on) -> list[Lens]:
    program, found = analysis.program, []
    known = costs(program, checkpoint)
    for name, function in program.functions.items():
        checkpoint()
        definition = function.definition
        start = Placed(analysis.text, definition.statement).span(definition.node)[0]
        found.append(Lens(start, "Show lattice", "showLattice"))
        if name in known:
            writer = EffectWriter(program.functions, _MOST_COMMANDS)
            effect = writer.text(function.commands, definition.locations.name)
            found.append(Lens(start, _cost_text(known[name])))
            found.append(Lens(start, printable(effect, _LONGEST_EFFECT)))
    if (main := main_start(analysis.syntax)) is not None:
        found += [Lens(main, "Show lattice", "showLattice"), Lens(main, "Run", "run")]
    return sorted(found, key=lambda lens: lens.offset)


def _cost_text(cost: Cost) -> str:
    parts = [
        "up to " * cost.merges_vary + _amount(cost.merges, "merge"),
        "up to " * cost.magic_states_vary + _amount(cost.magic_states, "magic state"),
        f"peak {_amount(cost.peak_qubits, 'qubit')}",
    ]
    notes = ["loops counted once"] * cost.loops + ["recursive calls not counted"] * cost.recurses
    return " · ".join(parts) + (f" ({', '.join(notes)})" if notes else "")


def _amount(count: int, noun: str) -> str:
    return counted(count, noun) if count < _LARGEST_EXACT else f"{Decimal(count):.1e} {noun}s"
