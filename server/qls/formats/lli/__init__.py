"""liblsqecc's instructions (LLI).

`parser` reads the lines, `qubits` and `layout` settle the chip, and `replay` puts each patch where
the slicer would first. One listener to the replay, `choices`, follows the other placements that
`timing` allows and gives the checker its commands. Another writes Q_LS.
"""

from __future__ import annotations

import re

from qls.formats.interface import (
    Analyzer,
    Format,
    Imported,
    ImportRequest,
    Option,
    Options,
    positive_integer,
)


def _new_analyzer(options: Options) -> Analyzer:
    from qls.formats.lli.analyzer import LliAnalyzer

    return LliAnalyzer(options)


def _translate(request: ImportRequest) -> Imported:
    from qls.formats.lli.importer import translate_instructions

    return translate_instructions(request)


def _zero_or_one(text: str) -> bool:
    if text not in ("0", "1"):
        raise ValueError(f"expected 0 or 1, found {text!r}")
    return text == "1"


_AS_GIVEN = "as given to liblsqecc's slicer"
_QUBITS_HELP = "for liblsqecc instructions that declare no qubits, the number in the circuit"

FORMAT = Format(
    name="lli",
    description="a list of liblsqecc instructions",
    patterns=("*.lli",),
    recognises=re.compile(
        r"\s*+(?:DeclareLogicalQubitPatches\s|(?:Init|Reset|[XYZHS]Gate|LogicalPauli|Bell\w+"
        r"|(?:Measure|Rotate)Single\w+|MultiBodyMeasure|Request\w+State)[ \t]+-?\d)"
    ).match,
    new_analyzer=_new_analyzer,
    translate=_translate,
    options=(
        Option("qubits", "N", _QUBITS_HELP, positive_integer),
        Option("numlanes", "N", _AS_GIVEN, positive_integer),
        Option("condensed", "1", _AS_GIVEN, _zero_or_one),
        *(Option(name, "", _AS_GIVEN) for name in ("explicitfactories", "local", "notwists")),
    ),
    arch_help="For NAME.lli, the graph is NAME.layout.txt, or `--arch` names a layout file, "
    "`compact`, `compact_no_clogging` or `edpc`. The slicer's options may follow the name, "
    "as in `--arch 'edpc --numlanes 2 --local'`.",
)
