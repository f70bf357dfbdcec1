"""Each rule of wisq, on a small schedule of our own."""

import json

import pytest

from support.schedules import checked, faults, report_of, wisq_schedule

BUSY = [("qubit-unavailable", 2, 0)]


def gate(data, id):
    return next(one for step in data["steps"] for one in step if one["id"] == id)


def test_the_schedule_is_safe():
    assert checked(wisq_schedule()).verdict == "safe"
    assert faults(wisq_schedule()) == []


@pytest.mark.parametrize(
    ("id", "path", "code", "words"),
    [
        (2, [8, 7, 6, 11, 16, 17, 18], "bad-route", "through cell 11, where qubit 0 is"),
        (0, [6, 1, 2, 7, 12], "bad-route", "where magic cell 2 is"),
        (0, [16, 21, 22, 17, 12], "bad-route", "cell 21, which is off the chip"),
        (0, [6, 12], "bad-route", "gap in its path, between cell 6 and cell 12"),
        (0, [6, 5, 4, 9, 14], "bad-route", "between cell 5 and cell 4"),
        (0, [6, 7, 6, 7, 12], "bad-route", "visits cell 6 twice"),
        (0, [12], "bad-route", "not on its Z side"),
        (0, [6, 7, 8], "bad-route", "not on its X side"),
        (0, [], "bad-route", "an empty path"),
        (1, [], "bad-route", "an empty path"),
        (1, [6], "bad-route", "not left or right of a magic cell"),
        (1, [6, 7], "bad-route", "but below magic cell 2"),
        (1, [16, 17, 18], "route-conflict", "needs cell 18, which gate 2 (tdg) holds"),
    ],
)
def test_a_faulty_path(id, path, code, words):
    data = wisq_schedule()
    gate(data, id)["path"] = path
    result = checked(data)
    first = result.diagnostics[0]
    assert (result.verdict, first.code, first.instruction) == ("unsafe", code, id)
    assert words in first.message


def test_each_t_gate_of_a_step_needs_its_own_magic_cell():
    data = wisq_schedule()
    gate(data, 2)["path"] = [8, 3]
    assert faults(data) == [("route-conflict", 1, 1)]
    assert checked(data).diagnostics[0].related[0].instruction == 2
    for other in (0, 4):
        data["arch"]["magic_states"] = [2, other]
        assert faults(data) == []


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (lambda data: data["steps"].reverse(), [("too-early", 2, 0)]),
        (lambda data: data["steps"][1].pop(), [("wrong-gates", 1, None)]),
        (lambda data: data["steps"].append(data["steps"][0]), [("wrong-gates", 0, 2)]),
        (lambda data: data["gates"].pop(), [("wrong-gates", 2, 1)]),
        (lambda data: data["gates"][0].reverse(), [("wrong-gates", 0, 0)]),
        (lambda data: data["steps"][0].append(data["steps"][1].pop(0)), BUSY),
        (lambda data: data["map"].pop("1"), [("qubit-unavailable", 0, 0)]),
        (lambda data: data["map"].update({"1": 11}), [("bad-placement", None, 0)]),
        (lambda data: data["map"].update({"2": 0}), [("bad-placement", None, 0)]),
        (lambda data: gate(data, 1).update(op="h"), [("unknown-schedule", None, None)]),
        (lambda data: gate(data, 1).update(path="6"), [("bad-schedule", None, None)]),
        (lambda data: data.update(steps="timeout"), [("unknown-schedule", None, None)]),
    ],
)  # fmt: skip
def test_the_steps_must_run_the_circuit_on_the_map(edit, expected):
    data = wisq_schedule()
    edit(data)
    assert faults(data) == expected


def without_paths(**arch):
    data = wisq_schedule()
    data["arch"].update(arch)
    for id in range(3):
        del gate(data, id)["path"]
    return data


def test_routes_are_found_where_none_are_given():
    result = checked(without_paths())
    assert (result.verdict, [one.code for one in result.diagnostics]) == ("safe", ["left-open"])


def test_a_choice_of_magic_cells_that_fails_proves_nothing():
    result = checked(without_paths(magic_states=[2]))
    assert (result.verdict, result.diagnostics[0].code) == ("unchecked", "limit")


def test_a_gate_with_no_way_out_is_unsafe():
    assert faults(without_paths(magic_states=[6, 16]))[0] == ("unreachable-merge", 0, 0)


def test_a_fault_points_at_its_gate_in_indented_text():
    data = wisq_schedule()
    gate(data, 1)["path"] = [6]
    text = json.dumps(data, indent=4)
    [error] = report_of(text).diagnostics
    assert json.loads(text[error.start : error.end]) == gate(data, 1)
