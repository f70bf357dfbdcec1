"""The outcomes of a run, for people and for programs."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Container
from itertools import chain

from qls.reporting.picture import display_width
from qls.runtime.outcome import Outcome, spelling

_BAR_LENGTH = 30
_MOST_UNUSED = 16


def as_text(counts: Counter[Outcome]) -> str:
    """A column for the value, unless that is always unit, and one for each reference or outcome."""
    everything = list(dict.fromkeys(name for outcome in counts for name, _ in outcome.unused))
    shown = set(everything[-_MOST_UNUSED:])
    results = _tally(counts, shown)
    cells = [{f"*{name}": bit for name, bit in one.refs} | dict(one.unused) for one, _ in results]
    names = list(dict.fromkeys(chain(*cells)))
    has_value = not names or any(outcome.value is not None for outcome in counts)
    rows = [["value"] * has_value + names]
    for (outcome, _), bits in zip(results, cells, strict=True):
        # Only an ill-typed program binds a name in some shots and not in others.
        values = [outcome.value] * has_value + [bits.get(name, "-") for name in names]
        rows.append(list(map(spelling, values)))
    widths = [max(map(display_width, column)) for column in zip(*rows, strict=True)]
    header, *labels = ("".join(map(_padded, row, widths)) for row in rows)
    shots, most = counts.total(), max(count for _, count in results)
    digits = max(len("shots"), len(str(most)))
    lines = [f"{header}{'shots':>{digits}}"]
    for label, (_, count) in zip(labels, results, strict=True):
        bar = "#" * max(1, round(_BAR_LENGTH * count / most))
        lines.append(f"{label}{count:>{digits}}  {count / shots:6.1%}  {bar}")
    if len(shown) < len(everything):
        lines.append(
            f"the last {len(shown)} of {len(everything):,} outcomes; `--format json` has all"
        )
    return "\n".join(lines)


def as_json(counts: Counter[Outcome]) -> str:
    results = [
        {"count": count, "value": outcome.value, "refs": dict(outcome.refs)}
        for outcome, count in _tally(counts, ())
    ]
    document = {"shots": counts.total(), "results": results}
    if names := {name for outcome in counts for name, _ in outcome.unused}:
        document["unused"] = [
            {"count": count, "outcomes": dict(outcome.unused)}
            for outcome, count in _tally(counts, names)
        ]
    return json.dumps(document)


def _tally(counts: Counter[Outcome], unused: Container[str]) -> list[tuple[Outcome, int]]:
    """Drops the other `unused`, and sorts by outcome, not count, so that two runs line up."""
    merged: Counter[Outcome] = Counter()
    for outcome, count in counts.items():
        kept = tuple(pair for pair in outcome.unused if pair[0] in unused)
        merged[outcome._replace(unused=kept)] += count
    return sorted(merged.items(), key=lambda item: (spelling(item[0].value), *item[0][1:]))


def _padded(text: str, width: int) -> str:
    return text + " " * (width - display_width(text) + 2)
