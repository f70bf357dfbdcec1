"""The wording of errors in LLI: patch ids, and rows and columns from 0 as the slicer counts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from qls.connectivity.explain import reasons
from qls.formats.lli import syntax
from qls.formats.lli.cells import DROP, FIRST_BESIDE, MAGIC_CELL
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

    def moved(self, cells: Mapping[int, int]) -> Scene:
        """With the patches of these ids on other cells, unless this very line creates them."""
        replay = self.replay
        changes = {id: to for id, to in cells.items() if (at := replay.live(id)) and at.cell != to}
        return Scene(self._instructions, replay.moved(changes)) if changes else self

    def describe(self, kind: Trouble, is_crowded: bool, with_picture: bool) -> Diagnostic:
        if kind is Trouble.ABSENT:
            return self._absent()
        if kind is Trouble.REPEATED:
            return self._repeated()
        if is_crowded:
            return self._crowded(kind, with_picture)
        if kind is Trouble.NO_CELL:
            found, blockers = self._no_cell()
        elif self.form.operation == syntax.PHASE:
            found, blockers = self._no_loop()
        elif kind is Trouble.APART:
            found, blockers = self._apart(), []
        elif (short := self.replay.cells.short_route(*self.merge_terms())) is not None:
            found, blockers = self._too_short(short), []
        else:
            found, blockers = self._unreachable()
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
        pairs = zip(self.patches(), self.form.bases, strict=True)
        terms = [(patch.cell, patch.axis(basis)) for patch, basis in pairs]
        return [cell for cell, _ in terms], [axis for _, axis in terms]

    def route(self) -> tuple[list[int], list[int]] | None:
        """The best for a merge, and the occupied cells on it."""
        return self.layout.router.route(self.replay.cells.occupied(), *self.merge_terms())

    def picture(
        self,
        important: Sequence[int] = (),
        route: Sequence[int] = (),
        marked: Sequence[int] = (),
        waiting: Sequence[int] = (),
    ) -> str:
        def occupant(cell: int) -> str | None:
            if cell in waiting:
                return "t"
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

    def new_ids(self) -> tuple[int, ...]:
        if self.form.operation in syntax.BELL:
            return self._instructions.pair(self.line)
        return self.ids[:1] if self.form.operation in syntax.CREATORS else ()

    def _id_span(self, id: int) -> tuple[int, int]:
        text, spans = self._instructions.lines.text, self._instructions.id_spans(self.line)
        return next(span for span in spans if int(text[span[0] : span[1]]) == id)

    def _absent(self) -> Diagnostic:
        is_creator = self.form.operation in syntax.CREATORS
        id = self.ids[1 if is_creator or self.replay.live(self.ids[0]) else 0]
        span = self._id_span(id)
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
        id = next(filter(self.replay.live, self.new_ids()))
        span = self._id_span(id)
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
        for patch, basis in zip(self.patches(), self.form.bases, strict=True):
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

    def _apart(self) -> Diagnostic:
        sides = ", and ".join(map(self.sides, self.patches(), self.form.bases))
        title = f"{self.placed(self.merge_terms()[0])} do not touch on the sides that are merged"
        help = f"with `--local` a merge has no route; {sides}"
        return self._error("unreachable-merge", title, help)

    def _too_short(self, route: list[int]) -> Diagnostic:
        length = f"is the one cell at {self.place(route[0])}" if route else "has no cell"
        title = (
            f"the shortest route between {self.placed(self.merge_terms()[0])} {length}, "
            "and the slicer gives up unless a Bell pair has two"
        )
        help = "use a layout that keeps the two further apart, such as `edpc`"
        return self._error("unreachable-merge", title, help)

    def _crowded(self, kind: Trouble, with_picture: bool) -> Diagnostic:
        """For an instruction that would pass if no magic state were waiting."""
        cells, patches = self.replay.cells, self.patches()
        operation, named = self.form.operation, self.placed([one.cell for one in patches])
        if kind is Trouble.NO_ROUTE:
            is_loop = operation == syntax.PHASE
            found = cells.loop(patches[0].cell) if is_loop else self.route()
            needed = found[0] if found else []
            what = f"the S gate on {named}" if is_loop else f"the route between {named}"
        elif operation == syntax.ROTATE:
            needed, what = cells.free_neighbours(patches[0].cell), f"the rotation of {named}"
        else:
            bases = self.form.bases if len(patches) == 2 else [self.form.second_letter or "Z"]
            sides = zip(patches, bases, strict=True)
            needed = [at for one, side in sides for at in self._free_beside(one, side)]
            what = f"the new patch beside {named}"
        waiting = list(filter(self.layout.is_drop, needed))
        places = listed([f"({self.place(cell)})" for cell in waiting])
        subject = "a waiting magic state" if len(waiting) == 1 else "waiting magic states"
        title = f"{subject} {places} {'blocks' if len(waiting) == 1 else 'block'} {what}"
        help = (
            "a factory drops its states on a clock, and they stay until they are requested; "
            "use `M` cells instead, as `compact_no_clogging` does"
        )
        picture = self.picture(waiting, waiting=waiting) if with_picture else ""
        return Diagnostic("timing", title, *self.span, help=help, picture=picture)

    def _free_beside(self, patch: Patch, basis: str) -> list[int]:
        return self.replay.cells.ranked(FIRST_BESIDE, patch.cell, patch.axis(basis))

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
        elif operation == syntax.BELL_PAIR:
            wanted = [cell for one in self.patches() for cell in layout.neighbours(one.cell)]
            title = "the Bell pair has no two free cells on those sides of the patches"
        elif operation == syntax.Y_STATE and layout.settings.notwists:
            wanted = layout.cells_of(b"Y")
            title += "no `Y` cell has a ready state, and `--notwists` makes no new one"
            help = "release a Y state first, or add a `Y` cell to the layout"
        elif operation == syntax.Y_STATE and self.replay.takes_spare_y:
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
                if layout.is_generated:
                    help = "on `edpc` a circuit must not start with a CNOT, unless with `--local`"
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
