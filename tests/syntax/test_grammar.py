"""Parsing by statement accepts exactly what the grammar's `program` accepts in one piece."""

import os
import random
import re
import subprocess
import sys

import lark
import pytest

from qls.syntax.grammar import GRAMMAR
from qls.syntax.parser import parse
from qls.syntax.positions import Placed
from qls.syntax.statements import StatementReader
from support.paths import CASES
from support.programs import analyze, check
from support.random_programs import damaged, random_program


@pytest.fixture(scope="module")
def plain_lark_accepts():
    parser = lark.Lark(GRAMMAR, parser="lalr", start="program", lexer="basic")

    def accepts(text):
        """With the three provisos that the grammar's comments state."""
        text = re.sub(r"\b(if|while) par \{", r"\1 variable {", text)
        try:
            parser.parse(text)
        except lark.UnexpectedInput:
            return False
        words = " ".join(parser.lex(text))
        return not re.search(r"\bin ((in|then|do|else)\b|[{;])|(\bin|;) (==|!=|[&|^])", words)

    return accepts


def test_on_the_cases(plain_lark_accepts):
    for path in CASES.glob("*/*.qls"):
        text = path.read_text(encoding="utf-8")
        assert (not parse(text).faults) == plain_lark_accepts(text), path


@pytest.mark.parametrize("seed", range(4))
def test_on_damaged_programs(plain_lark_accepts, seed):
    rng = random.Random(seed)
    outcomes = set()
    for _ in range(150):
        text = damaged(rng, random_program(rng, steps=rng.choice([3, 12])))
        outcomes.add(accepted := plain_lark_accepts(text))
        assert (not parse(text).faults) == accepted, text
    assert outcomes == {True, False}


def test_both_spellings_mix():
    check("""
        arch grid(2, 1)
        [x] f(q: qbit(x)) { free(q) }
        [x] def g(q: qbit(x)) { free q }
        let ψ = init(l0) in let 補助 = minit(l1) in
        let m = meas[X, Z](ψ, 補助) in let n = measure[Z](ψ) in
        if m then X(ψ) else if n { Z(ψ) } else { S(ψ) };
        while m do H(ψ);
        f[l0](ψ); g[l1](補助);
    """)


def test_a_let_in_an_arm_reaches_right_but_other_arms_end_at_the_semicolon():
    check("arch grid(1, 1); if true then let a = init(l0) in H(a); free a")
    check("arch grid(1, 1); let a = init(l0) in if true then H(a); free a")


def test_else_belongs_to_the_nearest_if():
    text = "let a = init(l0) in if true then if true then free a else free a"
    (error,) = analyze(text, "1x1").diagnostics()
    assert (error.code, error.start) == ("branch-mismatch", text.index("if"))


@pytest.mark.parametrize("name", ["grid", "via", "with", "ref", "arch", "X", "index", "let2"])
def test_words_that_are_special_in_one_place_are_still_names(name):
    check(f"arch grid(1, 1); let {name} = init(l0) in H({name}); free {name}")


def test_the_parse_table_is_kept_with_the_bytecode_and_built_again_if_damaged(tmp_path):
    def check_in_new_process():
        environment = {**os.environ, "PYTHONPYCACHEPREFIX": str(tmp_path)}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)
        code = "from qls.syntax.parser import parse; print(len(parse('H(a); X(;').faults))"
        output = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
        assert output == "1\n"

    check_in_new_process()
    (table,) = tmp_path.rglob("*.table")
    written = table.stat().st_mtime_ns
    check_in_new_process()
    assert table.stat().st_mtime_ns == written
    table.write_bytes(table.read_bytes()[:500])
    check_in_new_process()
    assert table.stat().st_size > 500


def test_lists_of_any_length_take_the_fast_path_and_keep_their_names(monkeypatch):
    def merge(count, route):
        qubits, via = [f"q{n}" for n in range(count)], [f"l{n}" for n in range(route)]
        bases = ",".join("Z" * count)
        text = f"let m = measure[{bases}]({','.join(qubits)}) via [{','.join(via)}] in"
        return text, qubits, via

    parse(merge(2, 2)[0] + " ()")
    slow_reads = []
    read = StatementReader.read
    monkeypatch.setattr(StatementReader, "read", lambda self: slow_reads.append(1) or read(self))
    for count, route in [(1, 1), (2, 3), (3, 2), (80, 1), (1, 300)]:
        text, qubits, via = merge(count, route)
        statement = parse(text + " ()").root.segments[0].statements[0]
        node, placed = statement.shape.node.value, Placed(text, statement)
        assert [statement.words[slot] for slot in node.qubits] == qubits
        assert [text[slice(*placed.span(slot))] for slot in node.via] == via
        assert text[slice(*placed.span(node))] == text.removeprefix("let m = ").removesuffix(" in")
    assert len(slow_reads) == 5  # the `()` of each


def test_a_list_may_mix_plain_names_with_special_words():
    statement = parse("f[a,b,X,Z,c,via,d,e](H,g,h); ()").root.segments[0].statements[0]
    call = statement.shape.node.value
    assert " ".join(statement.words[slot] for slot in call.locations) == "a b X Z c via d e"
    assert " ".join(statement.words[slot] for slot in call.arguments) == "H g h"
