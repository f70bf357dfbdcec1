"""Signatures and commands, written as the paper writes them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import assert_never

from qls.ir import commands as c
from qls.ir.bodies import name_of
from qls.ir.sides import ANY_SIDES, AS_GIVEN, AS_GIVEN_TURNED, TURNED, UPRIGHT
from qls.ir.walk import Mark, walk
from qls.types.model import Fate
from qls.types.rules.functions import TypedFunction
from qls.types.signature import Signature

Namer = Callable[[int], str]
EMPTY = "ε"
SIDES = {
    UPRIGHT: "Z sides above and below",
    TURNED: "Z sides left and right",
    AS_GIVEN: "sides as given",
    AS_GIVEN_TURNED: "sides swapped",
}


def signature_text(signature: Signature, name: Namer) -> str:
    locations = ", ".join(map(name, range(len(signature.location_names))))
    pairs = zip(signature.parameter_names, signature.parameter_types, strict=True)
    parameters = ", ".join(f"{word}: {type.describe(name)}" for word, type in pairs)
    header = f"[{locations}] def" if locations else "def"
    return f"{header} {signature.name}({parameters}) -> {signature.result.describe(name)}"


def signature_notes(
    signature: Signature, name: Namer, has_boundaries: bool
) -> dict[str, list[str]]:
    """What a call needs and does, beyond its types. Empty headings are left out."""
    notes: dict[str, list[str]] = {"needs free": [], "consumes": [], "leaves": [], "turns": []}
    for location, parameter in enumerate(signature.occupants):
        leftover = signature.leftovers[location]
        is_kept = parameter >= 0 and signature.fates[parameter] is Fate.KEPT
        if parameter < 0:
            notes["needs free"].append(name(location))
        elif not is_kept:
            notes["consumes"].append(signature.parameter_names[parameter])
        if leftover is None:
            continue
        if not is_kept:
            who = "the result" if signature.result.location == location else leftover.name
            is_known = has_boundaries and leftover.sides < ANY_SIDES
            sides = f" ({SIDES[leftover.sides]})" if is_known else ""
            notes["leaves"].append(f"{who} at {name(location)}{sides}")
        elif leftover.sides == AS_GIVEN_TURNED:
            notes["turns"].append(signature.parameter_names[parameter])
    return {heading: items for heading, items in notes.items() if items}


def command_text(command: c.Simple, name: Namer) -> str:
    if isinstance(command, c.Alloc):
        return f"alloc({name(command.location)})"
    if isinstance(command, c.Free):
        return f"free({name(command.location)})"
    if isinstance(command, c.Turn):
        return f"turn({name(command.location)})"
    if isinstance(command, c.Call):
        return f"{name_of(command.function)}[{', '.join(map(name, command.locations))}]"
    if isinstance(command, (c.Rename, c.Phase)):
        return ""
    via = "" if command.via is None else ", ".join(map(name, command.via))
    if isinstance(command, c.Borrow):
        return f"borrow({via})"
    merge = " ~ ".join(map(name, dict.fromkeys(command.locations)))
    return merge if command.via is None else f"{merge} via [{via}]"


def renamed(name: Namer, call: c.Call) -> Namer:
    """The names that the callee's locations have at this call."""
    return [name(location) for location in call.locations].__getitem__


def _compound_text(command: c.Compound, first: list[str], second: list[str]) -> str:
    """From the parts of a branch's arms, of a loop's guard and body, or else of the whole."""
    one, other = _joined(first), _joined(second)
    match command:
        case c.Loop():
            repeated = _joined([one, other])
            return _joined([repeated and f"({repeated})*", one])
        case c.Branch() if one and other:
            return f"({one} ∨ {other})"
        case c.Branch():
            return f"({one or other})?" if one or other else ""
        case c.Arm():
            return one
        case c.Par():
            arms = list(filter(None, first))
            return f"({' ∥ '.join(arms)})" if len(arms) > 1 else one
    assert_never(command)


def _only_takes_time(command: c.Command) -> bool:
    return all(isinstance(one, (c.Phase, c.Compound, Mark)) for one in walk([command]))


def _joined(parts: list[str]) -> str:
    return "; ".join(filter(None, parts))


class EffectWriter:
    """Writes at most `most` commands. Short calls are shown as what they do."""

    def __init__(self, functions: Mapping[str, TypedFunction], most: int | None) -> None:
        self._functions = functions
        self._left = -1 if most is None else most
        self._is_cut = False

    def text(self, commands: Iterable[c.Command], name: Namer) -> str:
        return self._sequence(commands, name) or EMPTY

    def _sequence(self, commands: Iterable[c.Command], name: Namer) -> str:
        parts: list[str] = []
        # For each compound command that is open: the parts before it, and its finished halves.
        enclosing: list[tuple[c.Compound, list[str], list[list[str]]]] = []

        def close() -> list[str]:
            command, before, halves = enclosing.pop()
            first, second, *_ = *halves, parts, list[str]()
            before.append(_compound_text(command, first, second))
            return before

        for event in walk(commands):
            if isinstance(event, (c.Rename, c.Phase)):
                continue
            if event is Mark.ELSE or event is Mark.BODY:
                enclosing[-1][2].append(parts)
                parts = []
            elif isinstance(event, Mark):
                parts = close()
            elif self._left == 0 and not _only_takes_time(event):
                parts.append("" if self._is_cut else "…")
                self._is_cut = True
                break
            elif isinstance(event, c.Compound):
                enclosing.append((event, parts, []))
                parts = []
            else:
                parts.append(self._command(event, name))
        while enclosing:
            parts = close()
        return _joined(parts)

    def _command(self, command: c.Simple, name: Namer) -> str:
        if isinstance(command, c.Call) and self._is_inlined(command):
            body_commands = self._functions[command.function].commands
            return self._sequence(body_commands, renamed(name, command))
        self._left -= 1
        return command_text(command, name)

    def _is_inlined(self, call: c.Call) -> bool:
        """Only bodies with no calls: anything deeper could be exponentially long."""
        function = self._functions.get(call.function)
        return function is not None and not function.assumptions
