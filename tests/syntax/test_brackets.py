"""A missing bracket is a syntax error, never a limit, and an edit finds what a fresh check does."""

import random
import re
from pathlib import Path

import pytest

from qls.syntax.parser import parse
from qls.syntax.scanner import tokens
from support.paths import CASES
from support.programs import analyze, found_errors
from support.random_programs import random_program

UNINDENTED = (Path(__file__).parent / "unindented.qls").read_text(encoding="utf-8")


def check_each_deletion(text, sample=list):
    brackets = [at for _, at, _ in tokens(text, 0, len(text), False) if text[at] in "()[]{}"]
    syntax = parse(text)
    for at in sample(brackets):
        damaged = text[:at] + text[at + 1 :]
        syntax = parse(damaged, parse(text, syntax))
        assert syntax.faults == parse(damaged).faults, damaged
        if text[at] == "}":
            assert len(syntax.faults) == 1, damaged
        assert len(syntax.faults) <= 12, damaged


def test_each_bracket_of_the_cases():
    texts = [path.read_text(encoding="utf-8") for path in sorted(CASES.glob("core/*.qls"))]
    for text in texts:
        if not parse(text).faults:
            check_each_deletion(text)


@pytest.mark.parametrize("seed", range(6))
def test_brackets_of_random_programs(seed):
    rng = random.Random(seed)
    text = random_program(rng, steps=25)
    if seed % 2:
        text = re.sub(r"(?m)^ +", "", text)
    check_each_deletion(text, lambda brackets: rng.sample(brackets, min(60, len(brackets))))


def test_a_brace_missing_deep_in_a_long_program_with_no_indentation():
    damaged = UNINDENTED.replace("{ ψ196 } else", "{ ψ196  else")
    assert [one for one in found_errors(analyze(damaged)) if one[1] in ("syntax", "limit")] == [
        (6, "syntax")
    ]
    check_each_deletion(UNINDENTED, lambda brackets: random.Random(0).sample(brackets, 12))


def test_a_short_block_that_takes_the_brace_of_its_function_is_blamed():
    text = "def f(m: bool) {\n    if m { () ;\n    ()\n}\nf(nobody)"
    assert found_errors(analyze(text, "1x1")) == [(2, "syntax"), (5, "unknown-name")]


@pytest.mark.parametrize("indent", ["", "    "])
def test_an_open_function_before_more_functions_than_the_limit_on_errors(indent):
    others = "".join(f"def f{number}() {{ () }}\n" for number in range(1200))
    analysis = analyze(f"def first() {{\n{indent}()\n{others}()", "1x1")
    assert found_errors(analysis) == [(1, "syntax")]


def test_each_of_several_open_functions_is_one_error():
    text = "".join(f"def f{number}() {{\n    ()\n" for number in range(8)) + "()"
    assert found_errors(analyze(text, "1x1")) == [(line, "syntax") for line in range(1, 17, 2)]
