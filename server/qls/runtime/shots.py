"""Runs a program many times."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from random import Random

from qls.runtime.halts import Halt
from qls.runtime.machine import Machine
from qls.runtime.outcome import Outcome
from qls.runtime.program import Program
from qls.runtime.state import QuantumState, born_rule
from qls.runtime.surgery import Trace


def sample(
    program: Program,
    shots: int,
    seed: int | None = None,
    trace: Trace | None = None,
    before_shot: Callable[[int], None] | None = None,
) -> Counter[Outcome]:
    """How often each outcome came up. The first shot that halts, counted from 1, ends them all."""
    choose = born_rule(Random(seed))
    counts: Counter[Outcome] = Counter()
    for shot in range(1, shots + 1):
        if before_shot is not None:
            before_shot(shot)
        try:
            counts[Machine(program, QuantumState(choose), trace).run()] += 1
        except Halt as halt:
            halt.shot = shot
            raise
    return counts
