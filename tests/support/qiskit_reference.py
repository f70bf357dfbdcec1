"""Qiskit reads and simulates a circuit on its own. Whole states are compared, shot by shot."""

import numpy as np
from qiskit import qasm2, qasm3
from qiskit.circuit import Clbit
from qiskit.circuit.library import CCZGate, CSdgGate, CSGate
from qiskit.quantum_info import Statevector

from support.qasm import imported, shots

EXTRA_GATES = [
    qasm2.CustomInstruction(name, 0, count, gate, builtin=True)
    for name, count, gate in [("cs", 2, CSGate), ("csdg", 2, CSdgGate), ("ccz", 3, CCZGate)]
]


def load(circuit):
    if circuit.startswith("OPENQASM 3"):
        return qasm3.loads(circuit)
    known = [*qasm2.LEGACY_CUSTOM_INSTRUCTIONS, *EXTRA_GATES]
    return qasm2.loads(circuit, custom_instructions=known)


def branches(circuit):
    """Every way the circuit can end: its bits, and a state whose norm gives the probability."""
    start = dict.fromkeys(circuit.clbits, False), Statevector.from_int(0, 2**circuit.num_qubits)
    names = {
        bit: f"{register.name}_{index}"
        for register in circuit.cregs
        for index, bit in enumerate(register)
    }
    ends = evolve(circuit, [start])
    return [({names[bit]: value for bit, value in bits.items()}, s.data) for bits, s in ends]


def evolve(circuit, states):
    for instruction in circuit.data:
        states = [after for state in states for after in step(circuit, instruction, *state)]
    return states


def step(circuit, instruction, bits, state):
    operation = instruction.operation
    qubits = [circuit.find_bit(qubit).index for qubit in instruction.qubits]
    if operation.name in ("measure", "reset"):
        for value in (0, 1):
            projector = np.zeros((2, 2))
            projector[value if operation.name == "measure" else 0, value] = 1
            after = state.evolve(projector, qubits)
            if np.linalg.norm(after.data) > 1e-9:
                yield bits | dict.fromkeys(instruction.clbits, bool(value)), after
    elif operation.name == "if_else":
        tested, wanted = operation.condition
        tested = [tested] if isinstance(tested, Clbit) else tested
        arm = operation.params[sum(bits[b] << n for n, b in enumerate(tested)) != wanted]
        whole = circuit.copy_empty_like()
        if arm is not None:
            whole.compose(arm, qubits, instruction.clbits, inplace=True)
        yield from evolve(whole, [(bits, state)])
    else:
        yield bits, state if operation.name == "barrier" else state.evolve(operation, qubits)


def agrees(program, ends, count):
    def is_an_end(bits, state):
        # Work qubits are the highest, and must end as 0.
        same = (end / np.linalg.norm(end) for end_bits, end in ends if end_bits == bits)
        return any(abs(np.vdot(end, state[: len(end)])) > 1 - 1e-9 for end in same)

    return all(is_an_end(bits, state()) for bits, state in shots(program, count))


def check(folder, circuit, count=4, meaning=None):
    """`meaning` is the same circuit in words that Qiskit reads, if it cannot read this one."""
    assert agrees(imported(folder, circuit), branches(load(meaning or circuit)), count), circuit


def on_bell_pairs(header, gate, width, definitions=""):
    """Acting on half of each pair makes the final state fix the gate, up to a global phase."""
    qubits = ", ".join(f"q[{index}]" for index in range(width))
    pairs = f"qreg q[{width}]; qreg r[{width}]; h r; cx r, q;"
    return f"{header}{definitions} {pairs} {gate} {qubits};"
