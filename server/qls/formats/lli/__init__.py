"""liblsqecc's instructions (LLI).

`parser` reads the lines, `qubits` and `layout` settle the chip, and `replay` puts each patch where
the slicer would. One listener to the replay gives the checker its commands; another writes Q_LS.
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

    return LliAnalyzer(options.get("qubits"))


def _translate(request: ImportRequest) -> Imported:
    from qls.formats.lli.importer import translate_instructions

    return translate_instructions(request)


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
    options=(Option("qubits", "N", _QUBITS_HELP, positive_integer),),
    arch_help="For NAME.lli, the graph is NAME.layout.txt, or `--arch` names a layout file, "
    "`compact_no_clogging` or `compact`.",
)
