"""On random texts, formatting keeps the tree and the comments, and is idempotent."""

import random
import re

import pytest
from lark import Lark, Token

from qls.fmt.formatter import formatted
from qls.syntax import block_builder, parser
from qls.syntax.grammar import GRAMMAR
from qls.syntax.scanner import tokens
from support.programs import analyze
from support.random_programs import random_program

# The whole grammar in one piece, which shares nothing with the formatter's own check.
WHOLE = Lark(GRAMMAR, parser="lalr", start="program", lexer="basic", maybe_placeholders=False)
MEANINGFUL = {"NAME", "PAULI", "CLIFFORD", "INT", "STRING", "MINIT", "TRUE", "REF", "BOOL", "WITH"}
# S stands for a sequence, and E for an expression.
FORMS = ["(S)", "(E)", "*E", "a:=E", "let a=meas[Z](b) in S", "while S{S}", "while E do E"]
FORMS += ["if E{S}", "if S{S}else{S}", "if E{S}else if E{S}", "if E then E", "if E then E else E"]
FORMS += ["(par{S})", "(par{S; let a=b in})", "(if E then par{E})", "(par{par{}; E}; S)"]
GAPS = [" "] * 6 + ["\n", "\n", "\n\n\n", "\t ", " \n  "]
COMMENTS = [" // c#\n", "\n// c#\n", "\n\n// c#  \n\n", "/* c# */", "\n/* c# */ ", " /* c#\n*/\n"]


def tree(text):
    def plain(node):
        if isinstance(node, Token):
            return [str(node)] if node.type in MEANINGFUL else []
        parts = [part for child in node.children for part in plain(child)]
        if node.data == "let_chain":
            rest = parts[1]
            return [("seq", parts[0], *(rest[1:] if is_sequence(node.children[1]) else [rest]))]
        if node.data in ("seq", "group", "effect") and len(parts) == 1:
            return parts
        if node.data == "header" or (node.data == "names" and not parts):
            return parts
        kind = node.children[0].type if node.data == "names" else ""
        return [(str(node.data) + kind, *parts)]

    def is_sequence(node):
        return len(node.children) > 1

    return plain(WHOLE.parse(text))


def any_syntax(rng):
    """Every form of the grammar, with no regard for types."""

    def sequence(depth):
        steps = [step(depth) for _ in range(rng.choice([0, 0, 1, 1, 2, 5]) if depth else 0)]
        return " ".join([*steps, expression(depth) + ";" * (rng.random() < 0.1)])

    def step(depth):
        values = ["init(l0)", "minit(l1)", "meas[X,Z](a,b)", "measure[Z](a) via [l1,l2]"]
        values += [f"mkref {expression(depth - 1)}", expression(depth - 1)]
        return rng.choice([f"let a = {rng.choice(values)} in", f"{expression(depth)};"])

    def expression(depth):
        leaves = ["a", "a", "true", "()", "H(a)", "free a", "free(b)", "f[l0,l1](a,b)", "f[]()"]
        if depth <= 0 or rng.random() < 0.4:
            return rng.choice(leaves)
        form = rng.choice(FORMS)
        fill = {"S": sequence, "E": expression}
        return re.sub("[SE]", lambda hole: fill[hole[0]](depth - 1), form)

    headers = ["def f()", "[] f()", "[x,y] f(a:qbit(x),b:ref bool)", "[x] def f(a:unit)"]
    parts = [rng.choice(["", 'arch "a/*b";', "arch grid(1,2) with boundaries", "arch grid(1,2);"])]
    parts += [f"{rng.choice(headers)} {{{sequence(1)}}}" for _ in range(rng.choice([0, 0, 1, 2]))]
    return " ".join([*parts, sequence(3)])


def scattered(rng, text, comment_rate):
    pieces = []
    for number, (_, start, end) in enumerate([*tokens(text, 0, len(text), False), ("", 0, 0)]):
        pieces.append(rng.choice(GAPS))
        while rng.random() < comment_rate:
            pieces.append(rng.choice(COMMENTS).replace("#", str(number)))
        pieces.append(text[start:end])
    return "".join(pieces)


def without_blank_lines(text):
    return re.sub("\n+", "\n", text)


@pytest.mark.parametrize("seed", range(6))
def test_any_syntax(seed, monkeypatch):
    monkeypatch.setattr(block_builder, "SEGMENT_SIZE", [2, 64][seed % 2])
    rng, tried = random.Random(seed), 0
    for _ in range(25):
        compact = any_syntax(rng)
        if ";;" in compact or parser.parse(compact).faults:
            continue
        tried += 1
        canonical = formatted(compact)
        assert tree(canonical) == tree(compact)
        assert not re.search(r"\b(then|do|meas)\b|free\(| \n", canonical)
        spaced = formatted(scattered(rng, compact, 0))
        assert without_blank_lines(spaced) == without_blank_lines(canonical)
        commented = scattered(rng, compact, rng.choice([0.02, 0.1, 0.4])) + "\n"
        result = formatted(commented)
        assert tree(result) == tree(compact)
        assert re.findall(r"c\d+", result) == re.findall(r"c\d+", commented)
        assert formatted(result) == result, commented
        assert formatted(commented.replace("\n", "\r\n")) == result.replace("\n", "\r\n")
    assert tried > 12


@pytest.mark.parametrize("seed", range(4))
def test_the_verdict_and_the_messages_are_kept(seed):
    def outcome(text):
        analysis = analyze(text)
        return analysis.verdict, [one.message for one in analysis.diagnostics()]

    rng = random.Random(seed)
    for _ in range(8):
        text = scattered(rng, random_program(rng), 0.02)
        result = formatted(text)
        assert outcome(result) == outcome(text)
        assert formatted(result) == result
