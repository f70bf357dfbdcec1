"""What can be typed at the caret: only what the grammar and the state there allow."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice

from qls.analysis.document import Analysis
from qls.ide.completion import items
from qls.ide.completion.calls import arguments, function_items, locations
from qls.ide.completion.caret import Caret
from qls.ide.completion.caret_state import CaretState, matches
from qls.ide.completion.items import Item, Kind
from qls.ide.completion.open_call import open_call
from qls.ide.completion.snippets import snippets
from qls.ide.names import names_in
from qls.ide.roles import Role, token_roles
from qls.syntax.grammar import END, NAME_KINDS, OPERATOR_KINDS, SPELLING, START
from qls.types.model import UNKNOWN

MOST_ITEMS = 200
_GATES = "XZHS"  # `Y` is offered with the functions, since one may hide it.
# No qubit may follow these.
_CLASSICAL_PLACES = frozenset({"IF", "WHILE", "MKREF", "ASSIGN", "NOT", *OPERATOR_KINDS})


@dataclass(frozen=True)
class Completions:
    """The best item comes first. Each replaces the text from `start` to the caret."""

    start: int
    items: list[Item]
    is_incomplete: bool = False


def completions(analysis: Analysis, offset: int, only_in_lists: bool = False) -> Completions:
    """`only_in_lists` suits a request that a bracket, a comma or a space set off."""
    caret = Caret(analysis.syntax, offset)
    if not caret.is_in_code:
        return Completions(caret.start, [])
    state = CaretState(analysis, caret)
    found = _in_list(analysis, caret, state)
    if found is None and not only_in_lists:
        allowed = _allowed_tokens(caret)
        found = chain(
            _keywords(caret, allowed),
            _in_expression(analysis, caret, state),
            snippets(caret, state, allowed),
        )
    shown = list(islice(found or (), MOST_ITEMS + 1))
    # A finished word comes first, so that an editor that takes the first item changes nothing.
    shown.sort(key=lambda item: item.label != caret.word)
    return Completions(caret.start, shown[:MOST_ITEMS], len(shown) > MOST_ITEMS)


def _in_list(analysis: Analysis, caret: Caret, state: CaretState) -> Iterator[Item] | None:
    """The names for a place where only one kind can stand, or None in any other place."""
    current, typed = caret.current, caret.word
    if current is not None and current.kinds == ("IMPORT",):
        return iter([Item("std", Kind.KEYWORD, "the standard gates")] * matches(typed, "std"))
    if current is None or current.kinds[-1] not in ("LPAR", "LSQB", "COMMA", "FREE"):
        return None
    role, call = _role(caret), open_call(current)
    if call is not None and call.is_function:
        return (locations if call.is_in_square else arguments)(analysis, state, call, typed)
    taken = call.others if call else set()
    if role is Role.BASIS:
        return (
            Item(basis, Kind.BASIS) for basis in ("XZ" if call and call.head == "init" else "XYZ")
        )
    if role is Role.LOCATION:
        if call is None and not _is_in_parameter(current.kinds):  # The qubit may be anywhere.
            held = (
                items.location(*pair) for pair in state.holders.items() if matches(typed, pair[0])
            )
            return chain(held, map(items.location, state.free_locations(typed)))
        if call is None:  # In `qbit(...)`: no two parameters share a location.
            kinds = current.placed.statement.shape.kinds
            given = (
                one
                for one in names_in(current.placed, Role.LOCATION)
                if _is_in_parameter(kinds[: one.token])
            )
            taken = {name.text for name in given if name.span[0] != caret.start}
        free = state.free_locations(typed, near=sorted(taken))
        return (items.location(name) for name in free if name not in taken)
    if call is not None or current.kinds[-1] == "FREE":
        qubits = (one for one in state.variables(only_qubits=True) if one[0] not in taken)
        return items.variables(state, typed, qubits)
    return None


def _is_in_parameter(kinds: tuple[str, ...]) -> bool:
    return {"LET", "ARROW", "LBRACE"}.isdisjoint(kinds)


def _in_expression(analysis: Analysis, caret: Caret, state: CaretState) -> Iterator[Item]:
    automaton = START if caret.current is None else caret.current.recognizer()
    if _role(caret) is not Role.VARIABLE or not (automaton is None or automaton.accepts("NAME")):
        return
    typed, previous = caret.word, caret.previous_token[0]
    yield from (Item(gate, Kind.FUNCTION, "gate") for gate in _GATES if matches(typed, gate))
    yield from function_items(analysis, state, caret)
    variables = state.variables()
    if previous == "STAR":
        variables = ((name, type) for name, type in variables if type.inner or type is UNKNOWN)
    elif previous in _CLASSICAL_PLACES:
        variables = ((name, type) for name, type in variables if type.location < 0)
    yield from items.variables(state, typed, variables)


def _role(caret: Caret) -> Role:
    """The role that a name would have if it were typed at the caret."""
    if caret.current is None:
        return Role.VARIABLE
    is_declaration = caret.current.placed.statement.shape.is_declaration
    return token_roles((*caret.current.kinds, "NAME"), is_declaration)[-1]


def _allowed_tokens(caret: Caret) -> set[str]:
    kinds = set() if caret.current else _statement_starts(caret)
    # Where a statement may end, so may the block around it, and the owner goes on: `if a then`.
    for prefix in (caret.last, *reversed(caret.owners)):
        automaton = prefix and prefix.recognizer()
        if prefix is None or automaton is None or prefix.kinds[-1] == "IN":
            break
        expected = set(automaton.expected())
        kinds |= expected - NAME_KINDS if "NAME" in expected else expected
        if not automaton.accepts(END):
            break
    return kinds


def _keywords(caret: Caret, kinds: set[str]) -> Iterator[Item]:
    words = sorted(SPELLING[kind] for kind in kinds if SPELLING.get(kind, "").isalpha())
    return (Item(word, Kind.KEYWORD) for word in words if matches(caret.word, word))


def _statement_starts(caret: Caret) -> set[str]:
    """The grammar of one statement does not know that declarations come first in a file."""
    kinds = set(START.expected()) - NAME_KINDS
    if caret.owners or (caret.last and not caret.last.placed.statement.shape.is_declaration):
        return kinds - {"DEF"}
    if caret.last is None:
        return kinds | {"ARCH", "IMPORT"}
    return kinds if caret.last.placed.statement.shape.is_function else kinds | {"IMPORT"}
