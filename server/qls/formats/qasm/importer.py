"""`qls import` for OpenQASM 2 and 3."""

from __future__ import annotations

import os
from pathlib import Path

from qls.analysis.document import Analyzer
from qls.arch.errors import ArchError
from qls.arch.graph import Architecture, Lattice
from qls.arch.resolve import ArchResolver
from qls.base.files import printable, printable_path
from qls.base.limits import LimitError
from qls.formats.interface import Imported, ImportRefused, ImportRequest
from qls.formats.qasm.placement import place


def translate_circuit(request: ImportRequest) -> Imported:
    """A program that has been checked and is `safe`. Raises `ImportRefused`."""
    _require_parser()
    from qls.formats.qasm.statements import translate
    from qls.formats.qasm.writer import write

    path, text, output = request.file.path, request.file.text, request.output
    try:
        # A graph.txt beside the circuit is not meant for it.
        chip = ArchResolver(None, request.resolver.override).resolve(None)
    except LimitError as error:
        raise ImportRefused(error.message) from None
    except ArchError as error:
        hint = f"\n  help: {error.hint}" if error.hint else ""
        raise ImportRefused(error.message + hint) from None
    circuit, included = translate(text, path)
    if not circuit.qubits:
        hint = "a circuit has a line such as `qreg q[2];` or `qubit[2] q;`"
        raise ImportRefused(f"{printable_path(path)} declares no qubits\n  help: {hint}")
    placement = place(circuit, chip)
    heading = f"// Imported from {printable(path.name, 200)}.\n{_arch_line(placement.chip, output)}"
    try:
        program = write(circuit, placement, heading)
    except RecursionError:
        problem = f"{printable_path(path)} is nested too deeply"
        raise ImportRefused(f"{problem}\n  help: flatten its gates and conditions") from None
    _require_safe(program, placement.chip, path)
    return Imported(program, [*included, *([chip.path] if chip and chip.path else [])])


def _require_parser() -> None:
    try:
        import openqasm3.parser  # noqa: F401
    except ImportError as error:
        raise ImportRefused(
            f"reading OpenQASM needs the openqasm3 parser, which did not load ({error}). "
            'Install qls with its `qasm` extra, or add it with `pip install "openqasm3[parser]"`'
        ) from None


def _arch_line(chip: Architecture, output: Path | None) -> str:
    if chip.path is None:
        assert isinstance(chip, Lattice)
        return f"arch grid({chip.width}, {chip.height});"
    graph = Path(os.path.realpath(chip.path.parent), chip.path.name)
    try:
        written = Path(os.path.relpath(graph, os.path.realpath(output.parent if output else ".")))
    except ValueError:
        written = graph  # It is on another drive.
    if '"' in str(written) or not str(written).isprintable():
        problem = f"an `arch` line cannot hold the path {printable_path(written)}"
        raise ImportRefused(f"{problem}\n  help: copy the graph to a path with a plainer name")
    return f'arch "{written.as_posix()}";'


def _require_safe(program: str, chip: Architecture, path: Path) -> None:
    """The placement rules out a stuck merge, but the checker has the last word, and has limits."""
    analysis = Analyzer().analyze(program, ArchResolver(None, chip))
    if analysis.verdict != "safe":
        reason = analysis.diagnostics(limit=1)[0].message
        raise ImportRefused(
            f"the translation of {printable_path(path)} is `{analysis.verdict}`: {reason}"
        )
