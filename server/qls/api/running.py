"""Simulates a program from Python."""

from __future__ import annotations

import operator
from dataclasses import dataclass

from qls.api.chips import Arch
from qls.api.functions import analysis_of, explained
from qls.runtime import histogram
from qls.runtime.halts import Halt
from qls.runtime.program import Program


@dataclass(frozen=True)
class Run:
    """How often each outcome came up. A key of `counts` has a value for each of `names`.

    The names are `value`, for the program's own unless that is always `()`, and then those of its
    top-level references. With neither, they are those of the measurements that nothing uses.
    """

    names: tuple[str, ...]
    counts: dict[tuple[bool | str | None, ...], int]

    def _repr_html_(self) -> str:
        return histogram.table_as_html(self.names, self.counts)


def run(source: str, arch: Arch | None = None, *, shots: int = 100, seed: int | None = None) -> Run:
    """Runs a program as `qls run` does. `source` and `arch` are as for `check`.

    Raises `ValueError` if the program is not `safe`, or if a shot passes a limit.
    """
    from qls.runtime.shots import sample

    if operator.index(shots) < 1:
        raise ValueError(f"shots must be 1 or more, not {shots}")
    analysis = analysis_of(source, arch)
    if analysis.verdict != "safe" or analysis.architecture is None:
        raise explained(f"the verdict is `{analysis.verdict}`, so nothing was run", analysis)
    program = Program(analysis.syntax, analysis.architecture, analysis.program.imports)
    try:
        counts = sample(program, shots, None if seed is None else operator.index(seed))
    except Halt as halt:
        problem = f"the run stopped in shot {halt.shot:,}"
        raise explained(problem, analysis, halt.diagnostic(program)) from None
    names, rows = histogram.table(counts)
    return Run(tuple(name.removeprefix("*") for name in names), rows)
