"""`qls import` for OpenQASM 2 and 3."""

from __future__ import annotations

import os
from pathlib import Path

from qls.analysis.document import Analyzer
from qls.arch.errors import ArchError
from qls.arch.graph import Architecture, Lattice
from qls.arch.resolve import ArchResolver
from qls.base.files import UnreadableError, printable, printable_path, read_source
from qls.base.limits import LimitError
from qls.formats.interface import Imported, ImportRefused, ImportRequest
from qls.formats.qasm.circuit import Circuit, distinct, work_qubits
from qls.formats.qasm.gates.rotations import Approximation, Rotations, rounded_up
from qls.formats.qasm.output.placement import has_every_route, place
from qls.formats.qasm.output.writer import write
from qls.formats.qasm.reading.files import translate
from qls.reporting.words import counted

OWN_PLACEMENT = (
    "The placement is qls's own. That it is `safe` proves nothing about another compiler's."
)


def translate_circuit(request: ImportRequest) -> Imported:
    """A program that has been checked and is `safe`. Raises `ImportRefused`."""
    path, text, output = request.file.path, request.file.text, request.output
    try:
        # A graph.txt beside the circuit is not meant for it.
        chip = ArchResolver(None, request.resolver.override, None, request.resolver.loader).resolve(
            None
        )
    except LimitError as error:
        raise ImportRefused(error.message) from None
    except ArchError as error:
        hint = f"\n  help: {error.hint}" if error.hint else ""
        raise ImportRefused(error.message + hint) from None
    epsilon = request.options.get("epsilon")
    rotations = None if epsilon is None else Rotations()

    def read_include(file: Path) -> str:
        if not request.resolver.loader.allows(file):
            reason = "it leads out of a workspace that is not trusted"
            raise UnreadableError(f"{printable_path(file)} is not read, because {reason}")
        return read_source(file).text

    circuit, included = translate(text, path, rotations, read_include)
    if not circuit.qubits:
        hint = "a circuit has a line such as `qreg q[2];` or `qubit[2] q;`"
        raise ImportRefused(f"{printable_path(path)} declares no qubits\n  help: {hint}")
    remarks = [OWN_PLACEMENT]
    try:
        if rotations is not None and epsilon is not None:
            remarks += _error_remarks(rotations.synthesise(circuit.body, epsilon))
        once = distinct(circuit.body)
        if work := work_qubits(once):
            circuit.qubits += work
            remarks.append(
                f"Gates with many controls need {counted(len(work), 'work qubit')}, declared last."
            )
        placement = place(Circuit(circuit.qubits, circuit.bits, once), chip)
        comments = [f"Imported from {printable(path.name, 200)}.", *remarks]
        heading = "".join(f"// {line}\n" for line in comments)
        if isinstance(request.resolver.override, Architecture):
            heading += "// Its graph is in no file, so pass the same one wherever it is used."
        else:
            heading += _arch_line(placement.chip, output)
        program, sample = write(circuit, once, placement, heading)
    except RecursionError:
        problem = f"{printable_path(path)} is nested too deeply"
        raise ImportRefused(f"{problem}\n  help: flatten its gates and conditions") from None
    # No statement changes what is occupied, and every merge joins a qubit to the ancilla. So with
    # a route for each, one call of a function is as good as any other, and far quicker to check.
    _require_safe(sample if has_every_route(placement) else program, placement.chip, path)
    return Imported(
        program,
        [*included, *([chip.path] if chip and chip.path else [])],
        is_formatted=True,
        remarks=tuple(remarks),
    )


def _error_remarks(approximation: Approximation) -> list[str]:
    error, rotations, repeats = approximation
    if not rotations:
        return ["Total error: 0. No rotation had to be approximated."]
    remarks = [
        f"Total error: at most {rounded_up(error)} in operator norm, up to a global phase, "
        f"from {counted(rotations, 'rotation')}."
    ]
    if repeats:
        remarks.append(
            "That counts one round of each `while`. Every further round can add as much again."
        )
    return remarks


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
    analysis = Analyzer(keeps_memos=False).analyze(program, ArchResolver(None, chip))
    if analysis.verdict != "safe":
        reason = analysis.diagnostics(limit=1)[0].message
        raise ImportRefused(
            f"the translation of {printable_path(path)} is `{analysis.verdict}`: {reason}"
        )
