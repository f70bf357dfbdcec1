import random
from pathlib import Path

import pytest

from qls.view import moments
from qls.view.faults import faults_of
from qls.view.source import Source
from qls.view.styles import STRANDS
from qls.view.svg import svg_of
from support.lattice import Look, cells
from support.parallel_programs import parallel_program
from support.programs import analyze
from support.random_programs import damaged

CASES = sorted(Path(__file__).parents[1].glob("cases/parallel/*.qls"))
CROSS = """arch grid(3, 3)
let a = init(l1) in let b = init(l7) in let c = init(l3) in let d = init(l5) in
par {
    let m = measure[Z,Z](a, b) in
    let n = $0measure[Z,Z](c, d) in
    ()
};
X(a)
"""
APART = CROSS.replace("(a, b)", "(a, c)").replace("(c, d)", "(b, d)")


def routes(picture):
    return [set(layer.locations) for layer in picture.layers if layer.style in STRANDS]


def test_a_block_is_one_picture_with_a_style_for_each_arm():
    look = Look(APART)
    assert look.place() == "par { … }"
    one, other = routes(look.picture)
    assert one > {1, 3} and other > {7, 5} and not one & other
    keys = {key.text: key.styles for key in look.picture.legend}
    assert keys["a ~ c"] != keys["b ~ d"]
    assert not look.picture.fails


def test_a_clash_is_marked_where_the_routes_meet():
    look = Look(CROSS)
    assert look.picture.fails and look.cells("clash") == [4]
    assert routes(look.picture) == [{1, 4, 7}, {3, 4, 5}]
    assert len({layer.shift for layer in look.picture.layers if layer.style in STRANDS}) == 2


def test_steps_pass_over_a_block_unless_they_enter_it():
    look = Look(APART)
    block_route = routes(look.picture)[1]
    moves = [look.move(one) for one in ("next", "previous", "into", "next")]
    assert moves == ["X(a)", "par { … }", "measure[Z,Z](a, c)", "measure[Z,Z](b, d)"]
    assert set(look.cells("route")) == block_route
    assert look.move("out") == "par { … }"


def test_a_merge_that_fails_alone_shows_what_the_other_arms_own():
    look = Look(
        "arch grid(3, 1) let a = init(l0) in let b = init(l2) in\n"
        "par { let m = $0measure[Z,Z](a, b) in let c = init(l1) in () }"
    )
    assert (look.picture.fails, look.cells("lent"), look.cells("blocker")) == (True, [1], [1])
    look.move("out")
    assert look.picture.fails and look.cells("fault") == [0, 2]


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_the_view_opens_on_each_kind_of_failure_and_draws_every_step(path):
    analysis = analyze(path.read_text(encoding="utf-8"))
    source = Source(analysis)
    opening = moments.opening_moment(analysis, source.moment_at(0))
    picture = source.picture(opening)
    if analysis.verdict != "error":
        assert picture.fails == (analysis.verdict == "unsafe")
    if analysis.conflicts:
        assert cells(picture, "clash") and len(routes(picture)) > 1
        assert picture.summary == analysis.describe(analysis.conflicts[0]).message
        assert source.steps.time_of(opening) in source.failure_times()
    for time in range(source.steps.length + 1):
        assert "<svg" in svg_of(analysis.architecture, source.picture(source.moment_at_time(time)))


@pytest.mark.parametrize("seed", range(30))
def test_random_blocks_fail_in_the_view_just_where_they_do_in_the_check(seed):
    rng = random.Random(seed)
    text = parallel_program(rng)
    analysis = analyze(damaged(rng, text) if seed % 3 == 0 else text)
    source = Source(analysis)
    for fault in faults_of(analysis):
        moment = moments.moment_of(analysis, fault)
        picture = source.picture(moment)
        assert picture.fails or analysis.verdict == "error"
        assert source.steps.time_of(moment) in source.failure_times()
    moment = source.moment_at(rng.randrange(len(text)))
    for _ in range(15):
        if rng.random() < 0.3:
            moment = source.moment_at_time(rng.randint(0, source.steps.length))
        moment = source.moved(moment, rng.choice(list(moments.MOVES)))
        assert not (source.picture(moment).fails and analysis.verdict == "safe")
    assert source.heat_map().is_blank == (analysis.verdict == "error" or not analysis.connectivity)
