"""The wording of what keeps a check of LLI from a verdict."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from qls.arch.errors import ArchError, describe_file
from qls.base.limits import LimitError
from qls.formats.lli import syntax
from qls.formats.lli.layout import default_layout_path
from qls.formats.lli.timing import Doubt
from qls.reporting.diagnostic import Diagnostic
from qls.reporting.words import counted

if TYPE_CHECKING:
    from qls.formats.lli.analysis import LliAnalysis

_DOUBTS = {
    Doubt.LINGERING_ID: (
        "timing",
        "with some timings the slicer mistakes the new patch for a measured one with the same id",
        "give each new patch an id of its own",
    ),
    Doubt.ROTATED_MAGIC: (
        "timing",
        "an earlier magic state was rotated on its `M` cell, and with some timings the slicer "
        "then hands that cell out before it is ready",
        "lay out the `M` cell so that its states need no `RotateSingleCellPatch`",
    ),
    Doubt.Y_STATE: (
        "timing",
        "the slicer's timing decides which cell this Y state is on, which has a lasting effect",
        "request Y states near qubits, and release one only once it is idle",
    ),
    Doubt.TOO_MANY: (
        "limit",
        "the slicer's timing allows more placements of the patches than qls can follow",
        "measure patches earlier, or leave the slicer fewer cells to choose from",
    ),
}


def no_layout(analysis: LliAnalysis, program: Path | None) -> Diagnostic:
    beside = f"put {describe_file(default_layout_path(program))} beside it, " if program else ""
    help = (
        f"{beside}pass `--arch` or set `qls.arch` in the editor: "
        "a layout file, `compact`, `compact_no_clogging` or `edpc`"
    )
    title = "there is no layout, so only the patch ids are checked"
    return Diagnostic("no-arch", title, *_first_span(analysis), help=help)


def bad_layout(analysis: LliAnalysis, error: ArchError | LimitError) -> Diagnostic:
    if isinstance(error, LimitError):
        return Diagnostic("limit", error.message, *_first_span(analysis))
    span = _first_span(analysis)
    return Diagnostic("bad-arch", error.message, *span, help=error.hint, cause=error)


def too_many_qubits(analysis: LliAnalysis, error: ArchError | LimitError) -> Diagnostic:
    """If the ids gave the count, this points at the one that did."""
    found, ids, last = bad_layout(analysis, error), analysis.ids, len(analysis.qubits) - 1
    if ids is None:
        return found
    line, reason = ids.used_line, f"patch {last} is used without being created"
    if last >= ids.used_count:
        line, reason = ids.first_new_line, f"new patches start at {ids.first_new}"
    start, end = analysis.instructions.span(line)
    title = f"{found.title}; {reason}, so the qubits are 0 to {last}"
    return replace(found, title=title, start=start, end=end)


def contradicted_count(analysis: LliAnalysis, given: int) -> Diagnostic:
    title = f"the file declares {counted(len(analysis.qubits), 'qubit')}, but {given:,} were given"
    help = "leave out `--qubits`, which is for files with no declaration"
    return Diagnostic("assumption", title, *_first_span(analysis), help=help)


def open_count(analysis: LliAnalysis, line: int, consequence: str) -> Diagnostic:
    title = f"the file does not say how many qubits there are, and {consequence}"
    help = (
        "give the number in the circuit with `--qubits N`, "
        f"or list them on a first line, as in `{syntax.DECLARE} 0,1,2`"
    )
    return Diagnostic("assumption", title, *analysis.instructions.span(line), help=help)


def unlisted(analysis: LliAnalysis, line: int, count: int) -> Diagnostic:
    title = f"the list of errors is cut short here, and leaves out {count:,}"
    return Diagnostic("limit", title, *analysis.instructions.span(line))


def doubted(analysis: LliAnalysis, line: int, doubt: Doubt) -> Diagnostic:
    code, cause, help = _DOUBTS[doubt]
    title = f"{cause}, so from here on only the patch ids are checked"
    return Diagnostic(code, title, *analysis.instructions.span(line), help=help)


def _first_span(analysis: LliAnalysis) -> tuple[int, int]:
    return analysis.instructions.span(analysis.instructions.first_line)
