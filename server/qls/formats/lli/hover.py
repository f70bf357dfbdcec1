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
            return Hover(first, last, _joined(_patch(scene, int(analysis.text[first:last]))))
    if scene.form is syntax.DECLARATION:
        summary = f"{counted(len(analysis.qubits), 'qubit')}, on the `Q` cells row by row."
        return Hover(start, end, summary)
    return Hover(start, end, _joined(_instruction(scene)))


def _patch(scene: Scene, id: int) -> list[str]:
    patch = scene.replay.live(id)
    if patch is None and id == scene.ids[0] and scene.form.operation in syntax.CREATORS:
        scene.replay.advance_to(scene.line + 1)
        patch = scene.replay.live(id)
    if patch is None:
        return [f"**Patch {id}** is not on the chip here."]
    origin = "a qubit" if patch.start < 0 else f"created on line {patch.start + 1}"
    if patch.cell < 0:
        return [f"**Patch {id}**, {origin}, has no cell."]
    return [
        f"**Patch {id}**, {origin}, is at {scene.place(patch.cell)}.",
        f"Here {scene.sides(patch, 'Z')}.",
        _fenced(scene.picture(marked=[patch.cell])),
    ]


def _instruction(scene: Scene) -> list[str]:
    operation, patches, cells = scene.form.operation, scene.patches(), scene.replay.cells
    summary = _SUMMARIES[operation].format(*scene.ids)
    if operation == syntax.Y_STATE and scene.replay.live(scene.ids[0]):
        return [f"Releases patch {scene.ids[0]}. The state stays on its cell."]
    if operation in syntax.CREATORS:
        return [summary, *_patch(scene, scene.ids[0])]
    if operation == syntax.MERGE and len(patches) == 2:
        return [
            summary,
            *_route(scene, scene.layout.router.route(cells.occupied(), *scene.merge_terms())),
        ]
    if operation == syntax.PHASE and patches:
        return [summary, *_route(scene, cells.loop(patches[0].cell))]
    if operation == syntax.ROTATE and patches:
        borrowed = cells.last_free_neighbour(patches[0].cell)
        if borrowed < 0:
            return [summary, "**No neighbour is free.**", _fenced(scene.picture())]
        picture = _fenced(scene.picture(route=[borrowed]))
        return [summary, f"It borrows {scene.place(borrowed)}.", picture]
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
