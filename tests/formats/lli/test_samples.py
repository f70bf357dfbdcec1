"""Programs whose fate in liblsqecc's slicer was observed."""

import json
import lzma

import pytest

import qls
from support.formats import import_file
from support.lli_programs import analyze, findings
from support.paths import DATA, needs_data

pytestmark = needs_data
SAMPLES = DATA / "liblsqecc"
FINISHED = ["toffoli_n3", "adder_n4", "adder_n10", "multiplier_n15", "adder_n433"]
HANGS = {"wrong-side": 2, "blocked": 3, "no-ancilla-cell": 2}


@pytest.mark.parametrize("arch", [None, "compact_no_clogging"])
@pytest.mark.parametrize("name", FINISHED)
def test_real_output_is_safe(name, arch):
    assert qls.check_file(SAMPLES / f"{name}.lli", arch) == qls.Result("safe", ())


def test_the_largest_output_is_safe():
    text = lzma.decompress((SAMPLES / "square_root_n45.lli.xz").read_bytes()).decode()
    analysis = analyze(text, "compact_no_clogging")
    assert (analysis.verdict, findings(analysis)) == ("safe", [])
    rows = (SAMPLES / "square_root_n45.layout.txt").read_text().split()
    assert analysis.architecture.cells.decode() == "".join(rows)


@pytest.mark.parametrize(("name", "line"), HANGS.items())
def test_the_first_error_is_where_the_slicer_hangs(name, line):
    result = qls.check_file(SAMPLES / f"{name}.lli")
    assert (result.verdict, result.diagnostics[0].line) == ("unsafe", line)


def test_the_small_cases():
    cases = list(map(json.loads, (SAMPLES / "small-cases.jsonl").read_text().splitlines()))
    analyses = [analyze("\n".join(case["lli"]), "/".join(case["layout"])) for case in cases]
    found = [None if one.verdict == "safe" else findings(one)[0][0] for one in analyses]
    assert found == [case["stuck_at_line"] for case in cases]


@pytest.mark.parametrize("arch", [None, "compact"])
def test_factories_say_why(arch):
    result = qls.check_file(SAMPLES / "factory-hang.lli", arch)
    (found,) = (one for one in result.diagnostics if one.line == 66)
    assert result.verdict == "unchecked"
    assert "a waiting magic state (row 1, column 4)" in found.message


@pytest.mark.parametrize("name", [*FINISHED[:4], *HANGS, "factory-hang"])
def test_an_import_keeps_the_verdict(name):
    path = SAMPLES / f"{name}.lli"
    assert qls.check(import_file(path, None, None)).verdict == qls.check_file(path).verdict


# These are recorded as not hanging, which is true: the slicer aborts on them, saying that a
# `BellBasedCNOT` needs a route of two tiles.
ABORTED = {13, 16, 23, 27, 50, 55, 76, 79, 127, 130, 134, 141, 142, 143}


def test_generated_layouts_get_the_slicers_verdict(tmp_path):
    path, decided = tmp_path / "p.lli", 0
    lines = (DATA / "liblsqecc-layouts" / "cases.jsonl").read_text().splitlines()
    for index, case in enumerate(map(json.loads, lines)):
        path.write_text("\n".join(case["lli"]))
        result = qls.check_file(path, case["options"].removeprefix("-L "))
        right = "unsafe" if case["hangs"] or index in ABORTED else "safe"
        assert result.verdict in ("unchecked", right)
        assert not case["hangs"] or case["stuck_at_line"] in {
            one.line for one in result.diagnostics
        }
        decided += result.verdict == right
    assert decided >= 0.75 * len(lines)
