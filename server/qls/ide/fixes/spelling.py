"""Mends slips of the keyboard: a missing token, a misspelt word, a look-alike character."""

from __future__ import annotations

import re
import unicodedata
from itertools import takewhile

from qls.analysis.document import Analysis
from qls.ide.fixes.edits import Edit, Fix, Remedy, insertion
from qls.reporting.suggestions import suggest
from qls.reporting.typing_messages import span_of
from qls.reporting.words import closest, code
from qls.syntax.grammar import KINDS, SPELLING
from qls.syntax.positions import token_under
from qls.syntax.recovery.faults import SyntaxFault
from qls.syntax.scanner import INVALID, tokens
from qls.types import problems as p

_KEYWORDS = sorted(word for word in SPELLING.values() if word.isalpha())
_REACH = 1000
_QUOTED = re.compile(r"""[“”„‘’«»'"][^“”„‘’«»'"\r\n]*[“”„‘’«»'"]""")


def respell_name(
    analysis: Analysis, problem: p.UnknownName | p.UnknownFunction | p.UnknownLocation
) -> Remedy:
    guesses = [suggest(analysis.program, problem)]
    if isinstance(problem, p.UnknownFunction):
        guesses.append(closest(problem.name, ["measure", "meas", "mkref"]))
    span = span_of(analysis.text, problem.site)
    if isinstance(problem, p.UnknownFunction) and problem.name == "not":
        yield _operator(analysis.text, span, "!")
    for guess in filter(None, guesses):
        # `SX` and `Sdg` are other gates, not misspellings of `S`.
        is_gate = KINDS.get(guess) in ("PAULI", "PAULI_Y", "CLIFFORD")
        if not (isinstance(problem, p.UnknownFunction) and is_gate and len(problem.name) > 1):
            yield _change(problem.name, guess, span)


def mend_syntax(analysis: Analysis, fault: SyntaxFault) -> Remedy:
    text = analysis.text
    token = text[fault.start : fault.end]
    line_end = analysis.lines.line_end(analysis.lines.position(fault.start)[0])
    rest = list(tokens(text, fault.start, min(line_end, fault.start + _REACH), False))
    if quoted := _QUOTED.match(text, fault.start):
        start, end = quoted.span()
        yield Fix("Use straight quotes", [Edit(start, start + 1, '"'), Edit(end - 1, end, '"')])
    if plain := _plain_characters(text, rest):
        yield Fix("Use plain punctuation", plain)
    if fault.replacement:
        yield _operator(text, (fault.start, fault.end), fault.replacement)
    if token.isdigit():
        yield _location_names(text, rest)
    if token == "#":
        yield Fix("Start the comment with `//`", [Edit(fault.start, fault.end, "//")])
    if token in ("x", "y", "z"):
        yield Fix("Write the bases in capitals", _capital_bases(text, rest))
    if token == ";":
        space = "" if text[fault.start - 1].isspace() else " "
        ending = "" if text[fault.end : fault.end + 1].strip() == "" else " "
        yield Fix("Change `;` to `in`", [Edit(fault.start, fault.end, f"{space}in{ending}")])
    if token == "in":
        start = fault.start - (text[fault.start - 1 : fault.start] == " ")
        yield Fix("Change `in` to `;`", [Edit(start, fault.end, ";")])
    if fault.insertion:
        yield Fix(f"Insert {code(fault.insertion.strip())}", [_spaced(text, fault)])
    yield from _keywords(analysis, fault)


def _operator(text: str, span: tuple[int, int], operator: str) -> Fix:
    start, end = span
    has_needless_space = operator == "!" and text[end : end + 1] == " "
    return _change(text[start:end], operator, (start, end + has_needless_space))


def _location_names(text: str, rest: list[tuple[str, int, int]]) -> Fix:
    """For the numbers from here to the end of their list."""
    listed = takewhile(lambda token: token[0] not in ("RPAR", "RSQB"), rest)
    edits = [
        Edit(start, end, f"l{text[start:end]}") for kind, start, end in listed if kind == "INT"
    ]
    return Fix(f"Write {code(', '.join(edit.text for edit in edits))}", edits)


def _spaced(text: str, fault: SyntaxFault) -> Edit:
    added = {"=": " ="}.get(fault.insertion, fault.insertion)
    joins_word = added[-1].isalpha() and text[fault.insert_at : fault.insert_at + 1].isalnum()
    return insertion(fault.insert_at, added + " " * joins_word)


def _keywords(analysis: Analysis, fault: SyntaxFault) -> Remedy:
    """A misspelt keyword reads as a name, so the error may be a token or two later."""
    found = token_under(analysis.text, analysis.syntax.root, fault.start)
    if found is None:
        return
    placed, token = found
    suspects = (token, token - 1, token - 2, 0)
    for index in dict.fromkeys(index for index in suspects if index >= 0):
        start, end = placed.token_spans[index]
        if placed.statement.shape.kinds[index] == "NAME":
            word = analysis.text[start:end]
            if guess := closest(word, _KEYWORDS):
                yield _change(word, guess, (start, end))


def _change(word: str, guess: str, span: tuple[int, int]) -> Fix:
    return Fix(f"Change {code(word)} to {code(guess)}", [Edit(*span, guess)])


def _plain_characters(text: str, rest: list[tuple[str, int, int]]) -> list[Edit]:
    odd = ((start, end) for kind, start, end in rest if kind == INVALID)
    edits = (Edit(*span, unicodedata.normalize("NFKC", text[slice(*span)])) for span in odd)
    return [edit for edit in edits if edit.text in KINDS]


def _capital_bases(text: str, rest: list[tuple[str, int, int]]) -> list[Edit]:
    edits = []
    for kind, start, end in rest:
        if kind == "RSQB":
            break
        if text[start:end] in ("x", "y", "z"):
            edits.append(Edit(start, end, text[start:end].upper()))
    return edits
