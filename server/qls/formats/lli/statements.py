"""Q_LS for the two things in LLI that have no statement of their own."""

from __future__ import annotations

from qls.formats.lli.cells import Cells


def require_loop(name: str, cell: int, cells: Cells) -> list[str]:
    """The lines of a statement that does nothing, and checks only if an S gate has room.

    Q_LS cannot merge a qubit with itself. So the router proposes a route, and the solver checks
    that it is free and connected and touches both kinds of side.
    """
    found = cells.loop(cell)
    if found is None:
        return [never_passes(name, cell)]
    via = ", ".join(f"l{one}" for one in found[0])
    tests = [f"    let m = measure[{basis}]({name}) via [{via}] in" for basis in "XZ"]
    return ["if false {", *tests, "    ()", "};"]


def never_passes(name: str, cell: int) -> str:
    """A statement that is stuck on any chip, since the qubit is in its own way."""
    return f"let stuck = measure[Z]({name}) via [l{cell}] in"
