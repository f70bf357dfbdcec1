"""What a liblsqecc instruction does on the chip, and where a patch is."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qls.formats.interface import Hover
from qls.formats.lli import syntax
from qls.formats.lli.messages import Scene
from qls.reporting.words import counted

if TYPE_CHECKING:
    from qls.formats.lli.analysis import LliAnalysis

_SUMMARIES = {
    syntax.MEASURE: "Measures patch {} and frees its cell.",
    syntax.PAULI: "A Pauli gate on patch {}. It needs no room.",
    syntax.HADAMARD: "A Hadamard gate on patch {}. It swaps the X and Z sides.",
    syntax.RESET: "Resets patch {}. It needs no room.",
    syntax.INIT: "Creates patch {}.",
    syntax.MAGIC: "Takes the nearest magic state as patch {}.",
    syntax.Y_STATE: "Takes a Y state as patch {}.",
    syntax.ROTATE: "Swaps the X and Z sides of patch {}.",
    syntax.PHASE: "An S gate on patch {}. It needs a route from an X side to a Z side.",
    syntax.MERGE: "Merges patch {} and patch {}.",
    syntax.BELL_PAIR: "Makes a Bell pair between patch {} and patch {}.",
    syntax.BELL_CNOT: "A CNOT from patch {} to patch {}, through a Bell pair.",
}


def hover(analysis: LliAnalysis, offset: int) -> Hover | None:
    instructions = analysis.instructions
    line = analysis.lines.position(offset)[0]
    if instructions.forms[line] is syntax.BLANK:
        return None
    start, end = instructions.span(line)
    if not start <= offset <= end:
        return None
    scene = analysis.scene(line)
    for first, last in instructions.id_spans(line):
        if first <= offset <= last:
            return Hover(
                first, last, _joined(_patch(analysis, scene, int(analysis.text[first:last])))
            )
    if scene.form is syntax.DECLARATION:
        summary = f"{counted(len(analysis.qubits), 'qubit')}, on the `Q` cells row by row."
        return Hover(start, end, summary)
    return Hover(start, end, _joined(_instruction(analysis, scene)))


def _patch(analysis: LliAnalysis, scene: Scene, id: int) -> list[str]:
    patch = scene.replay.live(id)
    if patch is None and id in scene.new_ids():
        if scene.form.operation == syntax.BELL_CNOT:
            return [f"**Patch {id}** is half of a Bell pair, which the CNOT uses up."]
        scene.replay.advance_to(scene.line + 1)
        patch = scene.replay.live(id)
    if patch is None:
        return [f"**Patch {id}** is not on the chip here."]
    origin = "a qubit" if patch.start < 0 else f"created on line {patch.start + 1}"
    if patch.cell < 0:
        return [f"**Patch {id}**, {origin}, has no cell."]
    unless = ", unless timing puts it elsewhere" if patch.start in analysis.unsure_lines else ""
    return [
        f"**Patch {id}**, {origin}, is at {scene.place(patch.cell)}{unless}.",
        f"Here {scene.sides(patch, 'Z')}.",
        _fenced(scene.picture(marked=[patch.cell])),
    ]


def _instruction(analysis: LliAnalysis, scene: Scene) -> list[str]:
    operation, patches, cells = scene.form.operation, scene.patches(), scene.replay.cells
    summary = _SUMMARIES[operation].format(*scene.ids)
    if operation == syntax.Y_STATE and scene.replay.live(scene.ids[0]):
        return [f"Releases patch {scene.ids[0]}. The state stays on its cell."]
    if operation in syntax.CREATORS:
        return [summary, *_patch(analysis, scene, scene.ids[0])]
    if len(patches) == 2:
        terms, is_merge = scene.merge_terms(), operation == syntax.MERGE
        if is_merge and scene.layout.settings.local and not scene.layout.are_facing(*terms):
            return [summary, "**They do not touch on those sides.**", _fenced(scene.picture())]
        if not is_merge and cells.short_route(*terms) is not None:
            return [summary, "**The shortest route is too short.**", _fenced(scene.picture())]
        return [summary, *_route(scene, scene.route())]
    if operation == syntax.PHASE and patches:
        return [summary, *_route(scene, cells.loop(patches[0].cell))]
    if operation == syntax.ROTATE and patches:
        if not (free := cells.free_neighbours(patches[0].cell)):
            return [summary, "**No neighbour is free.**", _fenced(scene.picture())]
        picture = _fenced(scene.picture(route=free[-1:]))
        return [summary, f"It borrows {scene.place(free[-1])}.", picture]
    return [summary]


def _route(scene: Scene, found: tuple[list[int], list[int]] | None) -> list[str]:
    route, blockers = found or ([], [])
    if found is None or blockers:
        return ["**No free route.**", _fenced(scene.picture(blockers))]
    summary = f"Route: {scene.path(route)}" if route else "They are neighbours, and need no route."
    return [summary, _fenced(scene.picture(route=route))]


def _fenced(picture: str) -> str:
    return f"```text\n{picture}\n```"


def _joined(paragraphs: list[str]) -> str:
    return "\n\n".join(paragraphs)
