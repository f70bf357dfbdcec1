from qls.view.choices import choices_at
from qls.view.moments import moment_at
from support.lattice import Look

CALLS = """arch grid(3, 1)
[x, y] def join(p: qbit(x), q: qbit(y)) { let m = measure[Z,Z](p, q) in X(p) }
[x, y] def both(p: qbit(x), q: qbit(y)) { join[x, y](p, q); join[y, x](q, p) }
let a = init(l0) in
let b = init(l2) in
both[l0, l2](a, b);
let c = init(l1) in
join[l2, l0](b, a);
let n = measure[X,X](a, b) in
free c
"""


def look_at(word, text=CALLS):
    return Look(text.replace(word, "$0" + word, 1))


def test_stepping_over_and_back():
    look = look_at("init(l2)")
    assert [look.move("next") for _ in range(2)] == ["both[l0, l2](a, b)", "init(l1)"]
    back = ["both[l0, l2](a, b)", "init(l2)", "init(l0)", "init(l0)"]
    assert [look.move("previous") for _ in range(4)] == back


def test_stepping_into_calls_and_on_past_their_ends():
    look = look_at("both[l0")
    assert [look.move("into").count(">") for _ in range(7)] == [1, 2, 2, 1, 2, 2, 0]
    assert look.place() == "init(l1)"


def test_stepping_out():
    look = look_at("both[l0")
    look.move("into")
    assert look.move("into") == "both[l0, l2](a, b) > join[x, y](p, q) > measure[Z,Z](p, q)"
    assert look.move("previous") == "both[l0, l2](a, b) > join[x, y](p, q)"
    assert look.move("out") == look.move("out") == "both[l0, l2](a, b)"


def test_steps_follow_the_text_through_long_and_short_arms():
    long_arm = "X(a);\n" * 150
    text = f"arch grid(1, 1) let a = $0init(l0) in if true {{ {long_arm} }} else {{ Z(a) }}; S(a)"
    expected = ["X(a)"] * 150 + ["Z(a)", "S(a)"]
    look = Look(text)
    assert [look.move("next") for _ in expected] == expected
    assert [look.move("previous") for _ in expected] == [*expected[-2::-1], "init(l0)"]


def test_failures_come_in_turn_and_wrap_round():
    look = look_at("init(l0)")
    inner, outer = "join[l2, l0](b, a) > measure[Z,Z](p, q)", "measure[X,X](a, b)"
    assert [look.move("failure") for _ in range(3)] == [inner, outer, inner]


def test_a_cursor_on_the_error_shows_the_merge_that_fails():
    look = look_at("join[l2")
    assert look.place() == "join[l2, l0](b, a) > measure[Z,Z](p, q)"
    assert look.cells("blocker") == [1]


def test_a_function_shows_a_failing_call_until_another_is_chosen():
    look = look_at("X(p)")
    choices = choices_at(look.source, look.moment)
    assert [(one.label, one.fails, one.chosen) for one in choices] == [
        ("line 6: both[l0, l2](a, b) › line 3: join[x, y](p, q)", False, False),
        ("line 6: both[l0, l2](a, b) › line 3: join[y, x](q, p)", False, False),
        ("line 8: join[l2, l0](b, a)", True, True),
    ]
    look.moment = moment_at(look.source.analysis, look.moment.offset, choices[1].calls)
    assert look.picture.summary == "applies X to `b` at l2"
    assert look.names() == {0: "a", 2: "b"}


def test_calls_that_no_longer_lead_here_are_ignored():
    look = look_at("X(p)")
    for stale in ([0], [CALLS.index("init(l0)")], [10**9], [-1]):
        assert moment_at(look.source.analysis, look.moment.offset, stale) == look.moment


def test_calls_that_multiply_or_recurse_give_a_short_list():
    levels = [f"[l] def f{n}() {{ f{n - 1}[l](); f{n - 1}[l]() }}" for n in range(1, 80)]
    leaf = "[l] def f0() { if true { f0[l]() }; let q = $0init(l) in free q }"
    look = Look("\n".join(["arch grid(2, 1)", leaf, *levels, "f79[l1]()"]))
    assert look.names() == {1: "q"}
    assert 2 <= len(choices_at(look.source, look.moment)) <= 31


def test_a_qubit_leads_to_its_allocation_from_inside_a_call():
    look = look_at("join[l2")
    start = CALLS.index("a = init")
    assert look.source.allocation(look.moment, 0) == (start, start + 1)
    early = look_at("init(l0)")
    assert early.source.allocation(early.moment, 1) is None


def test_every_moment_inside_std_has_its_picture_and_its_time():
    look = Look(
        "arch grid(3, 2) with boundaries; import std;\n"
        "let a = init(l0) in let b = init(l2) in $0swap[l0,l2,l1](a, b); tdg[l0,l3](a)"
    )
    source, places = look.source, []
    while (place := look.move("into")) not in places:
        places.append(place)
        assert not look.picture.is_blank and not look.picture.fails
        assert source.analysis.text[source.outline(look.moment)[0] :].startswith(("swap", "tdg"))
    assert places[1] == "swap[l0,l2,l1](a, b) > cx[x,y,spare](a, b) > init(spare)"
    for time in range(1, source.steps.length + 1):
        moment = source.moment_at_time(time)
        assert source.steps.time_of(moment) <= time and not source.picture(moment).is_blank
    assert source.steps.time_of(source.moment_at_time(6)) == 6
