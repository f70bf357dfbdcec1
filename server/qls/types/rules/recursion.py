"""Recursion: signatures come from the paths that return, and are then checked on all paths."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from itertools import filterfalse
from typing import NamedTuple

from qls.types import problems
from qls.types.rules.functions import Definition, TypedFunction
from qls.types.signature import NoSignature, Signature, Signatures

# A signature can only lose names from one round to the next, so sound programs settle well within.
_SPARE_CHANGES = 4


class Round(NamedTuple):
    """Where a function stands after it was typed once more."""

    attempt: TypedFunction
    accepted: TypedFunction
    signature: Signature | NoSignature  # Its callers see this one.
    changes: int = 0
    failure: problems.Problem | None = None


def settle(
    group: list[Definition], signatures: Signatures, infer: Callable[[Definition], TypedFunction]
) -> list[list[Round]]:
    """Types functions that call each other until each was typed against the final `signatures`."""
    rounds: dict[Definition, list[Round]] = {definition: [] for definition in group}
    callers: dict[str, list[Definition]] = {definition.name: [] for definition in group}
    for definition in group:
        signatures[definition.name] = NoSignature.PENDING
        for callee in filter(callers.__contains__, definition.callees):
            callers[callee].append(definition)
    queue, waiting = deque(group), set(group)
    while queue:
        definition = queue.popleft()
        waiting.remove(definition)
        latest = add_round(rounds[definition], infer(definition))
        if latest.signature is not signatures[definition.name]:
            signatures[definition.name] = latest.signature
            queue.extend(filterfalse(waiting.__contains__, callers[definition.name]))
            waiting.update(callers[definition.name])
        if not queue and _give_up_on_endless(rounds, signatures):
            queue, waiting = deque(group), set(group)
    return list(rounds.values())


def add_round(rounds: list[Round], typed: TypedFunction) -> Round:
    last = rounds[-1] if rounds else Round(typed, typed, NoSignature.PENDING)
    signature, changes, failure = last.signature, last.changes, last.failure
    accepted, definition = typed, typed.definition
    if _shows_error(last.accepted) and not _shows_error(typed) and failure is None:
        accepted = last.accepted  # The error blurred a signature, which now hides it.
    elif failure is None and not _behave_alike(typed.signature, signature):
        changes += 1
        if changes > 2 * len(definition.location_names) + _SPARE_CHANGES:
            signature = NoSignature.BROKEN
            failure = problems.UnsettledRecursion(definition.name_site, definition.name)
        # Recovery from an error blurs a signature, so then the one from the sound paths stands.
        elif _first_error(typed) is None or isinstance(signature, NoSignature):
            signature = typed.signature
    rounds.append(Round(typed, accepted, signature, changes, failure))
    return rounds[-1]


def _give_up_on_endless(rounds: dict[Definition, list[Round]], signatures: Signatures) -> bool:
    endless = [one for one in rounds if signatures[one.name] is NoSignature.PENDING]
    for definition in endless:
        signatures[definition.name] = NoSignature.BROKEN
        failure = problems.EndlessRecursion(definition.name_site, definition.name)
        last = rounds[definition][-1]
        rounds[definition][-1] = last._replace(signature=NoSignature.BROKEN, failure=failure)
    return bool(endless)


def _behave_alike(one: Signature | NoSignature, other: Signature | NoSignature) -> bool:
    if isinstance(one, Signature) and isinstance(other, Signature):
        return one.behaviour() == other.behaviour()
    return one is other


def _first_error(typed: TypedFunction) -> type | None:
    return next(filterfalse(problems.WARNINGS.__contains__, map(type, typed.problems)), None)


def _shows_error(typed: TypedFunction) -> bool:
    """Whether it has an error before any unknown effect, so that it cannot pass for an echo."""
    return _first_error(typed) not in (None, problems.UnknownEffect)
