import random

from qls.view import heat, steps
from qls.view.moments import moment_of
from qls.view.source import Source
from support.lattice import cells
from support.programs import analyze
from support.random_programs import random_program

PROGRAM = """arch grid(3, 2)
[x, y] def join(p: qbit(x), q: qbit(y)) { S(p); let m = measure[X,X](p, q) in () }
let a = init(l0) in let b = init(l2) in let c = init(l5) in
let m = measure[Z,Z](a, b) in
if m { let n = measure[Z,X](a, b) in () } else { join[l0,l2](a, b) };
par { rotate[l3](a); S(c) };
while (let n = measure[X,Z](b, c) in n) { S(b) }
"""


def place(source, moment):
    return " > ".join(map(source.quote, [*moment.calls, moment.point]))


def test_each_step_shows_what_runs_in_it():
    source = Source(analyze(PROGRAM))
    shown = [place(source, source.moment_at_time(time)) for time in range(source.steps.length + 1)]
    assert shown == [
        "init(l0)",
        "measure[Z,Z](a, b)",
        *["join[l0,l2](a, b) > S(p)"] * 2,
        "join[l0,l2](a, b) > measure[X,X](p, q)",
        *["par { … }"] * 3,
        "measure[X,Z](b, c)",
        *["S(b)"] * 2,
    ]
    codes = ["init(l5)", "measure[Z,X]", "join[l0", "measure[X,X]", "S(c)", "S(b)"]
    times = [source.steps.time_of(source.moment_at(PROGRAM.index(code))) for code in codes]
    assert times == [0, 2, 2, 4, 5, 9]


def test_the_time_of_a_steps_moment_leads_back_to_it():
    checked = 0
    for seed in range(40):
        analysis = analyze(random_program(random.Random(seed)))
        source, cost = Source(analysis), analysis.cost()
        if cost is None or cost.has_recursion:
            continue
        assert source.steps.length == cost.steps
        for time in range(1, min(cost.steps, 30) + 1):
            moment = source.moment_at_time(time)
            first = source.steps.time_of(moment)
            assert first <= time and source.moment_at_time(first) == moment
            checked += 1
    assert checked > 50


def test_every_failure_has_a_mark_at_or_near_its_time(monkeypatch):
    monkeypatch.setattr(steps, "MOST_MARKS", 20)
    pairs = random.Random(2).choices(["a, b", "a, c"], [3, 1], k=300)
    start = "arch grid(3, 1) let a = init(l0) in let b = init(l1) in let c = init(l2) in\n"
    source = Source(
        analyze(start + "".join(f"let m = measure[Z,Z]({one}) in\n" for one in pairs) + "m")
    )
    times = [time for time, pair in enumerate(pairs, 1) if pair == "a, c"]
    found = [moment_of(source.analysis, one) for one in source.analysis.failures]
    assert list(map(source.steps.time_of, found)) == times
    marks = source.failure_times()
    assert set(marks) < set(times)
    assert all(min(abs(time - mark) for mark in marks) <= 300 / 20 for time in times)


def test_the_heat_map_counts_the_steps_in_which_each_cell_is_in_use(monkeypatch):
    picture = Source(analyze(PROGRAM)).heat_map()
    counts = next(layer for layer in picture.layers if layer.style == "count")
    assert dict(zip(counts.locations, map(int, counts.texts), strict=True)) == {
        0: 7,
        1: 2,
        2: 5,
        3: 3,
        5: 3,
    }
    assert (cells(picture, "heat-5"), picture.help) == ([0], "")
    monkeypatch.setattr(heat, "_BUDGET", 8)
    assert "only the start" in Source(analyze(PROGRAM)).heat_map().help
