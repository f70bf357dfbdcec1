"""Schedules that are built in Python."""

import random
import sys
from collections import Counter
from xml.etree import ElementTree

import networkx as nx
import pytest

import qls


def pair(arch="3x2", **options):
    schedule = qls.Schedule(arch, **options)
    schedule.init("a", 0)
    schedule.init("b", "l2")
    return schedule


def codes(schedule):
    return [(one.code, one.instruction, one.time) for one in schedule.check().diagnostics]


def test_a_fault_names_the_operation_and_the_lines_of_python():
    schedule = pair()
    schedule.init(7, (0, 1))
    schedule.measure("ZZ", "a", "b", via=[1], at=4)
    line = sys._getframe().f_lineno - 1
    [error] = schedule.check().diagnostics
    assert error.message == (
        "operation 3 (measure[Z,Z] a, b) at step 4 routes through l1, where `q7` is "
        f"({__file__}:{line})"
    )
    assert (error.line, error.related[0].line, error.related[0].instruction) == (line, line - 1, 2)


def test_operations_without_times_run_in_a_row():
    schedule = pair()
    schedule.init("c", 1)
    schedule.measure("ZZ", "a", "b")
    schedule.gate("S", "c")
    assert schedule.check() == qls.Result("safe", ())
    schedule.init("d", 4)
    schedule.measure("ZZ", "a", "b")
    schedule.init("e", 4)
    schedule.free("d")
    assert codes(schedule) == [("unreachable-merge", 6, 3), ("bad-placement", 7, 4)]


def test_routes_that_qls_finds_must_not_meet():
    def crossing(second_step):
        schedule = qls.Schedule("3x3")
        for qubit in (1, 7, 3, 5):
            schedule.init(qubit, qubit)
        schedule.measure("ZZ", 1, 7, at=0)
        schedule.measure("XX", 3, 5, at=second_step)
        return schedule

    assert codes(crossing(0)) == [("route-conflict", 5, 0)]
    assert codes(crossing(1)) == []


def test_a_long_merge_holds_its_route_against_one_that_qls_finds():
    schedule = qls.Schedule("3x3")
    for qubit in (1, 7, 3, 5):
        schedule.init(qubit, qubit)
    schedule.measure("ZZ", 1, 7, via=[4], duration=3)
    schedule.measure("XX", 3, 5, at=2)
    assert codes(schedule) == [("route-conflict", 5, 2)]
    with pytest.raises(ValueError, match="cannot express that operation 5"):
        schedule.to_qls()


def test_sides_count_only_with_boundaries():
    for boundaries, expected in ((False, []), (True, [("bad-route", 2, 0)])):
        schedule = pair(boundaries=boundaries)
        schedule.measure("ZZ", "a", "b", via=[1])
        schedule.gate("H", "a")
        schedule.rotate("b", 5)
        schedule.measure("ZZ", "a", "b", via=[1])
        assert codes(schedule) == expected


def test_y_needs_both_sides():
    for via, verdict in (([1], "unsafe"), ([1, 4, 3], "safe")):
        schedule = pair(boundaries=True)
        schedule.measure("YX", "a", "b", via=via)
        assert schedule.check().verdict == qls.check(schedule.to_qls()).verdict == verdict


@pytest.mark.parametrize(
    "graph",
    [
        nx.hexagonal_lattice_graph(2, 2),
        nx.grid_2d_graph(3, 4),
        nx.hypercube_graph(3),
        nx.path_graph([1, "l1", 2.5, frozenset()]),
    ],
)
def test_any_graph_takes_its_own_nodes_as_locations(graph):
    first, *_, last = graph
    schedule = qls.Schedule(graph)
    schedule.init("a", first)
    schedule.init("b", last)
    route = nx.shortest_path(graph, first, last)[1:-1]
    schedule.measure("ZZ", "a", "b", via=route)
    assert schedule.check().verdict == "safe"
    assert " via [" in schedule.to_qls()
    assert ElementTree.fromstring(schedule.draw()).tag.endswith("svg")
    schedule.measure("ZZ", "a", "b", via=[*route, "elsewhere"])
    schedule.init("c", route[0])
    schedule.measure("ZZ", "a", "b", via=route)
    outside, blocked = (one.message for one in schedule.check().diagnostics)
    assert "through elsewhere, which is off the chip" in outside
    assert f"through {route[0]}, where `c` is" in blocked
    assert "<svg" in schedule.draw()


