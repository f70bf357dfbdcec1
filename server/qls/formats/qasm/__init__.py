"""OpenQASM 2 and 3. A circuit has no locations, so it is imported and never checked."""

from __future__ import annotations

import re

from qls.formats.interface import Format, Imported, ImportRequest


def _translate(request: ImportRequest) -> Imported:
    from qls.formats.qasm.importer import translate_circuit

    return translate_circuit(request)


FORMAT = Format(
    name="qasm",
    description="an OpenQASM circuit",
    patterns=("*.qasm",),
    recognises=re.compile(
        r'(?:\s|//.*|/\*(?s:.*?)\*/)*+(?:OPENQASM\s+\d|include\s+"|qreg\s+\w|qubit\s*\[\d+\]\s*\w)'
    ).match,
    translate=_translate,
    arch_help="For a circuit, the default graph is a grid made to fit.",
)
