"""Small schedules in the formats of Quration and wisq, and properties that hold for any text."""

import copy
import json

from qls.api.checking import check_input
from qls.arch.resolve import ArchResolver
from qls.formats.interface import ImportRefused, ImportRequest, InputFile
from qls.formats.registry import QLS, detect

X, Z = 88, 90


def instruction(type, beat, qubits=(), route=(), *, factory=None, writes=(), reads=(), **rest):
    """With its keys in Quration's order. A cell with two numbers is on layer 0."""
    pauli = {"pauli": rest.pop("pauli")} if "pauli" in rest else {}
    if "dest" in rest:
        rest["dest"] = [*rest["dest"], 0][:3]
    return {
        "type": type,
        "qtarget": list(qubits),
        "ccreate": list(writes),
        "cdepend": list(reads),
        "mtarget": [] if factory is None else [factory],
        "etarget": [],
        "ehtarget": [],
        "condition": rest.pop("condition", []),
        "ancilla": [[*cell, 0][:3] for cell in route],
        "metadata": {"beat": beat, "z": 0, **pauli},
        "raw": " ".join([type, *(f"q{qubit}" for qubit in qubits)]),
        **rest,
    }


def allocate(qubit, cell, beat=0, dir=0):
    return instruction("ALLOCATE", beat, [qubit], dest=cell, dir=dir)


def quration(program, size=(5, 5), layers=1, ban=(), **options):
    chip = {"type": "plane", "coord": [*size, 0]}
    if layers > 1:
        chip = {"type": "grid", "coord": [*size, 0, layers]}
    if ban:
        chip["ban"] = [list(cell) for cell in ban]
    options = {"magic_generation_period": 2, "reaction_time": 1, **options}
    return {
        "metadata": {"format": "SC_LS_FIXED_V0", "schema_version": "0.1"},
        "parameter": {"target": {"topology": [chip], "machine_option": options}},
        "program": program,
    }


def flat_schedule():
    """Every instruction of one plane. Z sides are left and right, but for q2.

    m0  .  .  .  #
    .   q0 .  q1 .
    .   .  .  .  .
    .   q2 .  q3 .
    .   .  .  .  .
    """
    program = [
        instruction("ALLOCATE_MAGIC_FACTORY", 0, factory=0, dest=(0, 0)),
        allocate(0, (1, 1)),
        allocate(1, (3, 1)),
        allocate(2, (1, 3), dir=1),
        instruction("INIT_ZX", 0, [0], zx=0),
        instruction("LATTICE_SURGERY", 0, [0, 1], [(2, 1)], writes=[10], basis_list=[Z, Z]),  # 5
        instruction("HADAMARD", 0, [2]),
        instruction("ROTATE", 0, [2], dir=1),
        instruction("XOR", 1, reads=[1, 10], writes=[11]),
        instruction("TWIST", 1, [1], dir=0, pauli=Z, condition=[11]),
        instruction("LATTICE_SURGERY_MAGIC", 3, [0], [(0, 1)], factory=0, writes=[12],
                    basis_list=[Z]),  # 10
        instruction("PROBABILITY_HINT", 4, reads=[12], prob=0.5, sampled_value="Unknown"),
        instruction("CNOT", 3, [1, 2], [(2, 1), (2, 2), (2, 3)]),
        allocate(3, (3, 3), beat=5),
        instruction("MOVE", 5, [2, 3], [(1, 4), (2, 4), (2, 3)]),
        instruction("MOVE_MAGIC", 5, [0], [(1, 0)], factory=0),  # 15
        instruction("LATTICE_SURGERY", 6, [0, 1, 3], [(2, 3), (2, 1), (2, 2)], writes=[13],
                    basis_list=[Z, Z, Z]),
        instruction("MEAS_Y", 7, [3], dir=0, writes=[14]),
        instruction("AND", 9, reads=[13, 14], writes=[15]),
        instruction("OR", 9, reads=[15, 0], writes=[16]),
        instruction("AWAIT_CORRECTION", 9, [0], condition=[16]),  # 20
        instruction("MEAS_ZX", 9, [0], zx=1, writes=[17]),
        allocate(4, (1, 1), beat=9),
        instruction("DEALLOCATE", 9, [0]),
    ]  # fmt: skip
    return quration(program, ban=[(4, 0)])