def test_a_graph_file_is_named_in_the_program(tmp_path):
    (tmp_path / "chip.txt").write_text("QrQ\nrMr\n")
    schedule = pair(tmp_path / "chip.txt")
    schedule.measure("ZZ", "a", "b")
    assert qls.check(schedule.to_qls()).verdict == "safe"
    schedule.measure("ZZ", "a", "b", via=[3, 4, 5])
    assert "l4, which is reserved" in schedule.check().diagnostics[0].message


def test_the_verdict_and_the_cost_are_those_of_the_program():
    rng, verdicts = random.Random(0), Counter()
    for _ in range(150):
        schedule = qls.Schedule("4x4", boundaries=rng.random() < 0.5)
        for qubit, cell in enumerate(rng.sample(range(16), 5)):
            schedule.init(qubit, cell, magic=qubit == 0)
        for step in range(2):
            a, b, c, d, e = rng.sample(range(5), 5)
            schedule.gate("H", e, at=step)
            schedule.measure(rng.choice(["ZZ", "XZ"]), a, b, at=step)
            if rng.random() < 0.5:
                schedule.measure("XX", c, d, at=step)
        schedule.gate("S", 0)
        schedule.measure("X", 0)
        schedule.free(0)
        program = schedule.to_qls()
        verdicts[verdict := schedule.check().verdict] += 1
        assert (verdict, schedule.cost()) == (qls.check(program).verdict, qls.stats(program))
    assert verdicts["safe"] > 20 and verdicts["unsafe"] > 20


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda s: s.measure("Z", "a", "b"), ValueError, "for each qubit"),
        (lambda s: s.measure("ZQ", "a", "b"), ValueError, "X, Y or Z"),
        (lambda s: s.measure("ZZ", "a", "a"), ValueError, "twice"),
        (lambda s: s.measure("ZZ", "a", "b", via="l1"), TypeError, "list of locations"),
        (lambda s: s.measure("ZZ", "a", "b", duration=2), ValueError, "needs its route"),
        (lambda s: s.measure("Z", "a", via=[]), ValueError, "no route"),
        (lambda s: s.gate("T", "a"), ValueError, "one of X, Y, Z, H, S"),
        (lambda s: s.free("a", at=-1), ValueError, "at must be from 0"),
        (lambda s: s.free("a", at=0.5), TypeError, "at must be an integer"),
        (lambda s: s.init("a); H(b", 1), ValueError, "only letters"),
        (lambda s: s.init("c", 1.5), TypeError, "a location is"),
        (lambda _: qls.Schedule("missing.txt"), ValueError, "does not exist"),
        (lambda _: qls.Schedule(nx.path_graph(3), boundaries=True), ValueError, "rows and columns"),
        (lambda _: qls.Schedule(7), TypeError, "arch must be"),
    ],
)
def test_a_bad_argument_raises_and_adds_nothing(call, error, words):
    schedule = pair()
    with pytest.raises(error, match=words):
        call(schedule)
    assert schedule.to_qls() == pair().to_qls()


def test_a_name_that_q_ls_reserves_is_refused_only_when_writing():
    schedule = qls.Schedule("2x1")
    schedule.init("let", 0)
    assert schedule.check().verdict == "safe"
    with pytest.raises(ValueError, match="cannot express `let let = "):
        schedule.to_qls()


@pytest.mark.parametrize("name", ["let", "free"])
def test_an_unwritable_name_is_blamed_and_not_a_fault_that_q_ls_can_express(name):
    schedule = pair()
    schedule.init(name, 1)
    schedule.measure("ZZ", "a", "b", via=[1])
    assert schedule.check().verdict == "unsafe"
    with pytest.raises(ValueError, match=f"cannot express `let {name} = "):
        schedule.to_qls()
