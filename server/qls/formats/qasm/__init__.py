"""OpenQASM 2 and 3. A circuit has no locations, so it is imported and never checked."""

from __future__ import annotations

import re

from qls.formats.interface import Format, Imported, ImportRequest, Option


def _translate(request: ImportRequest) -> Imported:
    from qls.formats.qasm.importer import translate_circuit

    return translate_circuit(request)


def _epsilon(text: str) -> float:
    try:
        if 0 < (value := float(text)) < 1:
            return value
    except ValueError:
        pass
    raise ValueError(f"expected a number between 0 and 1, such as 1e-3, found {text!r}")


_EPSILON_HELP = "approximate a circuit's rotations by Clifford+T gates, within this total error"

FORMAT = Format(
    name="qasm",
    description="an OpenQASM circuit",
    patterns=("*.qasm",),
    recognises=re.compile(
        r'(?:\s|//.*|/\*(?s:.*?)\*/)*+(?:OPENQASM\s+\d|include\s+"|qreg\s+\w|qubit\s*\[\d+\]\s*\w)'
    ).match,
    translate=_translate,
    options=(Option("epsilon", "E", _EPSILON_HELP, _epsilon),),
    arch_help="For a circuit, the default graph is a grid made to fit.",
)
