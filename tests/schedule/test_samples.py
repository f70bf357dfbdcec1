"""The real output of Quration and wisq."""

import csv
import json

import pytest

import qls
from support.formats import import_file
from support.paths import DATA, needs_data
from support.schedules import checked

pytestmark = needs_data

UNCHECKED = {"adder_n4.dist.json": "4 chips", "timeout.json": "ran out of time"}
# The largest is for the benchmark.
OUTPUTS = sorted(
    path
    for tool in ("quration", "wisq")
    for path in (DATA / tool).glob("*.json*")
    if not path.name.startswith("square_root")
)
VALID = [path for path in OUTPUTS if path.name not in UNCHECKED]


def name_of(path):
    return f"{path.parent.name}/{path.name}"


def expected_faults():
    for tool in ("quration", "wisq"):
        for table in sorted((DATA / tool).glob("*/expected.tsv")):
            for row in csv.DictReader(table.read_text().splitlines(), delimiter="\t"):
                yield pytest.param(table.with_name(row["file"]), row, id=f"{tool}/{row['file']}")


@pytest.mark.parametrize("path", OUTPUTS, ids=name_of)
def test_valid_output_is_safe_unless_it_cannot_be_judged(path):
    result = qls.check_file(path)
    if path.name in UNCHECKED:
        assert result.verdict == "unchecked"
        assert UNCHECKED[path.name] in result.diagnostics[0].message
    else:
        assert result.verdict == "safe"
        assert len(result.diagnostics) == ("cultivation" in path.name)


@pytest.mark.parametrize(("path", "row"), list(expected_faults()))
def test_the_first_fault_is_the_expected_one(path, row):
    result = qls.check_file(path)
    first = result.diagnostics[0]
    assert result.verdict == ("safe" if row["fault_kind"] == "factory-twice" else "unsafe")
    assert str(first.instruction) == row["instruction_index"].replace("-", "None")
    assert (row.get("beat") or row["step"]) in ("-", str(first.time))
    assert len(result.diagnostics) <= 2


@pytest.mark.parametrize("path", [one for one in VALID if one.parent.name == "wisq"], ids=name_of)
def test_routes_are_found_for_every_step_of_wisq(path):
    data = json.loads(path.read_text())
    for step in data["steps"]:
        for gate in step:
            del gate["path"]
    result = checked(data)
    assert (result.verdict, [one.code for one in result.diagnostics]) == ("safe", ["left-open"])


@pytest.mark.parametrize(
    "path", [one for one in VALID if one.suffix == ".json" and "3d" not in one.name], ids=name_of
)
def test_an_import_is_safe(path):
    assert qls.check(import_file(path)) == qls.Result("safe", ())
