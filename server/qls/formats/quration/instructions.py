"""What each type of instruction does, in the terms of the model."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from qls.arch.formats.json_values import LARGEST_NUMBER, Unsupported, Value
from qls.ir.sides import TURNED, UPRIGHT
from qls.schedule.chip import Chip
from qls.schedule.model import Action, Kind


class _Type(NamedTuple):
    kind: Kind
    beats: int
    qubits: int | None  # None if the number varies
    factories: int = 0


_TYPES = {
    "ALLOCATE": _Type(Kind.ALLOCATE, 0, 1),
    "ALLOCATE_MAGIC_FACTORY": _Type(Kind.FACTORY, 0, 0, factories=1),
    "DEALLOCATE": _Type(Kind.FREE, 0, 1),
    "INIT_ZX": _Type(Kind.RESET, 0, 1),
    "MEAS_ZX": _Type(Kind.MEASURE, 0, 1),
    "MEAS_Y": _Type(Kind.MEASURE, 2, 1),
    "HADAMARD": _Type(Kind.GATE, 0, 1),
    "TWIST": _Type(Kind.GATE, 2, 1),
    "ROTATE": _Type(Kind.ROTATE, 3, 1),
    "LATTICE_SURGERY": _Type(Kind.MERGE, 1, None),
    "LATTICE_SURGERY_MAGIC": _Type(Kind.MERGE, 1, None, factories=1),
    "CNOT": _Type(Kind.MERGE, 2, 2),
    "MOVE": _Type(Kind.MOVE, 1, 2),
    "MOVE_MAGIC": _Type(Kind.MERGE, 1, 1, factories=1),
    "MOVE_TRANS": _Type(Kind.MOVE_ACROSS, 0, 2),
    "CNOT_TRANS": _Type(Kind.GATE_ACROSS, 0, 2),
    "SWAP_TRANS": _Type(Kind.GATE_ACROSS, 0, 2),
    "XOR": _Type(Kind.WAIT, 0, 0),
    "AND": _Type(Kind.WAIT, 0, 0),
    "OR": _Type(Kind.WAIT, 0, 0),
    "PROBABILITY_HINT": _Type(Kind.WAIT, 0, 0),
    "AWAIT_CORRECTION": _Type(Kind.WAIT, 0, None),
}
_BETWEEN_CHIPS = ("ALLOCATE_ENTANGLEMENT_FACTORY", "LATTICE_SURGERY_MULTINODE", "MOVE_ENTANGLEMENT")
# These are indexed by `dir`.
_SIDES = (TURNED, UPRIGHT)
_NEIGHBOURS = ((1, 0), (0, 1), (-1, 0), (0, -1))
_CORNERS = ((1, 1), (-1, 1), (1, -1), (-1, -1))
# Beside `metadata.pauli`, these are all that `read_action` looks at.
ACTION_KEYS = (
    "type", "qtarget", "mtarget", "etarget", "ehtarget", "ancilla", "dest", "dir", "zx",
    "basis_list",
)  # fmt: skip


def read_action(instruction: Value, chip: Chip) -> Action:
    action = _common_part(instruction, chip)
    match action.name:
        case "ALLOCATE":
            sides = _SIDES[instruction["dir"].integer(0, 1)]
            return replace(action, cell=_cell(instruction["dest"], chip), sides=sides)
        case "ALLOCATE_MAGIC_FACTORY":
            return replace(action, cell=_cell(instruction["dest"], chip), factory="")
        case "INIT_ZX" | "MEAS_ZX":
            return replace(action, gate="ZX"[instruction["zx"].integer(0, 1)])
        case "MEAS_Y":
            x, y = _CORNERS[instruction["dir"].integer(0, 3)]
            return replace(action, gate="Y", beside=((x, 0), (x, y), (0, y)))
        case "HADAMARD":
            return replace(action, gate="H", turns=True)
        case "TWIST":
            pauli = instruction["metadata"].get("pauli")
            side = () if pauli.data is None else (_basis(pauli),)
            return replace(action, gate="S", bases=side, beside=_neighbour(instruction))
        case "ROTATE":
            return replace(action, turns=True, beside=_neighbour(instruction))
        case "LATTICE_SURGERY" | "LATTICE_SURGERY_MAGIC":
            if len(action.qubits) < 2:
                instruction["qtarget"].refuse("has too few qubits for a merge")
            bases = tuple(
                map(_basis, instruction["basis_list"].items(len(instruction["qtarget"].data)))
            )
            return replace(action, bases=bases + ("",) * bool(action.factory))
        case "CNOT":
            return replace(action, bases=("Z", "X"), is_chain=True)
        case "MOVE":
            return replace(action, is_chain=True)
        case "MOVE_MAGIC":
            return replace(action, qubits=action.qubits[::-1], is_chain=True, sides=_SIDES[0])
    return action


def _common_part(instruction: Value, chip: Chip) -> Action:
    name = instruction["type"].string()
    links = [instruction.get(key, []).items() for key in ("etarget", "ehtarget")]
    if name in _BETWEEN_CHIPS or any(links):
        problem = "this instruction works between chips, and qls checks only a single one"
        raise Unsupported(instruction.path, problem)
    if name not in _TYPES:
        instruction["type"].unknown("instruction")
    kind, beats, qubit_count, factory_count = _TYPES[name]
    qubits = [f"q{number}" for number in instruction["qtarget"].integers(qubit_count)]
    if len(set(qubits)) < len(qubits):
        instruction["qtarget"].refuse("names a qubit twice")
    factories = [f"m{number}" for number in instruction["mtarget"].integers(factory_count)]
    cells = instruction["ancilla"].items(None if kind in (Kind.MERGE, Kind.MOVE) else 0)
    route = tuple(_cell(cell, chip) for cell in cells)
    holders, factory = (*qubits, *factories), "".join(factories)
    return Action(kind, name, holders, duration=beats, route=route, factory=factory)


def _cell(value: Value, chip: Chip) -> int:
    return chip.cell(*value.integers(3, -LARGEST_NUMBER))


def _neighbour(instruction: Value) -> tuple[tuple[int, int]]:
    return (_NEIGHBOURS[instruction["dir"].integer(0, 3)],)


def _basis(value: Value) -> str:
    if value.integer() not in (ord("X"), ord("Z")):
        value.unknown("Pauli with the code")
    return chr(value.data)
