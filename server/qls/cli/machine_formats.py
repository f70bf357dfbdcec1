"""Results for other programs: JSON, SARIF 2.1.0 and GitHub Actions annotations."""

from __future__ import annotations

import json
import os
import textwrap
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from urllib.parse import quote

from qls.api.results import Diagnostic, Related, Result
from qls.reporting.codes import CODES
from qls.version import VERSION

Results = list[tuple[Path, Result]]


def as_json(results: Results) -> str:
    files = [
        {"path": str(path), "verdict": result.verdict, "diagnostics": _with_paths(path, result)}
        for path, result in results
    ]
    return json.dumps({"files": files}, default=_json_keys) + "\n"


def _with_paths(path: Path, result: Result) -> list[Diagnostic]:
    return [
        replace(
            found, related=tuple(replace(one, path=one.path or str(path)) for one in found.related)
        )
        for found in result.diagnostics
    ]


def _json_keys(part: Diagnostic | Related) -> dict[str, object]:
    """Only the places of a schedule have an instruction and a time."""
    keys = dict(vars(part))
    if part.instruction is None and part.time is None:
        del keys["instruction"], keys["time"]
    return keys


def as_sarif(results: Results) -> str:
    rules = [
        {
            "id": name,
            "shortDescription": {"text": entry.summary},
            "fullDescription": {"text": entry.explanation},
            "help": _sarif_help(name),
            "defaultConfiguration": {"level": entry.severity},
        }
        for name, entry in CODES.items()
    ]
    run = {
        "tool": {"driver": {"name": "qls", "version": VERSION, "rules": rules}},
        "columnKind": "unicodeCodePoints",
        "artifacts": [
            {"location": {"uri": _uri(path)}, "properties": {"verdict": result.verdict}}
            for path, result in dict(results).items()
        ],
        "results": [_sarif_result(path, one) for path, r in results for one in r.diagnostics],
    }
    schema = "https://json.schemastore.org/sarif-2.1.0.json"
    return json.dumps({"$schema": schema, "version": "2.1.0", "runs": [run]}, indent=2) + "\n"


def as_github(results: Results) -> str:
    return "".join(_annotation(path, one) for path, result in results for one in result.diagnostics)


FORMATS: dict[str, Callable[[Results], str]] = {
    "json": as_json,
    "sarif": as_sarif,
    "github": as_github,
}


def _sarif_help(code: str) -> dict[str, str]:
    entry = CODES[code]
    text = f"{entry.summary} {entry.explanation}\n\nExample: `{entry.command}`"
    example = f"\n\n{textwrap.indent(entry.example, '    ')}" if entry.example else ""
    return {"text": text + example, "markdown": text + example}


def _sarif_result(path: Path, found: Diagnostic) -> dict[str, object]:
    return {
        "ruleId": found.code,
        "level": found.severity,
        "message": _sarif_message(_with_help(found)),
        "locations": [_sarif_location(path, found)],
        "relatedLocations": [
            {"id": index, "message": _sarif_message(one.message), **_sarif_location(path, one)}
            for index, one in enumerate(found.related)
        ],
    }


def _sarif_message(text: str) -> dict[str, str]:
    # Braces would be placeholders, and square brackets links.
    escapes = {"{": "{{", "}": "}}", "[": "\\[", "]": "\\]"}
    return {"text": text.translate(str.maketrans(escapes))}


def _sarif_location(path: Path, place: Diagnostic | Related) -> dict[str, object]:
    if isinstance(place, Related) and place.path is not None:
        path = Path(place.path)
    region = {
        "startLine": place.line,
        "startColumn": place.column,
        "endLine": place.end_line,
        "endColumn": place.end_column,
    }
    return {"physicalLocation": {"artifactLocation": {"uri": _uri(path)}, "region": region}}


def _uri(path: Path) -> str:
    return path.as_uri() if path.is_absolute() else quote(os.fsencode(path.as_posix()))


def _annotation(path: Path, found: Diagnostic) -> str:
    place = f"line={found.line},endLine={found.end_line}"
    if found.line == found.end_line:
        place += f",col={found.column},endColumn={found.end_column}"
    file = _escaped(path.as_posix()).replace(":", "%3A").replace(",", "%2C")
    notes = "".join(
        f"\n{f'{one.path}, ' if one.path else ''}line {one.line}: {one.message}"
        for one in found.related
    )
    message = _escaped(_with_help(found) + notes)
    return f"::{found.severity} file={file},{place},title=qls {found.code}::{message}\n"


def _escaped(text: str) -> str:
    return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")


def _with_help(found: Diagnostic) -> str:
    return f"{found.message}\nhelp: {found.help}" if found.help else found.message
