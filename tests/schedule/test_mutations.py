"""Seeded edits of valid schedules: held against plain referees, and against any wrong type."""

import json
import random
from collections import Counter

import pytest

from support.paths import DATA, needs_data
from support.referees import is_valid
from support.schedules import SEEDS, check_any_text, checked, compact, faults, mutated, report_of

SAMPLES = ["quration/all_2d_types", "quration/layers.3d", "wisq/adder_n4.edge_5x7"]


def verdicts_after_edits(seed, count):
    rng, verdicts = random.Random(0), Counter()
    for _ in range(count):
        data = mutated(seed, rng, keeps_types=True)
        if rng.random() < 0.2:
            data = mutated(data, rng, keeps_types=True)
        result = checked(data)
        verdicts[result.verdict] += 1
        if result.verdict in ("safe", "unsafe"):
            assert (result.verdict == "safe") == is_valid(data), (result, compact(data))
    return verdicts


@pytest.mark.parametrize("seed", SEEDS)
def test_the_verdict_is_the_referees(seed):
    verdicts = verdicts_after_edits(seed(), 250)
    assert verdicts["safe"] > 5 and verdicts["unsafe"] > 80


@needs_data
@pytest.mark.parametrize("name", SAMPLES)
def test_the_verdict_on_an_edited_sample_is_the_referees(name):
    verdicts = verdicts_after_edits(json.loads((DATA / f"{name}.json").read_text()), 60)
    assert verdicts["unsafe"] > 20


@pytest.mark.parametrize("seed", SEEDS)
def test_any_value_in_any_place_gets_a_verdict(seed):
    rng = random.Random(1)
    verdicts = Counter(check_any_text(compact(mutated(seed(), rng))) for _ in range(150))
    assert verdicts["error"] > 40 and verdicts["safe"] and verdicts["unsafe"]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_file_that_is_cut_short_is_an_error(seed):
    text = compact(seed())
    assert {check_any_text(text[:end]) for end in range(2, len(text), 53)} == {"error"}


def test_a_repeated_instruction_is_read_as_strictly_as_a_new_one():
    """Only compact text takes the scanner's short cut, so the indented text is the reference."""
    rng, verdicts = random.Random(2), Counter()
    data = SEEDS[0]()
    data["program"] = data["program"][:13]
    again = json.loads(compact(data["program"][4:]))
    for one in again:
        one["metadata"]["beat"] += 20
    data["program"] += again
    assert faults(data) == []
    text = compact(data)
    start = text.index(compact(again[0]))
    pieces = [
        "",
        *["0", "7", "-", ".", ",", '"', "\\", "[", "]", "{", "}", "\n"],
        " ",
        ',"condition":[99]',
        '},"x":{',
    ]
    for _ in range(400):
        at = rng.randrange(start, len(text))
        edited = text[:at] + rng.choice(pieces) + text[at + rng.randrange(2) :]
        try:
            expected = report_of(json.dumps(json.loads(edited))).verdict
        except ValueError:
            expected = "error"
        verdicts[expected] += 1
        assert report_of(edited).verdict == expected, edited[at - 60 : at + 60]
    assert verdicts["safe"] > 20 and verdicts["unsafe"] > 0
