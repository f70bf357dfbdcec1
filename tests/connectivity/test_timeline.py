"""The timeline under edits of its chunks, and the work that calls take."""

import random
from types import SimpleNamespace

import pytest

import shapes
from qls.analysis.document import Analyzer
from qls.arch.graph import Lattice
from qls.arch.resolve import ArchResolver
from qls.base import limits
from qls.connectivity.checker import ConnectivityChecker
from qls.connectivity.solve import solver, timeline
from qls.connectivity.solve.occupancy import Occupancy
from qls.ir.commands import Alloc, Branch, Call, Free, Merge, Run
from support.naive import failing_merges


class Interrupted(Exception):
    pass


def random_commands(rng, locations, callees, length):
    """Nothing here is well typed: the checker must follow the commands whatever they are."""
    commands = []
    for _ in range(length):
        location, kind = rng.choice(locations), rng.random()
        if kind < 0.5:
            is_alloc = kind < 0.22
            commands.append(Alloc(location, "q", False, 0, 0) if is_alloc else Free(location, 0, 0))
        else:
            commands += balanced_commands(rng, locations, callees)
    return commands


def balanced_commands(rng, locations, callees):
    """They leave their locations free."""
    places, kind = rng.sample(locations, 3), rng.random()
    inner = [Merge(places[: rng.choice([2, 2, 3])], None, None, 0, 0)]
    if kind < 0.3 and callees:
        inner = [Call(rng.choice(callees), places, None, (), 0, 0)]
    elif kind < 0.35:
        inner = [Merge(places[:2], None, [], 0, 0)]
    elif kind < 0.5:
        moved = [Free(places[2], 0, 0), Merge(places[:2], None, None, 0, 0)]
        inner = [Branch([*moved, Alloc(places[2], "q", False, 0, 0)], inner, 0, 0)]
    allocs = [Alloc(place, "q", False, 0, 0) for place in places]
    return [*allocs, *inner, *(Free(place, 0, 0) for place in places)]


def random_body(rng, callees):
    commands = balanced_commands(rng, [0, 1, 2], callees)
    return Run(commands[3:-3])


@pytest.mark.parametrize("seed", range(8))
def test_edited_chunks_fail_where_the_naive_search_does(seed, monkeypatch):
    monkeypatch.setattr(timeline, "_LEAST_WORK_BETWEEN_SNAPSHOTS", [0, 5][seed % 2])
    monkeypatch.setattr(solver, "_WINDOW", [-1000, 1 << 20][seed // 2 % 2])
    rng, chip = random.Random(seed), Lattice(5, 5)
    # With few locations in use, some region stays free and most merges are passed over.
    locations = rng.sample(range(chip.size), [7, 12, 25][seed % 3])
    bodies = {"inner": random_body(rng, []), "outer": random_body(rng, ["inner"])}
    chunks, history, checker, counts = [], [], ConnectivityChecker(), set()

    def interrupt_sometimes():
        if rng.random() < 0.2:
            raise Interrupted

    for _ in range(60):
        history.append((chunks, bodies))
        kind, at = rng.random(), rng.randint(0, len(chunks))
        if kind < 0.15:
            chunks, bodies = rng.choice(history[-3:])
        elif kind < 0.3:
            bodies = bodies | {"inner": random_body(rng, [])}
        else:
            fresh = [
                Run(random_commands(rng, locations, [*bodies], 4)) for _ in range(rng.randrange(3))
            ]
            chunks = [*chunks[:at], *fresh, *chunks[at + rng.randrange(2) :]]
        try:
            user = checker.fork() if rng.random() < 0.2 else checker
            found = user.check(chunks, chip, bodies, interrupt_sometimes)
        except Interrupted:
            continue
        expected = failing_merges(SimpleNamespace(commands=chunks, functions=bodies), chip)
        assert {(one.merge, one.outer_call) for one in found.failures} == expected
        for failure in rng.sample(found.failures, min(3, len(found.failures))):
            assert found.scene(failure).reason
        counts.add(len(expected))
    assert len(counts) > 1


def test_occupancies_have_the_same_number_exactly_if_they_are_equal():
    rng, size = random.Random(0), 300_000
    locations = [0, 1, 63, 64, 4095, 4096, size - 1]
    numbering, seen = {}, {}
    occupancy = Occupancy(bytearray(size), numbering)
    for step in range(600):
        if step % 200 == 199:
            occupancy = Occupancy(occupancy.occupied, numbering)
        occupancy.put(rng.choice(locations), rng.random() < 0.5)
        state = tuple(occupancy.occupied[one] for one in locations)
        assert seen.setdefault(state, occupancy.number()) == occupancy.number()
    assert len(set(seen.values())) == len(seen) > 50


def checked(lines):
    analyzer = Analyzer()
    analysis = analyzer.analyze("\n".join([*lines, "()"]), ArchResolver())
    return analysis, analyzer.connectivity.unfolded_steps


def test_a_repeated_call_is_unfolded_once_on_a_large_chip():
    analysis, steps = checked(shapes.repeated_calls(200))
    assert analysis.verdict == "safe"
    assert 2000 < steps < 3000


def test_calls_that_cannot_fail_are_not_unfolded():
    analysis, steps = checked(shapes.toffolis(200))
    assert (analysis.verdict, steps) == ("safe", 0)


def test_many_long_calls_do_not_add_up_to_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "CALL_BUDGET", 30_000)
    analysis, steps = checked(shapes.adders(40))
    assert analysis.verdict == "safe"
    assert steps > limits.CALL_BUDGET


def test_each_level_of_a_failing_chain_is_reported_with_its_own_calls():
    analysis, _ = checked(shapes.failing_chain(40))
    depths = [len(analysis.connectivity.scene(one).calls) for one in analysis.failures]
    assert depths == list(range(1, 40))


def test_solving_can_be_interrupted_within_one_call():
    polls = []
    bodies = {"long": Run([Merge([0, 1], None, [], 0, 0)] * 20_000)}
    allocs = [Alloc(place, "q", False, 0, 0) for place in (0, 1)]
    chunks = [Run([*allocs, Call("long", [0, 1], None, (), 0, 0)])]
    ConnectivityChecker().check(chunks, Lattice(2, 1), bodies, lambda: polls.append(True))
    assert len(polls) > 5
