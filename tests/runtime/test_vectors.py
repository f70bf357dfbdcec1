import importlib.util
import random
import sys

import numpy as np
import pytest

from qls.base.limits import LimitError
from qls.cli.main import main
from qls.runtime import shots, state
from support.paths import EXAMPLES
from support.running import is_same_state


@pytest.fixture
def plain(monkeypatch):
    """A second copy of the state's module, as it loads where there is no NumPy."""
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "numpy", None)
        patch.delitem(sys.modules, "qls.runtime.vectors.arrays")
        for name in ("qls.runtime.vectors", "qls.runtime.state"):
            spec = importlib.util.find_spec(name)
            module = importlib.util.module_from_spec(spec)
            patch.setitem(sys.modules, name, module)
            spec.loader.exec_module(module)
    assert module.Vector == list[complex]
    return module


@pytest.mark.parametrize("seed", range(10))
def test_lists_give_the_probabilities_and_the_state_that_arrays_do(plain, seed):
    def history(module):
        rng, size, asked = random.Random(seed), 11, []
        quantum = module.QuantumState(lambda chance: asked.append(chance) or rng.random() < 0.5)
        for qubit in range(size):
            quantum.allocate(qubit, rng.random() < 0.5)
        for _ in range(80):
            qubits = rng.sample(range(size), rng.choice([1, 2, 2, 2, 3]))
            quantum.apply(rng.choice("XZHS"), rng.randrange(size))
            asked.append(quantum.measure([rng.choice("XZ") for _ in qubits], qubits))
        return asked, np.array(quantum.amplitudes(rng.sample(range(size), size)))

    (asked, final), (expected_asked, expected_final) = history(plain), history(state)
    assert np.allclose(asked, expected_asked)
    assert is_same_state(final, expected_final)


@pytest.mark.parametrize("example", sorted(EXAMPLES.glob("*.qls")), ids=lambda path: path.stem)
def test_an_example_runs_the_same_without_numpy(plain, example, monkeypatch, capsys):
    def run():
        return main(["run", str(example), "--shots=2", "--seed=1", "--trace"]), capsys.readouterr()

    expected = run()
    monkeypatch.setattr(shots, "QuantumState", plain.QuantumState)
    assert run() == expected


def test_the_lower_limit_names_numpy(plain):
    quantum = plain.QuantumState(lambda _: False)
    for first in (0, 10):
        quantum.prepare(range(first, first + 10), plain.vectors.of([0.6, *[0] * 1022, 0.8]))
    with pytest.raises(LimitError, match="the limit is 18 entangled qubits without NumPy"):
        quantum.measure("ZZ", [0, 10])
