"""What commands cost in time and space.

A merge takes 1 step, `S` 2, `rotate` 3, and all else 0. A sequence adds. A branch takes the larger
of each count. A block takes the steps of its longest arm and adds its other counts, since arms may
overlap in any way. A loop counts once, and so does a recursive function.

    tally = Tallies().of([Alloc(...), Alloc(...), Merge(...), Phase(...)])  # 3 steps, 1 merge
    cost = tally.cost(locations=6)  # a volume of 18

A tally does not depend on what came before. So a function is counted once however often it is
called, and a `Run` keeps its tally through edits elsewhere.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, assert_never

from qls.base.effort import Checkpoint, carry_on
from qls.ir import commands as c
from qls.ir.walk import Mark, walk_to_runs

MERGE_STEPS = 1
PHASE_STEPS = 2
ROTATION_STEPS = 3


@dataclass(frozen=True, kw_only=True)
class Cost:
    """What a program or a schedule needs. Where it branches, each count is the worst path's.

    `locations` is the size of the chip, and `volume` is `locations` times `steps`. With
    `has_loops` or `has_recursion`, what may repeat was counted once, so a run can cost more.
    """

    steps: int
    merges: int
    magic_states: int
    peak_qubits: int
    locations: int
    volume: int = field(init=False)
    has_loops: bool = False
    has_recursion: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "volume", self.locations * self.steps)


class Tally(NamedTuple):
    """Qubits are counted from those that are there at the start."""

    steps: int = 0
    merges: int = 0
    magic_states: int = 0
    peak_qubits: int = 0
    growth: int = 0  # how many more qubits there are at the end
    # Whether some path has fewer.
    steps_vary: bool = False
    merges_vary: bool = False
    magic_states_vary: bool = False
    has_loops: bool = False
    has_recursion: bool = False

    def cost(self, locations: int) -> Cost:
        return Cost(
            steps=self.steps,
            merges=self.merges,
            magic_states=self.magic_states,
            peak_qubits=self.peak_qubits,
            locations=locations,
            has_loops=self.has_loops,
            has_recursion=self.has_recursion,
        )


NOTHING = Tally()
_QUBIT = Tally(peak_qubits=1, growth=1)
_MAGIC_STATE = Tally(magic_states=1, peak_qubits=1, growth=1)
_FREE = Tally(growth=-1)
_MERGE = Tally(steps=MERGE_STEPS, merges=1)
_PHASE = Tally(steps=PHASE_STEPS)
_ROTATION = Tally(steps=ROTATION_STEPS)


def joins_qubits(merge: c.Merge) -> bool:
    """One qubit may have a route too, and is listed twice if it is measured in Y."""
    return merge.locations.count(merge.locations[0]) < len(merge.locations)


class Tallies:
    """Counts commands. `functions` has the tally of each function that they call."""

    def __init__(
        self, functions: Mapping[str, Tally] | None = None, checkpoint: Checkpoint = carry_on
    ) -> None:
        self._functions = {} if functions is None else functions
        self._checkpoint = checkpoint
        self._called: dict[str, Tally] = {}  # within the run that is being counted

    def of(self, commands: Iterable[c.Command]) -> Tally:
        return self._total(self._parts(commands))

    def _parts(self, commands: Iterable[c.Command]) -> _Parts:
        parts = _Parts()
        enclosing: list[_Parts] = []
        for event in walk_to_runs(commands):
            if isinstance(event, c.Merge):
                if isinstance(event, c.Borrow):
                    parts.append(_ROTATION)
                elif joins_qubits(event):
                    parts.append(_MERGE)
            elif isinstance(event, c.Alloc):
                parts.append(_MAGIC_STATE if event.is_magic else _QUBIT)
            elif isinstance(event, c.Free):
                parts.append(_FREE)
            elif isinstance(event, c.Phase):
                parts.append(_PHASE)
            elif isinstance(event, c.Call):
                self._called[event.function] = self._functions[event.function]
                parts.append(self._called[event.function])
            elif isinstance(event, c.Run):
                known = self._of_run(event)
                self._called.update(known.called)
                parts.append(known.tally)
                parts.are_arms = known.holds_arms
            elif isinstance(event, c.Compound) or event is Mark.ELSE:
                parts.are_arms = isinstance(event, c.Arm)
                enclosing.append(parts)
                parts = _Parts()
            elif event is Mark.END_BRANCH:
                either = _either(self._total(enclosing.pop()), self._total(parts))
                parts = enclosing.pop()
                parts.append(either)
            elif event is Mark.END_LOOP or event is Mark.END_ARM or event is Mark.END_PAR:
                whole = self._total(parts)
                if event is Mark.END_LOOP and (whole.steps or whole.magic_states):
                    whole = whole._replace(has_loops=True)
                parts = enclosing.pop()
                parts.append(whole)
            elif not (isinstance(event, (c.Rename, c.Turn)) or event is Mark.BODY):
                assert_never(event)
        return parts

    def _of_run(self, run: c.Run) -> _Known:
        known: _Known | None = run.cost
        if known is None or not known.called.items() <= self._functions.items():
            self._checkpoint()
            outer, self._called = self._called, {}
            parts = self._parts(run.commands)
            run.cost = known = _Known(self._total(parts), parts.are_arms, self._called)
            self._called = outer
        return known

    @staticmethod
    def _total(parts: _Parts) -> Tally:
        if len(parts) < 2:
            return parts[0] if parts else NOTHING
        steps, merges, magic_states, peaks, growths, *flags = zip(*parts, strict=True)
        peak = growth = 0
        for own_peak, own_growth in zip(peaks, growths, strict=True):
            peak = peak + own_peak if parts.are_arms else max(peak, growth + own_peak)
            growth += own_growth
        duration = max(steps) if parts.are_arms else sum(steps)
        return Tally(duration, sum(merges), sum(magic_states), peak, growth, *map(any, flags))


class _Parts(list[Tally]):
    """Tallies in a row, or those of a block's arms."""

    are_arms = False


class _Known(NamedTuple):
    """A run's tally. It holds while the functions that were `called` have these tallies."""

    tally: Tally
    holds_arms: bool
    called: dict[str, Tally]


def _either(one: Tally, other: Tally) -> Tally:
    return Tally(
        max(one.steps, other.steps),
        max(one.merges, other.merges),
        max(one.magic_states, other.magic_states),
        max(one.peak_qubits, other.peak_qubits),
        other.growth,
        one.steps_vary or other.steps_vary or one.steps != other.steps,
        one.merges_vary or other.merges_vary or one.merges != other.merges,
        one.magic_states_vary or other.magic_states_vary or one.magic_states != other.magic_states,
        one.has_loops or other.has_loops,
        one.has_recursion or other.has_recursion,
    )
