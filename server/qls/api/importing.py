"""Other tools' files, and Qiskit's circuits, as Q_LS."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from qls.api.checking import collector_paused
from qls.api.chips import Arch, resolver_of
from qls.api.reading import wrong_kind
from qls.fmt.formatter import FormatError, formatted
from qls.formats.interface import Imported, ImportRefused, ImportRequest, InputFile
from qls.formats.registry import IMPORTED_BY_DEFAULT

if TYPE_CHECKING:
    from qiskit import QuantumCircuit

_BASIS = ["x", "z", "h", "s", "sdg", "t", "tdg", "rz", "ry", "u", "cx", "ccx"]


def import_circuit(
    circuit: str | QuantumCircuit, arch: Arch | None = None, *, epsilon: float | None = None
) -> str:
    """A `safe` Q_LS program, from the text of an OpenQASM file or from a Qiskit circuit.

    The placement is qls's own: on `arch`, or else on a grid made to fit. With `epsilon`, rotations
    are approximated by Clifford+T gates, within that total error. Raises `ValueError`, which names
    each line that cannot be translated.
    """
    if epsilon is not None and not 0 < epsilon < 1:
        raise ValueError(f"epsilon must be between 0 and 1, not {epsilon}")
    if isinstance(circuit, str):
        file = InputFile(Path("<circuit>"), circuit, IMPORTED_BY_DEFAULT)
    else:
        file = InputFile(Path("<qasm3.dumps(circuit)>"), _exported(circuit), IMPORTED_BY_DEFAULT)
    options = {} if epsilon is None else {"epsilon": float(epsilon)}
    try:
        return translated(ImportRequest(file, resolver_of(arch), options, None)).program
    except ImportRefused as error:
        hint = f"\n  help: in Python, that option is `{error.option}=`" if error.option else ""
        raise ValueError(f"{error}{hint}") from None


@collector_paused()
def translated(request: ImportRequest) -> Imported:
    """In the formatter's style. Raises `ImportRefused`, or `Refused` for the wrong kind of file."""
    if request.file.format.translate is None:
        raise wrong_kind(request.file)
    result = request.file.format.translate(request)
    if result.is_formatted:
        return result
    try:
        return result._replace(program=formatted(result.program), is_formatted=True)
    except FormatError as error:
        raise ImportRefused(f"the translation cannot be formatted: {error.message}") from None


def _exported(circuit: QuantumCircuit) -> str:
    if not hasattr(circuit, "qregs"):
        kind = type(circuit).__name__
        raise TypeError(f"circuit must be OpenQASM text or a Qiskit QuantumCircuit, not {kind}")
    from qiskit import QiskitError, qasm3, transpile

    if circuit.parameters:
        names = ", ".join(parameter.name for parameter in circuit.parameters)
        raise ValueError(f"the circuit has no value for {names}; use its `assign_parameters`")
    # An angle that is near a fraction of pi would be rounded to it, if constants were allowed.
    export = partial(qasm3.dumps, disable_constants=True)
    with suppress(QiskitError):
        return str(export(circuit))
    try:
        # It has a step that is no gate, such as `initialize`.
        return str(export(transpile(circuit, basis_gates=_BASIS, optimization_level=0)))
    except QiskitError as error:
        raise ValueError(f"Qiskit cannot export the circuit: {error.message}") from None
