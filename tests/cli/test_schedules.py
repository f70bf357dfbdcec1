"""Schedules on the command line."""

import gzip
import json

import pytest

from qls.api import unpacking
from qls.api.functions import check_file
from support.command_line import qls
from support.schedules import allocate, compact, flat_schedule, layered_schedule, wisq_schedule


def test_a_folder_is_searched_for_schedules_and_other_json_is_passed_over(tmp_path):
    faulty = wisq_schedule()
    faulty["steps"][0][0]["path"] = [6, 11, 12]
    (tmp_path / "a.json.gz").write_bytes(gzip.compress(compact(flat_schedule()).encode()))
    (tmp_path / "b.json").write_text(json.dumps(faulty, indent=4))
    (tmp_path / "cut.json").write_text(compact(flat_schedule())[:-40])
    (tmp_path / "chip.json").write_text(compact(faulty["arch"]))
    (tmp_path / "other.json.gz").write_bytes(gzip.compress(b'{"steps": [[]], "map": {}}'))
    files = json.loads(qls("check", ".", "--format", "json", cwd=tmp_path).stdout)["files"]
    verdicts = {one["path"]: one["verdict"] for one in files}
    assert verdicts == {"a.json.gz": "safe", "b.json": "unsafe", "cut.json": "error"}
    [error] = files[1]["diagnostics"]
    assert (error["instruction"], error["time"]) == (0, 0)
    assert [(one["instruction"], one["time"]) for one in error["related"]] == [(None, 0)]


def test_a_long_line_is_not_echoed_and_cannot_drive_the_terminal():
    data = layered_schedule()
    data["program"][9] = allocate(4, (1, 0, 1))
    data["program"][7]["raw"] = "\x1b[2J" + "x" * 100_000
    output = qls("check", "-", input=compact(data)).stdout
    assert "instruction 7 (LATTICE_SURGERY) at beat 0 routes through (1,0,1), where q4 is" in output
    assert "    layer 1\n    [q1]   !q4  [q2]\n" in output
    assert "\x1b" not in output and len(output) < 700


def test_import_writes_q_ls_or_says_why_not(tmp_path):
    (tmp_path / "flat").write_text(compact(flat_schedule()))
    (tmp_path / "deep").write_text(compact(layered_schedule()))
    program = qls("import", "flat", cwd=tmp_path).stdout
    assert "par {\n    let r0 = measure[Z,Z](q0, q1) via [l7] in // instruction 5 (" in program
    refusal = qls("import", "deep", "-o", "out.qls", cwd=tmp_path)
    assert (refusal.returncode, (tmp_path / "out.qls").exists()) == (2, False)
    assert "cannot express a chip of 3 layers" in refusal.stderr


@pytest.mark.parametrize(
    ("data", "code", "words"),
    [
        (gzip.compress(b"{}" * 999)[:-9], "unreadable", "cut short"),
        (gzip.compress(b"{}")[:10] + b"\xff" * 20, "unreadable", "damaged"),
        (gzip.compress(gzip.compress(b"{}", mtime=0)), "unreadable", "binary"),
        (gzip.compress(b" " * 2**20) * 10_000, "limit", "unpacks to more than the limit"),
        (b'{"name": "a package"}', "unknown-schedule", "not a schedule of Quration"),
        (b"[" * 100_000, "bad-schedule", "nested too deeply"),
    ],
    ids=["cut", "damaged", "twice", "bomb", "other", "deep"],
)
def test_a_file_that_is_no_schedule_gets_one_refusal(tmp_path, monkeypatch, data, code, words):
    monkeypatch.setattr(unpacking, "MAX_FILE_BYTES", 2**20)
    (tmp_path / "a").write_bytes(data)
    [error] = check_file(tmp_path / "a").diagnostics
    assert (error.code, words in error.message) == (code, True)


def test_a_schedule_takes_no_graph_so_the_last_file_is_not_taken_for_one(tmp_path):
    (tmp_path / "a.json").write_text(compact(wisq_schedule()))
    (tmp_path / "b.json").write_text('{"ma')
    result = qls("check", "a.json", "b.json", cwd=tmp_path)
    assert (result.returncode, result.stdout.splitlines()[-1]) == (1, "b.json: error (1 error)")
    [warning] = check_file(tmp_path / "a.json", arch="1x1").diagnostics
    assert "its own chip" in warning.message
