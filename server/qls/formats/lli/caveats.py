"""The wording of what a check of LLI left out or assumed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from qls.arch.errors import ArchError, describe_file
from qls.base.limits import MAX_LOCATIONS, LimitError
from qls.formats.lli import syntax
from qls.formats.lli.cells import DROP
from qls.formats.lli.events import Trouble
from qls.formats.lli.layout import TooFewSlots, default_layout_path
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
    span, title, inference = _first_span(analysis), error.message, analysis.inference
    if inference and (isinstance(error, TooFewSlots) or inference.qubit_count > MAX_LOCATIONS):
        span = analysis.instructions.span(inference.line)
        last = inference.qubit_count - 1
        title += f"; patch {last} is used without being created, so the qubits are 0 to {last}"
    if isinstance(error, LimitError):
        return Diagnostic("limit", title, *span)
    return Diagnostic("bad-arch", title, *span, help=error.hint, cause=error)


def unlisted(analysis: LliAnalysis, line: int, count: int) -> Diagnostic:
    title = f"the list of errors is cut short here, and leaves out {count:,}"
    return Diagnostic("limit", title, *analysis.instructions.span(line))


def of_placement(
    analysis: LliAnalysis, troubles: Mapping[Trouble, Sequence[int]]
) -> Iterator[Diagnostic]:
    """One diagnostic for each kind of doubt, where it first arises."""
    if idle := _idle_qubits(analysis):
        yield idle
    if analysis.layout.has_factories:
        yield _factories(analysis)
    elif lines := troubles[Trouble.TIMING]:
        yield _timing(analysis, lines)
    elif lines := troubles[Trouble.CHOICE]:
        yield _choice(analysis, lines)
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


def _idle_qubits(analysis: LliAnalysis) -> Diagnostic | None:
    """The slicer numbers new patches from the number of qubits, so a gap suggests idle ones."""
    inference = analysis.inference
    if inference is None or inference.lowest_created <= inference.qubit_count:
        return None
    source = analysis.layout.source
    if source.path and len(analysis.layout.cells_of(b"Q")) == inference.qubit_count:
        return None
    title = (
        f"the check assumes {counted(inference.qubit_count, 'qubit')}, but new patches start at "
        f"{inference.lowest_created}, so there may be idle qubits that block routes"
    )
    help = f"list the qubits on a first line, as in `{syntax.DECLARE} 0,1,2`"
    return Diagnostic("assumption", title, *_first_span(analysis), help=help)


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
    help = (
        "the check assumes that none waits; for a sure verdict, "
        "use an `M` cell instead of factories, as `compact_no_clogging` does"
    )
    return Diagnostic("timing", title, *scene.span, help=help, picture=scene.picture(drops, drops))


def _timing(analysis: LliAnalysis, lines: Sequence[int]) -> Diagnostic:
    scene = analysis.scene(lines[0])
    id, place, cells = _pick(scene)
    title = (
        f"where patch {id} goes depends on the slicer's timing{_and_later(lines)}: "
        f"it takes another of the {cells} if {place} is still in use"
    )
    help = "only that first choice is checked; for a sure verdict, leave the slicer a single cell"
    return Diagnostic("timing", title, *scene.span, help=help, picture=scene.picture())


def _choice(analysis: LliAnalysis, lines: Sequence[int]) -> Diagnostic:
    scene = analysis.scene(lines[0])
    id, place, cells = _pick(scene)
    title = (
        f"patch {id} has a choice of {cells}{_and_later(lines)}: the slicer's default pipeline "
        f"takes {place}, but one with other timing may not"
    )
    return Diagnostic("assumption", title, *scene.span)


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
