import random
import tracemalloc
from functools import reduce

import numpy as np
import pytest

from qls.base.limits import LimitError
from qls.runtime import state as state_module
from qls.runtime.state import MAX_ENTANGLED_QUBITS, QuantumState, born_rule
from support.running import distribution, every_outcome, is_same_state, load, random_state

MATRICES = {
    "X": np.array([[0, 1], [1, 0]]),
    "Z": np.diag([1, -1]),
    "S": np.diag([1, 1j]),
    "H": np.array([[1, 1], [1, -1]]) / np.sqrt(2),
}
MAGIC = np.array([1, np.exp(1j * np.pi / 4)]) / np.sqrt(2)


def times(gate, qubit, tensor):
    return np.moveaxis(np.tensordot(MATRICES[gate], tensor, (1, qubit)), 0, qubit)


def cat_state(state, qubits):
    for qubit in qubits:
        state.allocate(qubit, False)
        state.apply("H", qubit)
        if qubit != qubits[0]:
            state.measure("ZZ", [qubits[0], qubit])


@pytest.mark.parametrize("seed", range(20))
def test_groups_behave_as_one_dense_vector(seed):
    rng, size = random.Random(seed), 12
    asked = []

    def choose(probability):
        asked.append(probability)
        return rng.random() < 0.5

    state, kinds = QuantumState(choose), [rng.random() < 0.5 for _ in range(size)]
    for qubit, is_magic in enumerate(kinds):
        state.allocate(qubit, is_magic)
    dense = reduce(np.multiply.outer, [MAGIC if kind else np.array([1, 0]) for kind in kinds])
    for _ in range(100):
        qubits = rng.sample(range(size), rng.choice([1, 1, 2, 2, 2, 3]))
        if rng.random() < 0.3:
            gate = rng.choice("XZHS")
            state.apply(gate, qubits[0])
            dense = times(gate, qubits[0], dense)
            continue
        bases, image = [rng.choice("XZ") for _ in qubits], dense
        for basis, qubit in zip(bases, qubits, strict=True):
            image = times(basis, qubit, image)
        asked.clear()
        outcome = state.measure(bases, qubits)
        assert np.linalg.norm((dense - image) / 2) ** 2 == pytest.approx([*asked, outcome][0] + 0)
        dense = dense - image if outcome else dense + image
        dense = dense / np.linalg.norm(dense)
    assert is_same_state(state.amplitudes(range(size)), dense.reshape(-1))


def test_minit_is_the_magic_state():
    [(_, _, state)] = every_outcome(load("arch grid(1, 1); let m = minit(l0) in ()"))
    assert np.allclose(state.amplitudes([0]), MAGIC)


@pytest.mark.parametrize(
    ("steps", "value"),
    [
        ("let m = measure[Z](a) in m", False),
        ("X(a); let m = measure[Z](a) in m", True),
        ("H(a); let m = measure[X](a) in m", False),
        ("H(a); S(a); S(a); let m = measure[X](a) in m", True),
        ("X(a); H(b); let m = measure[Z,X](a, b) in m", True),
        ("X(a); X(b); let m = measure[Z,Z](a, b) in m", False),
    ],
)
def test_true_is_the_eigenvalue_minus_one(steps, value):
    start = "arch grid(2, 1); let a = init(l0) in let b = init(l1) in "
    assert distribution(start + steps) == {value: 1}


def test_free_is_the_partial_trace():
    vector = random_state(random.Random(0), 3)

    class Loaded(QuantumState):
        def allocate(self, qubit, is_magic):
            if qubit == 0:
                self.prepare([0, 1, 2], vector)

    text = "arch grid(3, 1); let a = init(l0) in let b = init(l1) in let c = init(l2) in free b"
    mixture = 0
    for probability, _, state in every_outcome(load(text), Loaded):
        left = state.amplitudes([0, 2])
        mixture += probability * np.outer(left, left.conj())
    tensor = vector.reshape(2, 2, 2)
    assert np.allclose(mixture, np.einsum("abc,dbe->acde", tensor, tensor.conj()).reshape(4, 4))


def test_memory_follows_the_entangled_qubits():
    state = QuantumState(born_rule(random.Random(0)))
    tracemalloc.start()
    for qubit in range(300):
        state.allocate(qubit, False)
    outcomes = {state.measure("ZZ", [qubit, qubit + 1]) for qubit in range(299)}
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert outcomes == {False}
    assert peak < 2**20


def test_too_many_entangled_qubits_are_refused_before_any_memory_is_taken():
    state, half = QuantumState(lambda _: False), MAX_ENTANGLED_QUBITS // 2
    cat_state(state, range(half))
    cat_state(state, range(half, 2 * half + 1))
    with pytest.raises(LimitError, match="joins 25 qubits in one state; the limit is 24"):
        state.measure("ZZ", [0, half])


def test_the_limit_counts_only_entangled_qubits(monkeypatch):
    monkeypatch.setattr(state_module, "MAX_ENTANGLED_QUBITS", 10)
    state = QuantumState(lambda _: False)
    cat_state(state, range(10))
    cat_state(state, range(10, 20))
    with pytest.raises(LimitError):
        state.measure("ZZ", [1, 11])
    state.measure("Z", [0])
    state.measure("Z", [10])
    assert state.measure("ZZ", [1, 11]) is False


def test_many_large_groups_are_refused(monkeypatch):
    monkeypatch.setattr(state_module, "MAX_AMPLITUDES", 2**13)
    state = QuantumState(lambda _: False)
    cat_state(state, range(12))
    cat_state(state, range(12, 24))
    with pytest.raises(LimitError, match="8,192 amplitudes"):
        cat_state(state, range(24, 36))


def test_half_of_a_pair_has_no_amplitudes():
    state = QuantumState(lambda _: False)
    cat_state(state, range(2))
    with pytest.raises(ValueError, match="entangled with others"):
        state.amplitudes([0])
