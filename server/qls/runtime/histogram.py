"""The outcomes of a run, for people and for programs."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Container, Mapping, Sequence
from html import escape
from itertools import chain

from qls.reporting.picture import display_width
from qls.runtime.outcome import Outcome, spelling

_BAR_LENGTH = 30
_MOST_UNUSED = 16
_MOST_BARS = 64

Values = tuple[bool | str | None, ...]


def table(
    counts: Counter[Outcome], most_unused: int | None = None
) -> tuple[list[str], dict[Values, int]]:
    """A column for the value, unless that is always unit, and one for each reference or outcome."""
    unused = _unused(counts)
    results = _tally(counts, set(unused[-most_unused:] if most_unused else unused))
    cells = [{f"*{name}": bit for name, bit in one.refs} | dict(one.unused) for one, _ in results]
    names = list(dict.fromkeys(chain(*cells)))
    has_value = not names or any(outcome.value is not None for outcome in counts)
    rows: dict[Values, int] = {}
    for (outcome, count), bits in zip(results, cells, strict=True):
        # Only an ill-typed program binds a name in some shots and not in others.
        rows[(*[outcome.value] * has_value, *(bits.get(name, "-") for name in names))] = count
    return ["value"] * has_value + names, rows


def as_text(counts: Counter[Outcome]) -> str:
    names, results = table(counts, _MOST_UNUSED)
    rows = [names, *(list(map(spelling, values)) for values in results)]
    widths = [max(map(display_width, column)) for column in zip(*rows, strict=True)]
    header, *labels = ("".join(map(_padded, row, widths)) for row in rows)
    shots, most = counts.total(), max(results.values())
    digits = max(len("shots"), len(str(most)))
    lines = [f"{header}{'shots':>{digits}}"]
    for label, count in zip(labels, results.values(), strict=True):
        bar = "#" * max(1, round(_BAR_LENGTH * count / most))
        lines.append(f"{label}{count:>{digits}}  {count / shots:6.1%}  {bar}")
    if (unused := len(_unused(counts))) > _MOST_UNUSED:
        lines.append(f"the last {_MOST_UNUSED} of {unused:,} outcomes; `--format json` has all")
    return "\n".join(lines)


def as_html(counts: Counter[Outcome]) -> str:
    return table_as_html(*table(counts))


def table_as_html(names: Sequence[str], rows: Mapping[Values, int]) -> str:
    """A fragment with no script, which takes its text colour from the page."""
    shots, most = sum(rows.values()), max(rows.values(), default=1)
    shown = set(sorted(rows, key=rows.__getitem__, reverse=True)[:_MOST_BARS])

    def row(tag: str, texts: Sequence[str], last: str = "") -> str:
        style = "padding:.15em .6em;text-align:right;white-space:nowrap"
        cells = "".join(f'<{tag} style="{style}">{escape(text)}</{tag}>' for text in texts)
        return f'<tr>{cells}<td style="width:16em;min-width:6em">{last}</td></tr>'

    lines = [row("th", [*names, "shots", ""])]
    for values, count in rows.items():
        if values in shown:
            style = f"background:#3b82d6;height:1em;min-width:1px;width:{count / most:.1%}"
            texts = [*map(spelling, values), f"{count:,}", f"{count / shots:.1%}"]
            lines.append(row("td", texts, f'<div style="{style}"></div>'))
    note = f"<div>the commonest {len(shown)} of {len(rows):,} outcomes</div>"
    # The classes keep Jupyter's MathJax out.
    start = '<table class="tex2jax_ignore mathjax_ignore" style="table-layout:auto">'
    return f"{start}{''.join(lines)}</table>{note * (len(shown) < len(rows))}"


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


def _unused(counts: Counter[Outcome]) -> list[str]:
    return list(dict.fromkeys(name for outcome in counts for name, _ in outcome.unused))


def _tally(counts: Counter[Outcome], unused: Container[str]) -> list[tuple[Outcome, int]]:
    """Drops the other `unused`, and sorts by outcome, not count, so that two runs line up."""
    merged: Counter[Outcome] = Counter()
    for outcome, count in counts.items():
        kept = tuple(pair for pair in outcome.unused if pair[0] in unused)
        merged[outcome._replace(unused=kept)] += count
    return sorted(merged.items(), key=lambda item: (spelling(item[0].value), *item[0][1:]))


def _padded(text: str, width: int) -> str:
    return text + " " * (width - display_width(text) + 2)
