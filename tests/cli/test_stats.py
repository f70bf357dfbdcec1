import json

import pytest

import qls
from qls.cli.main import main

PAIR = "let a = init(l0) in let b = minit(l2) in\n"
MERGE = "let m = measure[Z,Z](a, b) in "


@pytest.fixture
def stats(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(text, *arguments, name="p.qls"):
        (tmp_path / name).write_text(text)
        return main(["stats", name, *arguments]), *capsys.readouterr()

    return run


def test_json_has_the_counts_of_the_api(stats):
    text = f"arch grid(3, 2)\n{PAIR}{MERGE}while m {{ rotate[l1](a) }}"
    status, output, _ = stats(text, "--format", "json")
    counts = {"steps": 4, "merges": 1, "magic_states": 1, "peak_qubits": 2, "locations": 6}
    flags = {"has_loops": True, "has_recursion": False}
    expected = {"path": "p.qls", "verdict": "safe", **counts, "volume": 24, **flags}
    assert (status, json.loads(output)) == (0, expected)
    assert qls.stats(text) == qls.stats_file("p.qls") == qls.Cost(**counts, **flags)
    assert stats(text)[1].endswith("volume        24\n(loops counted once)\n")


def test_an_unsafe_program_has_a_cost_and_a_note(stats):
    status, output, messages = stats(f"{PAIR}let c = init(l1) in {MERGE}m", "--arch", "3x1")
    assert (status, output.split()[:2]) == (0, ["steps", "1"])
    assert "unsafe" in messages


@pytest.mark.parametrize(
    ("text", "status", "code"),
    [("arch grid(1, 1) X(a)", 1, "unknown-name"), (PAIR + "()", 2, "no-arch")],
)
def test_no_cost_is_guessed(stats, text, status, code):
    found, output, messages = stats(text)
    assert (found, output, code in messages) == (status, "", True)
    with pytest.raises(ValueError, match=code):
        qls.stats(text)


def test_instructions_are_counted_too(stats):
    text = "DeclareLogicalQubitPatches 0,1\nMultiBodyMeasure 0:Z,1:Z\nMultiBodyMeasure 0:Z,1:Z\n"
    status, output, _ = stats(text, "--format", "json", "--arch", "compact", name="p.lli")
    assert (status, json.loads(output)["merges"]) == (0, 2)
