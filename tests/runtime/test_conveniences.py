"""What operators, `init[X]` and Y compute."""

import random
from itertools import product

import numpy as np
import pytest

from support.running import distribution, every_outcome, is_same_state, load

GRID = "arch grid(2, 1);\n"
LEVELS = [("||",), ("&&",), ("^",), ("==", "!=")]
MEANINGS = {"||": any, "&&": all, "^": lambda two: two[0] != two[1]}
MEANINGS |= {"!=": MEANINGS["^"], "==": lambda two: two[0] == two[1]}


def by_precedence(words):
    """Splits at the last of the loosest operators."""
    for level in LEVELS:
        if at := max((at for at, word in enumerate(words) if word in level), default=0):
            return MEANINGS[words[at]]([by_precedence(words[:at]), by_precedence(words[at + 1 :])])
    return words[0] in ("true", "!false")


def test_operators_bind_in_their_order():
    rng = random.Random(0)
    for _ in range(150):
        words = [
            rng.choice([*MEANINGS] if index % 2 else ["true", "false", "!true", "!false"])
            for index in range(rng.choice([3, 5, 7, 11]))
        ]
        assert distribution(GRID + " ".join(words)) == {by_precedence(words): 1}


@pytest.mark.parametrize("operation", ["false && @", "true || @", "@ == @ == (r := !*r; true)"])
def test_both_operands_are_evaluated(operation):
    operation = operation.replace("@", "(r := !*r; true)")
    assert distribution(f"{GRID}let r = mkref false in let m = {operation} in *r") == {True: 1}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("let r = mkref false in *r != (r := true; *r)", True),
        ("let q = init[X](l0) in measure[X](q)", False),
        ("let q = init[Z](l0) in measure[Z](q)", False),
        ("let q = init[X](l0) in S(q); measure[Y](q)", False),
        ("let q = init[X](l0) in S(q); X(q); measure[Y](q)", True),
        ("let q = init[X](l0) in Y(q); measure[X](q)", True),
        ("let q = init(l0) in Y(q); measure[Z](q)", True),
        ("def Y(m: bool) { !m } let m = true in Y(m)", False),
        ("let r = mkref (let m = true in) in r := (); true", True),
    ],
)
def test_value(text, value):
    assert distribution(GRID + text) == pytest.approx({value: 1})


PAULIS = {"X": [[0, 1], [1, 0]], "Y": [[0, -1j], [1j, 0]], "Z": [[1, 0], [0, -1]]}


@pytest.mark.parametrize("bases", [*product(PAULIS, repeat=2)], ids="".join)
def test_a_merge_projects_on_the_product_of_its_paulis(bases):
    text = f"let a = minit(l0) in let b = minit(l1) in H(b); measure[{','.join(bases)}](a, b)"
    magic = np.array([1, np.exp(0.25j * np.pi)]) / 2**0.5
    before = np.kron(magic, np.array([[1, 1], [1, -1]]) @ magic / 2**0.5)
    image = np.kron(*map(PAULIS.get, bases)) @ before
    runs = list(every_outcome(load(GRID + text)))
    assert len(runs) == 2
    for probability, outcome, state in runs:
        after = (before - image if outcome.value else before + image) / 2
        assert probability == pytest.approx(np.linalg.norm(after) ** 2)
        assert is_same_state(state.amplitudes([0, 1]), after / np.linalg.norm(after))
