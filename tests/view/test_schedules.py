import gzip
import json

from qls.arch.resolve import ArchResolver
from qls.cli.main import main
from qls.formats.registry import detect
from qls.view.schedules import Place, ScheduleView
from qls.view.styles import STRANDS
from support.lattice import cells, names
from support.lsp import Editor
from support.paths import DATA, needs_data


def instruction(kind, beat, qubits, **more):
    lists = {key: [] for key in ("ccreate", "cdepend", "mtarget", "condition", "ancilla")}
    raw = " ".join([kind, *(f"q{one}" for one in qubits)])
    return {
        "type": kind,
        "qtarget": qubits,
        **lists,
        "metadata": {"beat": beat},
        "raw": raw,
        **more,
    }


def merge(beat, qubits, route):
    return instruction("LATTICE_SURGERY", beat, qubits, basis_list=[90, 90], ancilla=route)


def schedule(blocker=(1, 0, 1)):
    """Two layers of 3 by 2 cells. By default, q4 is in the way of the merge at beat 2."""
    places = [(0, 0, 0), (2, 0, 0), (0, 0, 1), (2, 0, 1), blocker]
    program = [instruction("ALLOCATE", 0, [n], dest=at, dir=0) for n, at in enumerate(places)]
    program += [merge(beat, [0, 1], [[1, 0, 0]]) for beat in (0, 2)]
    program.append(merge(2, [2, 3], [[1, 0, 1]]))
    options = {"magic_generation_period": 15, "reaction_time": 1}
    target = {"topology": [{"type": "grid", "coord": [3, 2, 0, 2]}], "machine_option": options}
    metadata = {"format": "SC_LS_FIXED_V0", "schema_version": "0.1"}
    return json.dumps({"metadata": metadata, "parameter": {"target": target}, "program": program})


def view_of(text):
    timeline = detect(None, text).new_analyzer({}).analyze(text, ArchResolver()).timeline
    return timeline and ScheduleView(timeline)


def test_it_opens_on_the_layer_and_the_cell_of_the_first_fault():
    view = view_of(schedule())
    assert view.opening() == view.next_failure(Place(3, 0)) == Place(2, 1)
    picture = view.picture(view.opening())
    assert picture.fails and "(1,0,1)" in picture.summary
    assert names(picture) == {0: "q2", 1: "q4", 2: "q3"}
    assert (cells(picture, "blocker"), cells(picture, "failed-route")) == ([1], [0, 1, 1, 2])
    assert [(one.text, one.fails) for one in view.instructions(view.opening())] == [
        ("7: LATTICE_SURGERY q2 q3", True),
        ("6: LATTICE_SURGERY q0 q1", False),
    ]
    assert [one.fails for one in view.layers(view.opening())] == [False, True]
    below = view.picture(Place(2, 0))
    assert not below.fails and cells(below, STRANDS[0]) == [0, 1, 1, 2]


def test_the_heat_map_is_that_of_one_layer():
    view = view_of(schedule((1, 1, 1)))
    assert [names(view.heat_map(layer), "count") for layer in (0, 1)] == [
        dict.fromkeys(range(3), "2"),
        dict.fromkeys(range(3), "1"),
    ]


def test_draw_takes_a_time_and_a_layer(tmp_path, capsys):
    (path := tmp_path / "s.json").write_text(schedule())

    def draw(*arguments):
        return main(["draw", str(path), *arguments]), "".join(capsys.readouterr())

    assert ">q4<" in draw()[1] and 'href="#blocker"' in draw("--time", "2")[1]
    status, figure = draw("--time", "2", "--layer", "0")
    assert (status, ">(1,0,0)<" in figure, ">q4<" in figure) == (0, True, False)
    assert 'href="#heat-5"' in draw("--heat")[1]
    assert draw("--time", "9") == (
        2,
        "qls draw: there is no beat 9: the schedule runs from 0 to 3\n",
    )
    assert draw("--layer", "2") == (2, "qls draw: there is no layer 2: the chip has 0 to 1\n")
    assert draw("--line", "1")[0] == 2


def test_the_server_reads_the_file_from_disk_and_again_when_it_changes(tmp_path):
    path = tmp_path / "s.json.gz"
    path.write_bytes(gzip.compress(schedule().encode()))
    file = {"textDocument": {"uri": path.as_uri()}}
    with Editor() as editor:
        editor.initialize()
        view = editor.result("qls/schedule", file)
        assert view["timeline"] == {"time": 2, "end": 3, "unit": "beat", "marks": [2]}
        assert [one["code"] for one in view["diagnostics"]] == ["bad-route"]
        assert view["places"] == [{"time": 2, "layer": 1}]
        assert view["chip"]["names"][1] == "(1,0,1)"
        view = editor.result("qls/schedule", {**file, "time": 2, "move": "previous", "svg": True})
        assert (view["title"], view["svg"][:4]) == ("beat 1, layer 0", "<svg")
        path.write_text(schedule((1, 1, 1)))
        assert editor.result("qls/schedule", file)["verdict"] == "safe"
        path.write_text(schedule()[:-30])
        view = editor.result("qls/schedule", file)
        assert view["picture"]["isBlank"] and "not valid JSON" in view["picture"]["summary"]
        path.unlink()
        assert "s.json.gz" in editor.error("qls/schedule", file)["message"]


@needs_data
def test_every_faulty_sample_is_drawn_with_a_mark():
    folders = [
        f"{tool}/{kind}" for tool in ("quration", "wisq") for kind in ("broken", "compiler-bugs")
    ]
    paths = [path for folder in folders for path in DATA.glob(f"{folder}/*.json")]
    views = [(path, view) for path in paths if (view := view_of(path.read_text()))]
    assert len(views) > 20
    for path, view in views:
        for place in view.failures:
            picture = view.picture(place)
            assert picture.fails and view.instructions(place)[0].fails, path
            assert "<svg" in view.svg(place.time)
