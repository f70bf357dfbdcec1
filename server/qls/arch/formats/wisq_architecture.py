"""wisq's architecture: `{"width": 3, "height": 3, "alg_qubits": [3, 5], "magic_states": [1]}`."""

from __future__ import annotations

import re
from json import JSONDecodeError
from typing import NamedTuple

from qls.arch.formats.graph_file import GraphFile, Span
from qls.arch.formats.json_faults import explain_fault
from qls.arch.formats.json_values import Places, Value, ValueProblem, load
from qls.arch.graph import Architecture, Lattice, require_size


class WisqChip(NamedTuple):
    """A cell is `row * width + column`."""

    width: int
    height: int
    qubit_cells: list[int]
    magic_cells: list[int]


def read_chip(value: Value) -> WisqChip:
    """Raises `Malformed` or `LimitError`."""
    width, height = value["width"].integer(1), value["height"].integer(1)
    require_size(width * height, "the chip")
    qubits, magic = (
        [cell.integer(0, width * height - 1) for cell in value[key].items()]
        for key in ("alg_qubits", "magic_states")
    )
    return WisqChip(width, height, qubits, magic)


def read(file: GraphFile) -> Lattice:
    """A schedule holds its architecture, so it will do as well."""
    try:
        root = load(file.text)
        chip = read_chip(root.get("arch") if "arch" in root.members() else root)
    except JSONDecodeError as error:
        span, cause, hint = explain_fault(error)
        file.fail(span, f"this is not valid JSON: {cause}", hint)
    except ValueProblem as error:
        file.fail(Places(file.text).span(error.path), error.message)
    cells = bytearray(b"r" * (chip.width * chip.height))
    for letter, listed in (("Q", chip.qubit_cells), ("M", chip.magic_cells)):
        for cell in listed:
            cells[cell] = ord(letter)
    return Lattice(chip.width, chip.height, bytes(cells), file.description, file.path)


def find(file: GraphFile, architecture: Architecture, location: int) -> Span | None:
    """No text stands for one location, so it is the size that declares them all."""
    size = re.search(r'"width"\s*:\s*\d+', file.text)
    return size and Span(*size.span())
