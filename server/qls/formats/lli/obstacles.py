"""The wording of what keeps a check of LLI from a verdict."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from qls.arch.errors import ArchError, describe_file
from qls.base.limits import LimitError
from qls.formats.lli import syntax
from qls.formats.lli.cells import DROP
from qls.formats.lli.events import Trouble
from qls.formats.lli.layout import default_layout_path
from qls.formats.lli.messages import Scene
from qls.reporting.diagnostic import Diagnostic
from qls.reporting.words import counted

if TYPE_CHECKING:
    from qls.formats.lli.analysis import LliAnalysis


def no_layout(analysis: LliAnalysis, program: Path | None) -> Diagnostic:
    beside = f"put {describe_file(default_layout_path(program))} beside it, " if program else ""
    help = (
        f"{beside}pass `--arch` or set `qls.arch` in the editor: "
        "a layout file, `compact_no_clogging` or `compact`"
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


def of_placement(
    analysis: LliAnalysis, troubles: Mapping[Trouble, Sequence[int]]
) -> Iterator[Diagnostic]:
    """One diagnostic for each kind of doubt, where it first arises."""
    if analysis.layout.has_factories:
        yield _factories(analysis)
    elif lines := troubles[Trouble.TIMING]:
        yield _timing(analysis, lines)
    if lines := troubles[Trouble.LINGERING_ID]:
        id = analysis.instructions.firsts[lines[0]]
        title = (
            f"depending on its timing, the slicer may mistake this for the patch {id} "
            f"that it has just measured{_and_later(lines)}"
        )
        help = "give each new patch an id of its own"
        yield Diagnostic("timing", title, *analysis.instructions.span(lines[0]), help=help)
    if lines := troubles[Trouble.ROTATED_MAGIC]:
        title = (
            "an earlier magic state was rotated on its `M` cell, after which the slicer may hand "
            f"that cell out before it is ready, depending on its timing{_and_later(lines)}"
        )
        help = "lay out the `M` cell so that its states need no `RotateSingleCellPatch`"
        yield Diagnostic("timing", title, *analysis.instructions.span(lines[0]), help=help)


def _factories(analysis: LliAnalysis) -> Diagnostic:
    forms = analysis.instructions.forms
    requests = (line for line, form in enumerate(forms) if form.operation == syntax.MAGIC)
    line = next(requests, analysis.instructions.first_line)
    scene, drops = analysis.scene(line), analysis.layout.cells_of(bytes([DROP]))
    where = f"on {scene.path(drops)}" if drops else "beside them"
    title = (
        f"the layout has factories, which drop magic states {where} on a clock; "
        "whether a waiting one blocks a route depends on the slicer's timing"
    )
    help = "for a sure verdict, use an `M` cell instead of factories, as `compact_no_clogging` does"
    return Diagnostic("timing", title, *scene.span, help=help, picture=scene.picture(drops, drops))


def _timing(analysis: LliAnalysis, lines: Sequence[int]) -> Diagnostic:
    scene = analysis.scene(lines[0])
    id, place, cells = _pick(scene)
    title = (
        f"where patch {id} goes depends on the slicer's timing{_and_later(lines)}: "
        f"it takes another of the {cells} if {place} is still in use"
    )
    help = "for a sure verdict, leave the slicer a single cell"
    return Diagnostic("timing", title, *scene.span, help=help, picture=scene.picture())


def _pick(scene: Scene) -> tuple[int, str, str]:
    """Runs the instruction, and gives its new patch, the place, and what that was chosen from."""
    (id, near), operation = scene.ids, scene.form.operation
    cells = f"cells beside patch {near}" if near >= 0 else "`A` cells"
    if operation == syntax.MAGIC:
        cells = "`M` cells"
    elif operation == syntax.Y_STATE and scene.replay.spare_y_states:
        cells = "`Y` cells"
    scene.replay.advance_to(scene.line + 1)
    return id, scene.place(scene.replay.patches[id].cell), cells


def _and_later(lines: Sequence[int]) -> str:
    return f" (here and on {counted(len(lines) - 1, 'later line')})" if len(lines) > 1 else ""


def _first_span(analysis: LliAnalysis) -> tuple[int, int]:
    return analysis.instructions.span(analysis.instructions.first_line)
