"""Imports a circuit and runs the result."""

import re
from random import Random

import pytest

import qls
from qls.analysis.document import Analyzer
from qls.api.reading import Refused, read_input
from qls.arch.resolve import ArchResolver
from qls.fmt.formatter import formatted
from qls.formats.interface import ImportRefused, ImportRequest
from qls.runtime.machine import Machine
from qls.runtime.program import Program
from qls.runtime.state import QuantumState, born_rule

VERSION_2 = 'OPENQASM 2.0; include "qelib1.inc"; '
VERSION_3 = 'OPENQASM 3.0; include "stdgates.inc"; '


def imported(folder, circuit, arch=None, **options):
    """The program, which must be safe with no warnings, and in the formatter's style."""
    path = folder / "circuit.qasm"
    path.write_bytes(circuit.encode())
    output = folder / "circuit.qls"
    file, resolver = read_input(path), ArchResolver(path, arch and str(arch))
    program = file.format.translate(ImportRequest(file, resolver, options, output)).program
    assert formatted(program) == program
    output.write_bytes(program.encode())
    result = qls.check_file(output)
    assert (result.verdict, result.diagnostics) == ("safe", ())
    return program


def refusal(folder, circuit, arch=None, **options):
    """The message, with the folder left out of its paths."""
    with pytest.raises((ImportRefused, Refused)) as caught:
        imported(folder, circuit, arch, **options)
    return re.sub(re.escape(str(folder)) + r"[\\/]", "", str(caught.value))


def shots(program, count, seed=0):
    """Each shot's bits by name, and a function that gives its state, with qubit 0 lowest."""
    analysis = Analyzer().analyze(program, ArchResolver())
    runnable = Program(analysis.syntax, analysis.architecture)
    homes = re.findall(r"^let \w+ = init\((\w+)\)", program, re.MULTILINE)
    locations = [analysis.architecture.index(home) for home in reversed(homes)]
    choose = born_rule(Random(seed))
    for _ in range(count):
        state = QuantumState(choose)
        bits = dict(Machine(runnable, state).run().refs)
        yield bits, lambda state=state: state.amplitudes(locations)


def ones(folder, circuit):
    """The bits that end as 1, in a circuit that leaves nothing to chance."""
    results = {
        " ".join(name for name, is_set in bits.items() if is_set)
        for bits, _ in shots(imported(folder, circuit), 4)
    }
    (result,) = results
    return result
