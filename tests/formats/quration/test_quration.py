"""Each rule of Quration, on small schedules of our own."""

import json

import pytest

from support.schedules import (
    X,
    Z,
    allocate,
    checked,
    compact,
    faults,
    flat_schedule,
    instruction,
    layered_schedule,
    quration,
    report_of,
)  # fmt: skip


def edited(schedule, index, **changes):
    data = schedule()
    one = data["program"][index]
    for key, value in changes.items():
        if key in ("beat", "pauli"):
            one["metadata"][key] = value
        else:
            one[key] = [[*cell, 0][:3] for cell in value] if key == "ancilla" else value
    return data


@pytest.mark.parametrize("schedule", [flat_schedule, layered_schedule])
@pytest.mark.parametrize("layout", [{}, {"indent": 2}, {"separators": (",", ":")}])
def test_every_instruction_is_read_in_any_layout(schedule, layout):
    for data in (schedule(), dict(reversed(schedule().items()))):
        report = report_of(json.dumps(data, **layout))
        assert (report.verdict, report.diagnostics) == ("safe", [])


@pytest.mark.parametrize(
    ("index", "changes", "code", "blamed", "words"),
    [
        (5, {"ancilla": [(2, 1), (2, 2), (2, 3), (1, 3)]}, "bad-route", 5, "(1,3,0), where q2 is"),
        (10, {"ancilla": [(0, 1), (0, 0)]}, "bad-route", 10, "where factory m0 is"),
        (16, {"ancilla": [(4, 0)]}, "bad-route", 16, "(4,0,0), which is banned"),
        (10, {"ancilla": [(0, 1), (-1, 1)]}, "bad-route", 10, "(-1,1,0), which is off the chip"),
        (10, {"ancilla": [(0, 1, 1)]}, "bad-route", 10, "off the chip"),
        (10, {"ancilla": [(0, 1), (0, 2), (1, 2), (2, 2)]}, "route-conflict", 12, "needs (2,2,0)"),
        (5, {"ancilla": [(2, 1), (2, 2), (2, 3), (2, 4), (1, 4)]}, "route-conflict", 7, "(1,4,0)"),
        (12, {"ancilla": [(2, 1), (2, 3)]}, "bad-route", 12, "gap in its route"),
        (12, {"ancilla": [(2, 2), (2, 1), (2, 3)]}, "bad-route", 12, "gap in its route"),
        (12, {"ancilla": [(2, 3), (2, 2), (2, 1)]}, "bad-route", 12, "does not reach q1"),
        (16, {"ancilla": [(2, 1), (2, 3)]}, "bad-route", 16, "in pieces"),
        (5, {"ancilla": [(0, 1), (2, 1)]}, "bad-route", 5, "except through q0"),
        (5, {"ancilla": []}, "bad-route", 5, "an empty route that does not reach q0"),
        (5, {"basis_list": [Z, X]}, "bad-route", 5, "q1 on (3,1,0) from (2,1,0), not on its X"),
        (6, {"type": "INIT_ZX", "zx": 0}, "bad-route", 12, "not on its X side"),
        (9, {"pauli": X}, "bad-route", 9, "not on its X side"),
        (14, {"ancilla": [(2, 3)]}, "bad-route", 16, "touches q3"),
        (17, {"qtarget": [0], "dir": 3}, "bad-route", 17, "needs (0,0,0), where factory m0 is"),
        (21, {"qtarget": [2]}, "qubit-unavailable", 21, "instruction 14 (MOVE) used up at beat 5"),
        (23, {"beat": 8}, "qubit-unavailable", 20, "instruction 23 (DEALLOCATE) freed at beat 8"),
        (13, {"beat": 6}, "qubit-unavailable", 14, "q3, which has not been put on the chip"),
        (12, {"beat": 2}, "qubit-unavailable", 12, "busy with instruction 9 (TWIST)"),
        (22, {"dest": [3, 1, 0]}, "bad-placement", 22, "where q1 is"),
        (22, {"dest": [4, 0, 0]}, "bad-placement", 22, "which is banned"),
        (22, {"dest": [4, 4, 0], "beat": 8}, "bad-placement", 22, "(MEAS_Y) still holds"),
        (22, {"dest": [0, 4, 0], "qtarget": [1]}, "bad-placement", 22, "on (3,1,0) already"),
        (10, {"beat": 2}, "too-early", 10, "state 1 of factory m0, which comes at beat 3"),
        (15, {"beat": 4}, "too-early", 15, "state 2 of factory m0, which comes at beat 5"),
        (8, {"beat": 0}, "too-early", 8, "c10, which is not known before beat 1"),
        (18, {"beat": 8}, "too-early", 18, "c14, which is not known before beat 9"),
        (9, {"condition": [16]}, "too-early", 9, "c16, which no earlier instruction writes"),
        (21, {"beat": 5}, "too-early", 21, "is listed after instruction 20"),
    ],
)
def test_one_edit_gives_one_fault(index, changes, code, blamed, words):
    data = edited(flat_schedule, index, **changes)
    result = checked(data)
    first = result.diagnostics[0]
    assert (result.verdict, first.code, first.instruction) == ("unsafe", code, blamed)
    assert words in first.message
    assert first.time == data["program"][blamed]["metadata"]["beat"]
    assert (
        json.loads(compact(data)[first.column - 1 : first.end_column - 1])
        == data["program"][blamed]
    )
    assert len(result.diagnostics) == 1


