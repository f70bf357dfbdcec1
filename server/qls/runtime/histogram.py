"""The outcomes of a run, for people and for programs."""

from __future__ import annotations

import json
from collections import Counter

from qls.reporting.picture import display_width
from qls.runtime.outcome import Outcome, spelling

_BAR_LENGTH = 30


def as_text(counts: Counter[Outcome]) -> str:
    """A column for the value, unless that is always unit, and one for each reference."""
    results = _in_order(counts)
    names = list(dict.fromkeys(name for outcome in counts for name, _ in outcome.refs))
    has_value = not names or any(outcome.value is not None for outcome in counts)
    rows = [["value"] * has_value + [f"*{name}" for name in names]]
    for outcome, _ in results:
        refs = dict(outcome.refs)
        # Only an ill-typed program binds a `ref bool` in some shots and not in others.
        values = [outcome.value] * has_value + [refs.get(name, "-") for name in names]
        rows.append(list(map(spelling, values)))
    widths = [max(map(display_width, column)) for column in zip(*rows, strict=True)]
    header, *labels = ("".join(map(_padded, row, widths)) for row in rows)
    shots, most = counts.total(), max(counts.values())
    digits = max(len("shots"), len(str(most)))
    lines = [f"{header}{'shots':>{digits}}"]
    for label, (_, count) in zip(labels, results, strict=True):
        bar = "#" * max(1, round(_BAR_LENGTH * count / most))
        lines.append(f"{label}{count:>{digits}}  {count / shots:6.1%}  {bar}")
    return "\n".join(lines)


def as_json(counts: Counter[Outcome]) -> str:
    results = [
        {"count": count, "value": outcome.value, "refs": dict(outcome.refs)}
        for outcome, count in _in_order(counts)
    ]
    return json.dumps({"shots": counts.total(), "results": results})


def _in_order(counts: Counter[Outcome]) -> list[tuple[Outcome, int]]:
    """By outcome and not by count, so that two runs line up."""
    return sorted(counts.items(), key=lambda item: (spelling(item[0].value), item[0].refs))


def _padded(text: str, width: int) -> str:
    return text + " " * (width - display_width(text) + 2)
