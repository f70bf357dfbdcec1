"""`qls import` for liblsqecc's instructions."""

from __future__ import annotations

import textwrap
from pathlib import Path

from qls.base.files import printable, printable_path
from qls.formats.interface import Imported, ImportRefused, ImportRequest
from qls.formats.lli import syntax
from qls.formats.lli.analysis import LliAnalysis
from qls.formats.lli.analyzer import LliAnalyzer
from qls.formats.lli.layout import default_layout_path
from qls.reporting.codes import CODES
from qls.reporting.diagnostic import Diagnostic

_COMMENT_WIDTH = 100
_MOST_ROWS_SHOWN = 40


def translate_instructions(request: ImportRequest) -> Imported:
    """Q_LS with the same verdict, which spells out its layout and names no other file.

    Raises `ImportRefused` unless every instruction can be read, and the chip is known.
    """
    path, resolver = request.file.path, request.resolver
    analysis = LliAnalyzer(request.options).analyze(request.file.text, resolver)
    is_chip_unknown = any(one.code != "timing" for one in analysis.obstacles)
    if analysis.verdict == "error" or is_chip_unknown or analysis.instructions.faults:
        raise ImportRefused(_refusal(path, analysis))
    if syntax.BELL_PAIR in analysis.instructions.operations:
        line = [form.operation for form in analysis.instructions.forms].index(syntax.BELL_PAIR)
        raise ImportRefused(
            f"{printable_path(path)}, line {line + 1}: Q_LS cannot express `BellPairInit`, "
            "which leaves its patches wherever the slicer's route ends"
        )
    program = analysis.write_translation(_heading(path, analysis), is_on_grid=True).text
    return Imported(program, [default_layout_path(path), *resolver.consulted], is_formatted=True)


def _refusal(path: Path, analysis: LliAnalysis) -> str:
    found = [one for one in analysis.diagnostics() if one.code not in ("timing", "slicer-spelling")]
    cause = next((one for one in found if CODES[one.code].verdict != "unsafe"), found[0])
    message = f"{printable_path(path)}, {_located(analysis, cause)}"
    return f"{message}\nhelp: {cause.help}" if cause.help else message


def _heading(path: Path, analysis: LliAnalysis) -> str:
    layout = analysis.layout.source
    assert layout.cells is not None
    width = layout.width
    lines = _comment(
        f"From {printable(path.name, 200)}, on {layout.description}. `q4` is patch 4, `m7` is the "
        f"outcome of line 7, and row r, column c is location number {width} * r + c."
    )
    if layout.height <= _MOST_ROWS_SHOWN and width < _COMMENT_WIDTH - 8:
        starts = range(0, layout.size, width)
        lines += (f"//     {layout.cells[at : at + width].decode()}" for at in starts)
    arch = f"arch grid({width}, {layout.height}) with boundaries;"
    if analysis.verdict == "unchecked":
        lines += ["//", *_comment(f"At {_located(analysis, analysis.diagnostics(1)[0])}.")]
        # Q_LS has no timing, so only the lack of a graph can keep this from being called safe.
        lines += [
            "//",
            "// So this stays unchecked. To check the one placement below, use instead:",
        ]
        lines.append(f"//     {arch}")
        arch = 'arch "(withheld, as the slicer\'s timing is not modelled)" with boundaries;'
    return "\n".join([*lines, arch])


def _located(analysis: LliAnalysis, found: Diagnostic) -> str:
    return f"line {analysis.lines.position(found.start)[0] + 1}: {found.message}"


def _comment(text: str) -> list[str]:
    return textwrap.wrap(text, _COMMENT_WIDTH, initial_indent="// ", subsequent_indent="// ")