@pytest.mark.parametrize(
    ("index", "changes", "expected"),
    [
        (0, {"dest": [0, 1, 0]}, ("bad-placement", 4, 0)),
        (5, {"qtarget": [1, 3]}, ("bad-placement", 5, 0)),
        (7, {"ancilla": [(1, 0, 0)]}, ("bad-route", 7, 0)),
        (9, {"beat": 0}, ("bad-route", 7, 0)),
        (0, {"dir": 1}, ("bad-route", 7, 0)),
        (3, {"dir": 1}, ("unknown-schedule", 5, 0)),
    ],
)
def test_faults_between_layers(index, changes, expected):
    assert faults(edited(layered_schedule, index, **changes))[0] == expected


def test_the_cell_that_a_move_leaves_is_free_only_in_the_next_beat():
    assert faults(edited(layered_schedule, 8, beat=0)) == [("bad-placement", 8, 0)]


def test_no_route_passes_from_the_last_row_of_a_layer_to_the_next():
    merge = instruction("LATTICE_SURGERY", 0, [0, 1], basis_list=[X, X])
    data = quration([allocate(0, (0, 1, 0)), allocate(1, (0, 0, 1)), merge], (1, 2), layers=2)
    assert faults(data) == [("bad-route", 2, 0)]


def test_a_cnot_must_bend():
    cnot = instruction("CNOT", 0, [0, 1], [(1, 0)])
    [error] = checked(quration([allocate(0, (0, 0)), allocate(1, (2, 0), dir=1), cnot])).diagnostics
    assert "straight line" in error.message


def two_draws(beats, **options):
    factory = instruction("ALLOCATE_MAGIC_FACTORY", 0, factory=0, dest=(1, 0))
    draws = [instruction("MOVE_MAGIC", beat, [n % 2], factory=0) for n, beat in enumerate(beats)]
    return quration([factory, allocate(0, (0, 0)), allocate(1, (2, 0)), *draws], **options)


def test_what_a_factory_can_give():
    assert faults(two_draws([9, 9])) == [("factory-twice", 4, 9)]
    assert checked(two_draws([9, 9])).verdict == "safe"
    assert faults(two_draws([3, 3])) == [("too-early", 4, 3)]
    assert faults(two_draws([20, 21, 22], magic_generation_maximum_stock=3)) == []
    assert checked(two_draws([20, 21, 22], magic_generation_maximum_stock=1)).verdict == "unchecked"
    cultivated = two_draws([1, 2], use_magic_state_cultivation=True)
    assert faults(cultivated) == [("left-open", None, None)]


