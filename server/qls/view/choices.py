"""The calls among which the reader of a function chooses."""

from __future__ import annotations

from dataclasses import dataclass

from qls.reporting.words import counted
from qls.view.calls import Chain, chains_to, failing_chains_to
from qls.view.moments import Moment
from qls.view.source import Source


@dataclass(frozen=True)
class Choice:
    label: str
    calls: list[int]
    fails: bool
    chosen: bool


def choices_at(source: Source, moment: Moment) -> list[Choice]:
    """The present call, the first few, and the first few that fail, in the order of the text."""
    if moment.function is None or not moment.calls:
        return []
    failing = set(failing_chains_to(source.analysis, moment.function))
    chains = {moment.calls, *failing, *chains_to(source.analysis, moment.function)}
    found = [
        Choice(
            _label(source, one), [call.start for call in one], one in failing, one == moment.calls
        )
        for one in chains
    ]
    return sorted(found, key=lambda choice: choice.calls)


def _label(source: Source, chain: Chain) -> str:
    def step(index: int) -> str:
        return f"{source.place_of(chain[index])}: {source.quote(chain[index])}"

    if len(chain) <= 3:
        return " › ".join(map(step, range(len(chain))))
    return f"{step(0)} › {counted(len(chain) - 2, 'call')} › {step(-1)}"
