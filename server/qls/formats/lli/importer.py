"""`qls import` for liblsqecc's instructions."""

from __future__ import annotations

import textwrap
from pathlib import Path

from qls.arch.resolve import ArchResolver
from qls.base.files import UnreadableError, printable, printable_path, read_source
from qls.base.limits import LimitError
from qls.formats.errors import ImportRefused
from qls.formats.lli.analysis import LliAnalysis, LliAnalyzer
from qls.reporting.codes import CODES
from qls.reporting.diagnostic import Diagnostic

_COMMENT_WIDTH = 100
_MOST_ROWS_SHOWN = 40


def import_file(path: Path, arch: str | None, output: Path | None) -> str:
    """Q_LS with the same verdict. Raises `ImportRefused` unless every instruction can be read and
    there is a layout.

    The program spells out its layout and names no other file, so `output` may be anywhere.
    """
    try:
        text = read_source(path).text
    except (UnreadableError, LimitError) as error:
        raise ImportRefused(error.message) from None
    analysis = LliAnalyzer().analyze(text, ArchResolver(path, arch))
    if analysis.verdict == "error" or analysis.architecture is None or analysis.instructions.faults:
        raise ImportRefused(_refusal(path, analysis))
    return analysis.transcribe(_heading(path, analysis), is_on_grid=True).text


def _refusal(path: Path, analysis: LliAnalysis) -> str:
    found = [one for one in analysis.diagnostics() if one.code not in ("timing", "assumption")]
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
    for caveat in analysis.caveats:
        lines += ["//", *_comment(f"At {_located(analysis, caveat)}.")]
    arch = f"arch grid({width}, {layout.height}) with boundaries;"
    if analysis.verdict == "unchecked":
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
