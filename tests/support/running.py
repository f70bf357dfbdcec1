"""Running a program in the interpreter: for every outcome, and down any branch."""

import numpy as np

from qls.runtime.halts import Halt
from qls.runtime.machine import Machine
from qls.runtime.program import Program
from qls.runtime.state import QuantumState
from support.programs import analyze


def load(text, arch=None, path=None):
    return program_of(analyze(text, arch, path))


def program_of(analysis):
    return Program(analysis.syntax, analysis.architecture, analysis.program.imports)


def every_outcome(program, make_state=QuantumState):
    """(probability, outcome, final state) for each way that the measurements can fall."""
    pending = [[]]
    while pending:
        chooser = _ScriptedChooser(pending.pop(), pending)
        state = make_state(chooser)
        outcome = Machine(program, state).run()
        yield chooser.probability, outcome, state


def distribution(text):
    """The exact probability of each value."""
    found = {}
    for probability, outcome, _ in every_outcome(load(text)):
        found[outcome.value] = found.get(outcome.value, 0) + probability
    return found


def random_state(rng, qubit_count):
    vector = np.array([complex(rng.gauss(0, 1), rng.gauss(0, 1)) for _ in range(2**qubit_count)])
    return vector / np.linalg.norm(vector)


def is_same_state(one, other):
    """Up to a global phase."""
    overlap = np.vdot(one, other)
    return bool(np.allclose(one * overlap, other, atol=1e-9) and np.isclose(abs(overlap), 1))


def stuck_on_some_path(program, rng, paths):
    """The first halt on random paths, which take no notice of the conditions' values."""
    for _ in range(paths):
        machine = _SteeredMachine(program, rng)
        try:
            machine.run()
        except Halt as halt:
            if halt.code != "limit":
                return halt
        if not machine.has_branched:
            break
    return None


class _ScriptedChooser:
    """Follows the script, then answers False and leaves each other answer for a later run."""

    def __init__(self, script, pending):
        self.script = script
        self.pending = pending
        self.answers = []
        self.probability = 1.0

    def __call__(self, probability):
        is_scripted = len(self.answers) < len(self.script)
        if not is_scripted:
            self.pending.append([*self.answers, True])
        answer = is_scripted and self.script[len(self.answers)]
        self.answers.append(answer)
        self.probability *= probability if answer else 1 - probability
        return answer


class _SteeredMachine(Machine):
    def __init__(self, program, rng):
        super().__init__(program, _NoState(), max_steps=len(program.text) + 1000)
        self.rng = rng
        self.bias = rng.choice([0.2, 0.5, 0.5, 0.8])
        self.has_branched = False

    def holds(self, condition, statement, node):
        super().holds(condition, statement, node)
        self.has_branched = True
        return self.rng.random() < self.bias


class _NoState:
    def allocate(self, qubit, is_magic):
        pass

    def discard(self, qubit):
        pass

    def apply(self, gate, qubit):
        pass

    def measure(self, bases, qubits):
        return False
