"""Completing a call. Its locations follow from its arguments, and its arguments from those."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from qls.analysis.document import Analysis
from qls.ide.completion import items
from qls.ide.completion.caret import Caret
from qls.ide.completion.caret_state import CaretState, matches
from qls.ide.completion.items import Item, Kind
from qls.ide.completion.open_call import OpenCall, names_between
from qls.reporting.effects import signature_text
from qls.syntax.positions import token_under
from qls.types.model import UNKNOWN, Type, fits
from qls.types.rules.calls import BUILT_IN_CALLS, ROTATE, Y_GATE
from qls.types.signature import Signature


def function_items(analysis: Analysis, state: CaretState, caret: Caret) -> Iterator[Item]:
    """Before `(a, b)`, a function's name brings its locations with it."""
    following = caret.text[caret.offset : caret.offset + 1]
    given: list[str] = []
    if following == "(" and (found := token_under(caret.text, analysis.syntax.root, caret.offset)):
        placed, token = found
        given, _ = names_between(placed, token + (caret.start < caret.offset), "LPAR", "RPAR")
    for name in dict.fromkeys([*analysis.program.signatures, *BUILT_IN_CALLS]):
        if not matches(caret.word, name):
            continue
        if name == Y_GATE and _is_built_in(analysis, name):
            yield Item(name, Kind.FUNCTION, "gate")
            continue
        signature, occupants = _signature(analysis, name), _occupants(analysis, name)
        detail = (
            signature_text(signature, signature.location_names.__getitem__) if signature else ""
        )
        item = Item(name, Kind.FUNCTION, detail)
        if following == "(":
            filled = _fill(analysis, state, name, given)
            yield replace(item, text=f"{name}[{', '.join(filled)}]") if filled else item
        elif following == "[" or occupants is None:
            yield item
        elif signature and not signature.parameter_names:
            yield replace(item, snippet=f"{name}[$1]()" if occupants else f"{name}()")
        else:
            yield replace(item, snippet=f"{name}[$2]($1)" if occupants else f"{name}($1)")


def locations(analysis: Analysis, state: CaretState, call: OpenCall, typed: str) -> Iterator[Item]:
    occupants = _occupants(analysis, call.head)
    if occupants is not None and call.index >= len(occupants):
        return
    if not any(call.square[call.index + 1 :]) and len(call.square) == call.index + 1:
        rest = _fill(analysis, state, call.head, call.round, call.square[: call.index])[
            call.index :
        ]
        if len(rest) > 1 and matches(typed, rest[0]):
            yield Item(", ".join(rest), Kind.LOCATION, "from the arguments")
    occupant = None if occupants is None else occupants[call.index]
    places = [state.location_of(name) for name in call.round]
    if occupant is None or occupant >= 0:
        held = {at: who for at, who in state.holders.items() if state.location_of(who) == at}
        needed = places[occupant] if occupant is not None and occupant < len(places) else None
        for name, holder in held.items():
            if name == needed or (not needed and name not in call.others and matches(typed, name)):
                yield items.location(name, holder)
    if occupant is None or occupant < 0:
        near = [*filter(None, places), *sorted(call.others)]
        for name in _spare(analysis, state, call.head, near, typed):
            if name not in call.others:
                yield items.location(name)


def arguments(analysis: Analysis, state: CaretState, call: OpenCall, typed: str) -> Iterator[Item]:
    signature = _signature(analysis, call.head)
    types = signature.parameter_types if signature else None
    if types is not None and call.index >= len(types):
        return
    expected = types[call.index] if types else UNKNOWN
    needs_qubit = expected.location >= 0 or _is_built_in(analysis, call.head)
    place = call.square[expected.location] if 0 <= expected.location < len(call.square) else ""
    others = call.others

    def is_wanted(name: str, type: Type) -> bool:
        if not needs_qubit:
            return fits(type, expected)
        is_in_place = not place or type is UNKNOWN or state.location_of(name) == place
        return name not in others and is_in_place

    wanted = (one for one in state.variables(only_qubits=needs_qubit) if is_wanted(*one))
    for item in items.variables(state, typed, wanted):
        given = [*call.round[: call.index], item.label, *call.round[call.index + 1 :]]
        filled = [] if any(call.square) else _fill(analysis, state, call.head, given)
        # Brackets that are there stay, or the editor would lose the tab stop between them.
        start, end = call.square_span
        text = ", ".join(filled)
        edit = (start, end, text) if call.square else (start, end, f"[{text}]")
        yield replace(item, also_replaces=edit) if filled else item


def _fill(
    analysis: Analysis,
    state: CaretState,
    function: str,
    given: Sequence[str],
    written: Sequence[str] = (),
) -> list[str]:
    """A call's whole location list, starting with those written, or nothing if it is not known.

    Each argument's location, and the nearest free ones for the rest.
    """
    places = [state.location_of(name) for name in given]
    near = [*filter(None, places)]
    spare = (one for one in _spare(analysis, state, function, near) if one not in written)
    filled = list(written)
    for occupant in (_occupants(analysis, function) or ())[len(written) :]:
        place = next(spare, None) if occupant < 0 else dict(enumerate(places)).get(occupant)
        if place is None:
            return []
        filled.append(place)
    return filled


def _spare(
    analysis: Analysis, state: CaretState, function: str, near: list[str], typed: str = ""
) -> Iterator[str]:
    """`rotate` borrows a neighbour of its qubit."""
    around = state.neighbours(near[0]) if near and _is_built_in(analysis, function) else None
    if around is None:
        return state.free_locations(typed, near)
    return (name for name in sorted(around - state.holders.keys()) if matches(typed, name))


def _signature(analysis: Analysis, function: str) -> Signature | None:
    signature = analysis.program.signatures.get(function)
    return signature if isinstance(signature, Signature) else None


def _occupants(analysis: Analysis, function: str) -> tuple[int, ...] | None:
    if _is_built_in(analysis, function):
        return (-1,) if function == ROTATE else ()
    signature = _signature(analysis, function)
    return signature.occupants if signature else None


def _is_built_in(analysis: Analysis, function: str) -> bool:
    return function in BUILT_IN_CALLS and function not in analysis.program.signatures
