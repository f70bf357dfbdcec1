"""The wording of errors in LLI: patch ids, and rows and columns from 0 as the slicer counts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from qls.connectivity.explain import reasons
from qls.formats.lli import syntax
from qls.formats.lli.cells import DROP, MAGIC_CELL
from qls.formats.lli.events import NO_ID, Patch, Trouble
from qls.formats.lli.parser import Instructions
from qls.formats.lli.replay import Replay
from qls.ir.sides import TURNED
from qls.reporting.diagnostic import Diagnostic, Label
from qls.reporting.picture import text_picture
from qls.reporting.words import abridged, listed

_MOST_BLOCKERS = 24


class Scene:
    """An instruction, and the chip just before it."""

    def __init__(self, instructions: Instructions, replay: Replay) -> None:
        self.line = line = replay.line
        self.form = instructions.forms[line]
        self.ids = instructions.firsts[line], instructions.seconds[line]
        self.span = instructions.span(line)
        self.replay = replay
        self.layout = replay.cells.layout
        self._instructions = instructions

    def describe(self, kind: Trouble, with_picture: bool) -> Diagnostic:
        if kind is Trouble.ABSENT:
            return self._absent()
        if kind is Trouble.REPEATED:
            return self._repeated()
        operation = self.form.operation
        if operation == syntax.MERGE:
            found, blockers = self._unreachable()
        elif operation == syntax.PHASE:
            found, blockers = self._no_loop()
        else:
            found, blockers = self._no_cell()
        shown = blockers[:_MOST_BLOCKERS]
        labels = tuple(filter(None, map(self._blocker_label, shown)))
        if blockers:
            verb = "blocks" if len(blockers) == 1 else "block"
            found = replace(found, detail=f"{self.placed(blockers)} {verb} the way")
        return replace(found, related=labels, picture=self.picture(shown) if with_picture else "")

    def patches(self) -> list[Patch]:
        """Those that the instruction names and that are on the chip."""
        return [one for one in map(self.replay.live, self.ids) if one and one.cell >= 0]

    def merge_terms(self) -> tuple[list[int], list[int]]:
        """The cells of a merge, and the axis that it needs at each."""
        pairs = zip(self.patches(), self._bases(), strict=True)
        terms = [(patch.cell, patch.axis(basis)) for patch, basis in pairs]
        return [cell for cell, _ in terms], [axis for _, axis in terms]

    def picture(
        self, important: Sequence[int] = (), route: Sequence[int] = (), marked: Sequence[int] = ()
    ) -> str:
        def occupant(cell: int) -> str | None:
            patch = self.replay.holders.get(cell)
            return None if patch is None else "y" if patch.id == NO_ID else str(patch.id)

        marked = marked or [patch.cell for patch in self.patches()] or important
        return text_picture(self.layout.graph, occupant, marked, important, route)

    def place(self, cell: int) -> str:
        return "row {}, column {}".format(*divmod(cell, self.layout.width))

    def path(self, cells: Sequence[int]) -> str:
        shown = cells if len(cells) < 20 else [*cells[:10], *cells[-10:]]
        return abridged(["({},{})".format(*divmod(cell, self.layout.width)) for cell in shown], 10)

    def placed(self, cells: Sequence[int]) -> str:
        return listed([f"{self._name(cell)} ({self.place(cell)})" for cell in cells])

    def sides(self, patch: Patch, basis: str) -> str:
        where = "left and right" if patch.axis(basis) == TURNED else "above and below"
        return f"the {basis} sides of patch {patch.id} are {where}"

    def _absent(self) -> Diagnostic:
        is_creator = self.form.operation in syntax.CREATORS
        index = 1 if is_creator or self.replay.live(self.ids[0]) else 0
        id, span = self.ids[index], self._instructions.id_spans(self.line)[index]
        old = self.replay.patches.get(id)
        if old is None:
            help = f"list it in `{syntax.DECLARE}`, or create it first"
            return Diagnostic("unknown-name", f"there is no patch {id}", *span, help=help)
        is_measured = self._instructions.forms[old.end].operation == syntax.MEASURE
        how = "measured" if is_measured else "released"
        label = Label(*self._instructions.span(old.end), f"patch {id} is {how} here")
        title = f"patch {id} is gone: it was {how} on line {old.end + 1}"
        return Diagnostic("use-after-free", title, *span, (label,))

    def _repeated(self) -> Diagnostic:
        id, span = self.ids[0], self._instructions.id_spans(self.line)[0]
        origin = self._instructions.origin(id, self.replay.patches[id].start)
        labels = (Label(*origin, f"patch {id} comes from here"),) if origin else ()
        help = "measure it first, or give the new patch another id"
        if origin is None:
            help = f"it counts as a qubit, as a higher id does; list them in `{syntax.DECLARE}`"
        return Diagnostic("duplicate", f"there is already a patch {id}", *span, labels, help)

    def _unreachable(self) -> tuple[Diagnostic, list[int]]:
        cells, axes = self.merge_terms()
        reason = reasons.diagnose(
            self.layout.router, self.replay.cells.occupied(), cells, axes, None
        )
        title, blockers = f"no free route between {self.placed(cells)}", []
        if isinstance(reason, reasons.WrongSide):
            return self._wrong_side(title, reason), []
        if isinstance(reason, reasons.Blocked):
            blockers, help = reason.blockers, self._freeing(reason.blockers, reason.route)
        else:
            title += "; the layout itself has no route between the sides that the merge needs"
            help = "measuring other patches cannot help: change the layout"
        return self._error("unreachable-merge", title, help), blockers

    def _wrong_side(self, title: str, reason: reasons.WrongSide) -> Diagnostic:
        path = f"the free path {self.path(reason.route)}" if reason.route else "the shared edge"
        title += f": {path} meets {self._names(reason.qubits)} on the wrong side"
        fixes = []
        for patch, basis in zip(self.patches(), self._bases(), strict=True):
            if patch.cell in reason.qubits:
                title += f"; {self.sides(patch, basis)}"
                # Rotating a state on an `M` cell trips the slicer up.
                is_magic = self.layout.letters[patch.cell] == MAGIC_CELL
                fixes.append(
                    "open a route to one of those sides of the `M` cell"
                    if is_magic
                    else f"put `RotateSingleCellPatch {patch.id}` before this line"
                )
        help = ", and ".join(fixes)
        if reason.otherwise is not None:
            help += f"; or {self._freeing(reason.otherwise.blockers, reason.otherwise.route)}"
        return self._error("unreachable-merge", title, help)

    def _bases(self) -> tuple[str, str]:
        return self.form.first_letter, self.form.second_letter

    def _no_loop(self) -> tuple[Diagnostic, list[int]]:
        cell = self.patches()[0].cell
        title = f"no free route for the S gate, from an X side of {self.placed([cell])} to a Z side"
        route, blockers = self.replay.cells.loop(cell) or ([], [])
        help = "the layout has none; use `RequestYState` and a merge, or change the layout"
        help = self._freeing(blockers, route) if blockers else help
        return self._error("unreachable-merge", title, help), blockers

    def _no_cell(self) -> tuple[Diagnostic, list[int]]:
        operation, layout = self.form.operation, self.layout
        title, help = f"patch {self.ids[0]} has no cell to go to: ", "measure a patch earlier"
        if operation == syntax.ROTATE:
            cell = self.patches()[0].cell
            wanted = layout.neighbours(cell)
            title = f"{self.placed([cell])} has no free neighbour to rotate in"
            help += ", or give it a free neighbour in the layout"
        elif operation == syntax.Y_STATE and self.replay.spare_y_states:
            wanted = [cell for cell, one in self.replay.holders.items() if one.id == NO_ID]
            title += "the slicer waits for a released Y state that is not on a `Y` cell"
            help = "end that state with `MeasureSinglePatch`, or add a `Y` cell to the layout"
        elif operation != syntax.MAGIC and self.ids[1] >= 0:
            near, basis = self.patches()[0], self.form.second_letter or "Z"
            wanted = layout.side(near.cell, near.axis(basis))
            title += f"{self.sides(near, basis)}, and no cell is free there"
            help += f", or put `RotateSingleCellPatch {near.id}` before this line"
        else:
            letter, noun = b"A", "`A` cell"
            if operation == syntax.MAGIC:
                letter, noun = b"M", "`M` cell"
                if layout.has_factories:
                    letter, noun = bytes([DROP]), "`r` cell beside a factory"
            wanted = layout.cells_of(letter)
            title += f"every {noun} is taken" if wanted else f"the layout has no {noun}"
            help = f"{help}, or add another {noun}" if wanted else "add one to the layout"
            if not wanted and operation == syntax.INIT:
                help += ", or name a neighbour and its side, as in `Init 4 |+> 0:Z`"
        blockers = [cell for cell in wanted if cell in self.replay.holders]
        return self._error("no-free-cell", title, help), blockers

    def _error(self, code: str, title: str, help: str) -> Diagnostic:
        return Diagnostic(code, title, *self.span, help=help)

    def _freeing(self, blockers: list[int], route: list[int]) -> str:
        return f"without {self._names(blockers)} the route {self.path(route)} would be free"

    def _blocker_label(self, cell: int) -> Label | None:
        patch = self.replay.holders[cell]
        origin = self._instructions.origin(patch.id, patch.start)
        message = f"{self._name(cell)} blocks the way at {self.place(cell)}"
        return origin and Label(*origin, message, is_blocker=True)

    def _name(self, cell: int) -> str:
        id = self.replay.holders[cell].id
        return "a ready Y state" if id == NO_ID else f"patch {id}"

    def _names(self, cells: Sequence[int]) -> str:
        return listed([self._name(cell) for cell in cells])