def repeated_merge(count):
    merges = [
        instruction("LATTICE_SURGERY", beat, [0, 1], [(1, 0)], basis_list=[Z, Z])
        for beat in range(count)
    ]
    return [allocate(0, (0, 0)), allocate(1, (2, 0)), *merges]


@pytest.mark.parametrize(
    "change", [allocate(2, (1, 0), beat=30), instruction("HADAMARD", 30, [0])], ids=["in", "turn"]
)
def test_a_merge_that_passed_before_is_checked_again_when_anything_changes(change):
    program = repeated_merge(100)
    [error] = checked(quration([*program[:32], change, *program[32:]])).diagnostics
    assert (error.instruction, error.time) == (33, 30)
    assert "fail for the same reason, as at beats 31, 32" in error.related[-1].message


def test_a_long_list_of_faults_is_cut_and_says_so():
    errors = checked(quration([instruction("HADAMARD", 0, [n]) for n in range(150)])).diagnostics
    assert len(errors) == 100
    assert errors[-1].message.endswith("50 later faults are not listed")


@pytest.mark.parametrize(
    ("old", "new", "verdict", "words", "place"),
    [
        ("FIXED_V0", "FIXED_V1", "unchecked", "format `SC_LS_FIXED_V1`", '"SC_LS_FIXED_V1"'),
        ('"0.1"', '"0.2"', "unchecked", "schema version `0.2`", '"0.2"'),
        ('"type":"OR"', '"type":"NOR"', "unchecked", "instruction `NOR`", '"NOR"'),
        ('"type":"OR"', '"type":"MOVE_ENTANGLEMENT"', "unchecked", "between chips", '{"ty'),
        ('"topology":[', '"topology":[{},', "unchecked", "2 chips", "[{},"),
        ("[90,90]", "[90,89]", "unchecked", "Pauli with the code `89`", "89"),
        ("[5,5,0]", "[500000,500000,0]", "unchecked", "limit of 4,194,304", "{"),
        ('"beat":7', '"beat":"7"', "error", "`program[17].metadata.beat` must be a whole", '"7"'),
        ('"beat":7', '"beat":-7', "error", "must be at least 0", "-7"),
        ('"beat":7', '"beat":' + "7" * 5000, "error", "too many digits", '{"type":"MEAS_Y'),
        ('"qtarget":[0,1]', '"qtarget":[0,true]', "error", "not true or false", "true"),
        ('"qtarget":[0,1]', '"qtarget":[0,0]', "error", "names a qubit twice", "[0,0]"),
        ("[90,90]", "[90]", "error", "must have 2 items, not 1", "[90]"),
        ('"reaction_time"', '"reaction"', "error", "has no `reaction_time`", '{"magic_g'),
        ('"program":[', '"program":7,"x":[', "error", "`program` must be a list", "7"),
        ('"program":[', '"program":[],"program":[', "error", 'has "program" twice', "{"),
        ('"program":[', '"program":[' + "[" * 100_000, "error", "nested too deeply", "[[["),
    ],
    ids=lambda value: value[:20],
)  # fmt: skip
def test_what_is_unknown_or_malformed_is_refused_at_its_place(old, new, verdict, words, place):
    text = compact(flat_schedule()).replace(old, new, 1)
    report = report_of(text)
    [error] = report.diagnostics
    assert report.verdict == verdict
    assert words in error.message
    assert text.startswith(place, error.start)


def test_an_allocation_waits_for_a_cell_whose_qubit_waits_too():
    program = [
        allocate(0, (0, 0, 0)),
        allocate(1, (0, 0, 1)),
        allocate(2, (0, 0, 1), beat=5),
        allocate(3, (0, 0, 0), beat=5),
        instruction("CNOT_TRANS", 5, [1, 3]),
        instruction("DEALLOCATE", 5, [1]),
        instruction("DEALLOCATE", 5, [0]),
    ]
    assert faults(quration(program, layers=2)) == []
    assert ("bad-placement", 3, 5) in faults(quration(program[:-1], layers=2))
