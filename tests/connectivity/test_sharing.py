"""Sharing out the chip among the arms of a block, on commands that are built by hand."""

import random
from collections import Counter
from types import SimpleNamespace

import pytest

from qls.arch.graph import Lattice
from qls.base import limits
from qls.connectivity.checker import ConnectivityChecker, sharing_of
from qls.connectivity.sharing import decide
from qls.connectivity.sharing.demands import Proof, Sharing
from qls.ir.commands import Alloc, Arm, Free, Merge, Par, Run
from qls.ir.sides import TURNED, UPRIGHT
from support.naive import failing_merges


def alloc(location):
    return Alloc(location, f"q{location}", False, None, None)


def merge(*locations, via=None, axes=None):
    return Merge(list(locations), axes, via, None, None)


def block(*merges):
    return Par([Arm(one.locations, [one], None, None) for one in merges], None, None)


def check(chip, walls, *merges):
    qubits = [*walls, *(location for one in merges for location in one.locations)]
    return ConnectivityChecker().check([Run([*map(alloc, qubits), block(*merges)])], chip)


def clash_of(connectivity):
    assert not connectivity.failures
    (conflict,) = connectivity.conflicts
    clash = conflict.sharing.clash
    return clash.proof, {one.origin.position.event for one in clash.demands}, clash.locations


def random_arm(rng, chip, qubits, has_sides):
    """An arm that owns these locations, and whether each is occupied as it begins."""
    if len(qubits) > 3:
        arms, occupied = random_arms(rng, chip, qubits, has_sides)
        return Arm(qubits, [Par(arms, None, None)], None, None), occupied

    def random_merge(locations):
        axes = rng.choices([UPRIGHT, TURNED], k=len(locations)) if has_sides else None
        via = None
        if rng.random() < 0.1:
            shared = set.intersection(*(set(chip.neighbours(one)) for one in locations))
            via = sorted(shared)[:1] or None
        return merge(*locations, via=via, axes=axes)

    if len(qubits) == 3 and rng.random() < 0.6:
        a, b, spare = qubits
        commands = [alloc(spare), random_merge([a, spare]), Free(spare, None, None)]
        return Arm(qubits, [*commands, random_merge([a, b])], None, None), [a, b]
    return Arm(qubits, [random_merge(qubits)], None, None), qubits


def random_arms(rng, chip, locations, has_sides):
    arms, occupied = [], []
    while len(locations) > 1:
        count = rng.choice([2, 2, 2, 3, *[4] * (len(locations) > 5)])
        arm, qubits = random_arm(rng, chip, locations[:count], has_sides)
        arms.append(arm)
        occupied += qubits
        locations = locations[count:]
    return arms, occupied


@pytest.mark.parametrize("seed", range(6))
def test_the_verdict_is_that_of_trying_every_sharing(seed):
    rng = random.Random(seed)
    seen = Counter()
    for _ in range(60):
        chip = Lattice(*rng.choice([(4, 3), (4, 3), (5, 2), (3, 3), (6, 2)]))
        locations = rng.sample(range(chip.size), max(4, chip.size - rng.choice([5, 6, 7])))
        arms, occupied = random_arms(rng, chip, locations, rng.random() < 0.15)
        commands = [Run([*map(alloc, occupied), Par(arms, None, None)])]
        found = ConnectivityChecker().check(commands, chip)
        assert all(conflict.sharing.clash for conflict in found.conflicts)
        failing = {one.merge for one in found.failures} | {one.par for one in found.conflicts}
        expected = failing_merges(SimpleNamespace(commands=commands), chip)
        assert {(one, None) for one in failing} == expected
        assert all(found.scene(failure).reason for failure in found.failures)
        seen["stuck" if found.failures else "clash" if found.conflicts else "safe"] += 1
    assert min(seen[kind] for kind in ("stuck", "clash", "safe")) > 2


def test_named_routes_that_overlap():
    merges = merge(0, 2, via=[1, 4]), merge(6, 8, via=[7, 4])
    assert clash_of(check(Lattice(3, 3), [], *merges)) == (Proof.OVERLAP, {*merges}, [4])


def test_a_named_route_that_walls_a_merge_off():
    wall, cut_off = merge(2, 22, via=[7, 12, 17]), merge(10, 14)
    proof, merges, _ = clash_of(check(Lattice(5, 5), [], merge(0, 1, via=[]), wall, cut_off))
    assert (proof, merges) == (Proof.WALLED_OFF, {wall, cut_off})


@pytest.mark.parametrize("width", [1, 2, 3, 6])
def test_a_door_lets_through_as_many_routes_as_it_is_wide(width):
    side = 31
    door = [side * (12 + row) + 15 for row in range(width)]
    walls = [at for at in range(15, side * side, side) if at not in door]
    rng = random.Random(width)
    pairs = [[side * row + 5, side * row + 25] for row in range(3, 4 * width + 4, 4)]
    merges = [merge(*rng.sample(pair, 2)) for pair in pairs]
    chip, bystander = Lattice(side, side), merge(side * 30, side * 30 + 3)
    assert not check(chip, walls, *merges[1:]).conflicts
    proof, members, cut = clash_of(check(chip, walls, bystander, *merges))
    assert (proof, members, len(cut)) == (Proof.BOTTLENECK, {*merges}, width)
    assert check(chip, walls + cut, merges[0]).failures


def test_routes_between_opposite_corners_must_cross():
    merges = merge(0, 255), merge(15, 240)
    found = check(Lattice(16, 16), [], merge(100, 103), *merges)
    assert clash_of(found) == (Proof.CROSSING, {*merges}, [])


def test_a_search_that_runs_out_decides_nothing(monkeypatch):
    monkeypatch.setattr(limits, "SHARING_BUDGET", 0)
    monkeypatch.setattr(limits, "SHARING_BUDGET_PER_STEP", 0)
    (conflict,) = check(Lattice(16, 16), [], merge(0, 255), merge(15, 240)).conflicts
    assert (conflict.sharing.holds, conflict.sharing.clash) == (False, None)


def test_a_wrong_sharing_is_not_believed(monkeypatch):
    def careless(attempt):
        return Sharing(attempt._negotiation.routes, holds=True)

    monkeypatch.setattr(decide._Attempt, "outcome", careless)
    assert check(Lattice(3, 3), [], merge(1, 7), merge(3, 5)).conflicts


def test_arms_that_own_one_location_never_pass():
    found = check(Lattice(3, 3), [], merge(0, 2), merge(2, 8))
    assert clash_of(found) == (Proof.OWNERSHIP, set(), [2])


def test_the_routes_of_a_block_in_a_function():
    par = block(merge(0, 1), merge(2, 3))
    sharing = sharing_of(par, [0, 2, 3, 5], Lattice(3, 2), {}, locations=[0, 2, 3, 5])
    assert sharing.holds
    assert list(sharing.routes.values()) == [[1], [4]]
