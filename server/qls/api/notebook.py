"""A result as HTML, for Jupyter. Styles are inline and colours suit a light or a dark theme."""

from __future__ import annotations

import re
from base64 import b64encode
from html import escape
from pathlib import PurePath

from qls.api.results import Diagnostic, Related, Result
from qls.base.files import printable
from qls.base.lines import LineIndex
from qls.reporting.words import counted

_MOST_SHOWN = 10
_CONTEXT = 70
_GREEN, _RED, _AMBER, _BLUE = "#1a9a5c", "#e0413a", "#c27c00", "#3b82d6"
_COLOURS = {"safe": _GREEN, "unsafe": _RED, "error": _RED, "unchecked": _AMBER, "warning": _AMBER}


def result_as_html(result: Result, text: str, svg: str | None) -> str:
    """`text` is what was checked, or empty if that is not known."""
    severities = [one.severity for one in result.diagnostics]
    counts = ", ".join(counted(severities.count(one), one) for one in sorted(set(severities)))
    parts = [f"<div>{_coloured(result.verdict, result.verdict)} {escape(counts)}</div>"]
    errors_first = sorted(result.diagnostics, key=lambda one: one.severity != "error")
    lines = LineIndex(text) if text else None
    parts += (_diagnostic(one, lines) for one in errors_first[:_MOST_SHOWN])
    if len(errors_first) > _MOST_SHOWN:
        parts.append(f"<div>and {len(errors_first) - _MOST_SHOWN:,} more</div>")
    if svg is not None:
        # Jupyter strips inline SVG from a notebook that is not trusted, but not an image.
        source = f"data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}"
        style = "max-width:100%;max-height:32em;margin-top:.6em"
        parts.append(f'<img alt="The chip" style="{style}" src="{source}">')
    # The classes keep MathJax from reading a user's `$` as the start of a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _diagnostic(found: Diagnostic, lines: LineIndex | None) -> str:
    colour = _COLOURS[found.severity]
    heading = _coloured(f"{found.severity}[{found.code}]", found.severity)
    parts = [f"<div>{heading} {_prose(found.message)}</div>", _excerpt(found, lines, colour)]
    for one in found.related[:_MOST_SHOWN]:
        note = f'<span style="color:{_BLUE};margin-left:1.5em">— {_prose(one.message)}</span>'
        parts.append(_excerpt(one, lines, _BLUE, note))
    if found.help:
        parts.append(f"<div><b>help:</b> {_prose(found.help)}</div>")
    style = f"border-left:3px solid {colour};margin-top:.6em;padding-left:.7em"
    return f'<div style="{style}">{"".join(parts)}</div>'


def _excerpt(
    place: Diagnostic | Related, lines: LineIndex | None, colour: str, note: str = ""
) -> str:
    if isinstance(place, Related) and place.path is not None:
        return f"<div>{_text(PurePath(place.path).name)}, line {place.line:d}{note}</div>"
    if lines is None:
        return f"<div>line {place.line:d}{note}</div>" if note else ""
    line, start = lines.line_text(place.line - 1), place.column - 1
    end = min(place.end_column - 1 if place.end_line == place.line else len(line), start + _CONTEXT)
    before = "…" * (start > _CONTEXT) + line[max(0, start - _CONTEXT) : start]
    after = line[end : end + _CONTEXT] + "…" * (len(line) > end + _CONTEXT)
    marked = f'<span style="border-bottom:2px solid {colour}">{_text(line[start:end])}</span>'
    number = f'<span style="opacity:.6">{place.line:4d} | </span>'
    code = f"{number}{_text(before)}{marked}{_text(after)}"
    return (
        f'<div><span style="font-family:monospace;white-space:pre-wrap">{code}</span>{note}</div>'
    )


def _coloured(text: str, kind: str) -> str:
    return f'<b style="color:{_COLOURS.get(kind, _AMBER)}">{_text(text)}</b>'


def _prose(message: str) -> str:
    return re.sub("`([^`]+)`", r"<code>\1</code>", _text(message))


def _text(text: str) -> str:
    return escape(printable(text.replace("\t", "    "), 2000))
