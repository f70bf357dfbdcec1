"""What a picture asks of a schedule."""

from qls.arch.resolve import ArchResolver
from qls.formats.registry import detect
from qls.ir.sides import TURNED, UPRIGHT
from support.schedules import compact, flat_schedule, layered_schedule, wisq_schedule


def timeline_of(data):
    text = compact(data)
    return detect(None, text).new_analyzer({}).analyze(text, ArchResolver()).timeline


def test_who_is_where_and_faces_which_way():
    timeline = timeline_of(flat_schedule())

    def at(time, x, y):
        occupant = timeline.occupants(time).get(timeline.chip.cell(x, y))
        return occupant and occupant[:2]

    assert [at(time, 1, 3) for time in (2, 3, 5, 6)] == [
        ("q2", TURNED),
        ("q2", UPRIGHT),
        ("q2", UPRIGHT),
        None,
    ]
    assert [at(time, 3, 3) for time in (4, 6)] == [None, ("q3", TURNED)]
    assert [at(time, 1, 1)[0] for time in (8, 9)] == ["q0", "q4"]


def test_what_runs_and_how_busy_each_cell_is():
    timeline = timeline_of(flat_schedule())
    cell = timeline.chip.cell
    running = [(one.operation, one.route) for one in timeline.running(2)]
    assert running == [(7, [cell(1, 4)]), (9, [cell(4, 1)])]
    assert (timeline.route_use[cell(2, 1)], timeline.route_use[cell(1, 4)]) == (4, 4)
    assert timeline.qubit_use[cell(1, 3)] == 6


def test_the_cost():
    cost = timeline_of(flat_schedule()).cost
    assert (cost.steps, cost.merges, cost.magic_states) == (9, 6, 2)
    assert (cost.peak_qubits, cost.locations) == (4, 24)
    assert timeline_of(layered_schedule()).cost.locations == 18


def test_a_route_that_qls_found_is_shown():
    data = wisq_schedule()
    del data["steps"][0][0]["path"]
    assert len(timeline_of(data).running(0)[-1].route) == 3