def layered_schedule():
    program = [
        allocate(0, (0, 0, 0)),
        allocate(1, (0, 0, 1)),
        allocate(2, (2, 0, 1)),
        allocate(3, (2, 0, 2)),
        instruction("MOVE_TRANS", 0, [0, 1]),
        instruction("CNOT_TRANS", 0, [2, 3]),  # 5
        instruction("SWAP_TRANS", 0, [3, 2]),
        instruction("LATTICE_SURGERY", 0, [1, 2], [(1, 0, 1)], writes=[10], basis_list=[Z, Z]),
        allocate(0, (0, 0, 0), beat=1),
        allocate(4, (1, 0, 1), beat=1),
        instruction("LATTICE_SURGERY", 1, [1, 4], writes=[11], basis_list=[Z, Z]),  # 10
    ]
    return quration(program, size=(3, 2), layers=3)


def wisq_schedule():
    """Cells are numbered row by row.

    .  .  m2 .  .
    .  .  .  .  .
    .  q0 .  q1 .
    .  .  .  .  m19
    """
    steps = [
        [{"id": 0, "op": "cx", "qubits": [0, 1], "path": [6, 7, 12]}],
        [
            {"id": 2, "op": "tdg", "qubits": [1], "path": [18]},
            {"id": 1, "op": "t", "qubits": [0], "path": [6, 1]},
        ],
    ]
    arch = {"height": 4, "width": 5, "alg_qubits": [11, 13, 15], "magic_states": [2, 19]}
    return {"map": {"0": 11, "1": 13}, "steps": steps, "arch": arch, "gates": [[0, 1], [0], [1]]}


SEEDS = (flat_schedule, layered_schedule, wisq_schedule)


def compact(data):
    return json.dumps(data, separators=(",", ":"))


def report_of(text):
    file = InputFile(None, text, detect(None, text))
    return check_input(file, ArchResolver(), {}, pictures=True, counts_cost=True)


def checked(data):
    return report_of(compact(data)).result()


def faults(data):
    return [(one.code, one.instruction, one.time) for one in checked(data).diagnostics]


_STRANGE = [None, True, -1, 1.0, 10**30, "", "1", "\x1b[2J", [], {}, [[]], [0, 0, 0], {"beat": 0}]


def mutated(data, rng, keeps_types=False):
    """A copy with one value changed, dropped, doubled or moved."""
    data = copy.deepcopy(data)
    slots, pending = [], [data["program"] if keeps_types and "program" in data else data]
    for parent in pending:
        for key in parent if isinstance(parent, dict) else range(len(parent)):
            if isinstance(parent[key], (dict, list)):
                pending.append(parent[key])
            if not keeps_types or type(parent[key]) is int or isinstance(parent, list):
                slots.append((parent, key))
    parent, key = rng.choice(slots)
    value, choice = parent[key], rng.random()
    if not keeps_types and choice < 0.5:
        parent[key] = copy.deepcopy(rng.choice(_STRANGE))
    elif type(value) is int and (keeps_types or choice < 0.9):
        parent[key] = {X: Z, Z: X}.get(value, value + rng.choice([-2, -1, -1, 1, 1, 2, 5]))
    elif isinstance(parent, list) and rng.random() < 0.6:
        moved = copy.deepcopy(value) if rng.random() < 0.5 else parent.pop(key)
        parent.insert(rng.randrange(len(parent) + 1), moved)
    else:
        del parent[key]
    return data


def check_any_text(text):
    """No text gives a traceback, a verdict with no reason, or a place outside the text."""
    format = detect(None, text)
    if format is QLS or format.new_analyzer is None:
        return None
    report = report_of(text)
    errors = [one for one in report.diagnostics if one.severity == "error"]
    assert (report.verdict == "safe") == (not errors)
    for found in report.diagnostics:
        assert len(found.message) < 1000 and found.message.isprintable()
        assert all(0 <= one.start <= one.end <= len(text) + 1 for one in (found, *found.related))
    if report.verdict == "safe":
        json.loads(text)
    if format.translate and report.verdict in ("safe", "unsafe"):
        try:
            format.translate(ImportRequest(InputFile("a", text, format), ArchResolver(), {}, None))
        except ImportRefused as refusal:
            assert report.diagnostics or "layers" in str(refusal), refusal
    return report.verdict
