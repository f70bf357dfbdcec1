"""Whole forms with tab stops. Each is offered only where it fits, and adds only what is missing."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from qls.ide.completion.caret import Caret
from qls.ide.completion.caret_state import CaretState, matches
from qls.ide.completion.items import Item, Kind
from qls.syntax.grammar import OPERATOR_KINDS

# What may follow the caret on its line. Any other text would end up glued to the snippet.
_ENDS_HERE = re.compile(r"[ \t]*(?:[\r\n})]|/[/*]|\Z)")
_IN_FOLLOWS = re.compile(r"[ \t]+in\b")
# The grammar allows a `let` after these too, but a value is what is wanted there.
_BEFORE_A_VALUE = frozenset({"IF", "WHILE", "MKREF", "EQUAL", "ASSIGN", "STAR", "NOT"})
_BEFORE_A_BOOL = frozenset({"IF", "WHILE", "MKREF", "ASSIGN", "NOT", *OPERATOR_KINDS})

_IF = "if ${1:m} { ${0:()} }"
_IF_ELSE = "if ${1:m} {\n\t${2:()}\n} else {\n\t${0:()}\n}"
_RETRY = "let ${1:again} = mkref true in\nwhile *${1:again} {\n\t${1:again} := ${0:false}\n}"
_FUNCTION = "def ${2:name}(${3:q}: qbit(${1:l})) {\n\t${0:()}\n}"


def snippets(caret: Caret, state: CaretState, keywords: set[str]) -> Iterator[Item]:
    """`keywords` are the kinds of token that the grammar allows at the caret."""
    for label, detail, body in _fitting(caret, state, keywords):
        if matches(caret.word, label):
            yield Item(label, Kind.SNIPPET, detail, snippet=body)


def _fitting(caret: Caret, state: CaretState, keywords: set[str]) -> Iterator[tuple[str, str, str]]:
    ends_here = _ENDS_HERE.match(caret.text, caret.offset)
    # Only the value of a `let` may be a `mkref`.
    if "MKREF" in keywords and (ends_here or _IN_FOLLOWS.match(caret.text, caret.offset)):
        for label, detail, _, value in _values(state):
            yield label, detail, f"{value} in" if ends_here else value
    elif "MEASURE" in keywords and caret.previous_token[0] in _BEFORE_A_BOOL and ends_here:
        for label, detail, _, value in _values(state):
            if label in ("measure", "merge"):
                yield label, detail, value
    if not ends_here:
        return
    if "ARCH" in keywords:
        yield "arch", "a grid of locations", "arch grid(${1:3}, ${2:2});"
    if "IMPORT" in keywords:
        yield "import", "the standard gates", "import ${1:std};"
    if "DEF" in keywords and caret.current is None:
        yield "def", "a function", "[${1:l}]\n" + _FUNCTION
    if "IF" in keywords:
        yield "if", "a branch", _IF
        yield "ifelse", "a branch with two arms", _IF_ELSE
    if "LET" in keywords and caret.previous_token[0] not in _BEFORE_A_VALUE:
        for label, detail, name, value in _values(state):
            yield label, detail, f"let ${{1:{name}}} = {value} in"
        yield "while", "repeat until success", _RETRY
        yield "par", "steps that run at the same time", "par {\n\t${0:()}\n}"


def _values(state: CaretState) -> Iterator[tuple[str, str, str, str]]:
    """What a `let` can bind: a label, a description, a name for it, and the text."""
    place = next(state.free_locations(), "l0")
    newest = [name for name, _ in islice(state.variables(only_qubits=True), 2)]
    first, second = (*reversed(newest), "a", "b")[:2] if len(newest) != 1 else (newest[0], "other")
    yield "init", "a new qubit", "q", f"init(${{2:{place}}})"
    yield "minit", "a new magic state", "magic", f"minit(${{2:{place}}})"
    yield "measure", "measure one qubit", "m", f"measure[${{2:Z}}](${{3:{(*newest, first)[0]}}})"
    merge = f"measure[${{2:Z}},${{3:Z}}](${{4:{first}}}, ${{5:{second}}})"
    yield "merge", "measure two qubits together", "m", merge
