"""The chains of calls that lead from the main expression to a function, outermost call first."""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator
from itertools import islice

from qls.analysis.document import Analysis
from qls.ir import commands as c
from qls.ir.walk import walk
from qls.types.call_graph import callee_keys
from qls.types.rules.functions import TypedFunction
from qls.view.faults import Fault, faults_of
from qls.view.points import ProgramPoint, is_at, operation_point

Chain = tuple[ProgramPoint, ...]

_MOST_CHAINS = 30
# Under one call in the main expression. It bounds recursion, and chains that multiply.
_MOST_VISITS = 8


def chains_to(analysis: Analysis, function: TypedFunction) -> list[Chain]:
    """The first few, in the order of the main expression."""
    if analysis.program.functions.get(function.definition.name) is not function:
        return []
    name = function.definition.name
    leading = _leading_to(analysis, name)
    outer_calls = _calls_in(analysis.program.commands, leading)
    found = (one for outer in outer_calls for one in _chains(analysis, outer, name, leading))
    return list(islice(found, _MOST_CHAINS))


def chain_from(analysis: Analysis, outer: ProgramPoint, function: TypedFunction) -> Chain | None:
    """One that starts with this call of the main expression: a failing one, or the shortest."""
    name = function.definition.name
    leading = _leading_to(analysis, name)
    failures = (one for one in faults_of(analysis) if is_at(outer, one.outer_call))
    calls = (one for one in _calls_in(analysis.program.commands, leading) if is_at(outer, one))
    others = (one for call in calls for one in _chains(analysis, call, name, leading))
    return next(_failing_chains(analysis, failures, name), None) or next(others, None)


def failing_chains_to(analysis: Analysis, function: TypedFunction) -> list[Chain]:
    """The first few under which a failure is reported."""
    if analysis.program.functions.get(function.definition.name) is not function:
        return []
    found = _failing_chains(analysis, faults_of(analysis), function.definition.name)
    return list(dict.fromkeys(islice(found, _MOST_CHAINS)))


def chain_of(analysis: Analysis, failure: Fault) -> Chain:
    return _points(analysis, failure.calls())


def _chains(analysis: Analysis, outer: c.Call, target: str, leading: set[str]) -> Iterator[Chain]:
    queue, visits = deque([[outer]]), Counter[str]()
    while queue:
        calls = queue.popleft()
        name = calls[-1].function
        if name == target:
            yield _points(analysis, calls)
        visits[name] += 1
        if visits[name] < _MOST_VISITS:
            inner = _calls_in(analysis.program.functions[name].commands, leading)
            queue.extend([*calls, one] for one in inner)


def _failing_chains(analysis: Analysis, failures: Iterable[Fault], target: str) -> Iterator[Chain]:
    leading = _leading_to(analysis, target)
    for failure in failures:
        if failure.outer_call is not None and failure.outer_call.function in leading:
            calls = failure.calls()
            if depths := [depth for depth, one in enumerate(calls, 1) if one.function == target]:
                yield _points(analysis, calls[: depths[-1]])


def _leading_to(analysis: Analysis, target: str) -> set[str]:
    """The function, and those that call it directly or through others."""
    callers = defaultdict(list)
    for name, function in analysis.program.functions.items():
        for called in callee_keys(function):
            callers[called].append(name)
    leading, pending = {target}, [target]
    while pending:
        fresh = set(callers[pending.pop()]) - leading
        leading |= fresh
        pending += fresh
    return leading


def _calls_in(commands: list[c.Command], names: set[str]) -> Iterator[c.Call]:
    return (one for one in walk(commands) if isinstance(one, c.Call) and one.function in names)


def _points(analysis: Analysis, calls: list[c.Call]) -> Chain:
    return tuple(operation_point(analysis, call.statement, call.node) for call in calls)
