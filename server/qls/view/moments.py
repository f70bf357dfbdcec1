"""Where in a run the lattice view is looking, and how it moves on."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from qls.analysis.document import Analysis
from qls.connectivity.solve.findings import Failure
from qls.types.incremental.inspection import enclosing_function
from qls.types.rules.functions import TypedFunction
from qls.view.calls import Chain, chain_of, chains_to, failing_chains_to
from qls.view.points import Body, ProgramPoint, callee, is_at, operation_point


@dataclass(frozen=True)
class Moment:
    """A point, and the calls that lead to it. A function that is never called has none."""

    point: ProgramPoint | None
    function: TypedFunction | None
    calls: Chain

    @property
    def offset(self) -> int:
        return 0 if self.point is None else self.point.start


def moment_at(analysis: Analysis, offset: int, call_offsets: Sequence[int] = ()) -> Moment:
    """Inside a function, `call_offsets` chooses the call as far as it leads there.

    Otherwise a call that fails is chosen, or the first.
    """
    body = Body.around(analysis, offset)
    point, function = body.point_at(offset), body.function
    if function is None:
        return Moment(point, None, ())
    chain = _chosen_chain(analysis, call_offsets, function)
    if not chain and point is not None:
        failures = (one for one in analysis.failures if is_at(point, one.merge))
        chain = next((chain_of(analysis, one) for one in failures), ())
    if not chain:
        chain = (failing_chains_to(analysis, function) or chains_to(analysis, function) or [()])[0]
    return Moment(point, function, chain)


def moment_at_end(analysis: Analysis) -> Moment:
    return Moment(Body(analysis, None).gap_at(len(analysis.text)), None, ())


def opening_moment(analysis: Analysis, at_cursor: Moment, lens: int | None = None) -> Moment:
    """The operation at the cursor, or else the first failure. A function's lens keeps to it.

    With neither, the view stays at the cursor, unless nothing has happened on the chip by then.
    """
    function = None if lens is None else Body.around(analysis, lens).function
    is_in_reach = function is None or function is at_cursor.function
    if is_in_reach and at_cursor.point is not None and at_cursor.point.is_operation:
        return at_cursor
    failures = [
        failure
        for failure in analysis.failures
        if function in (None, enclosing_function(analysis.program, failure.merge.statement))
    ]
    if failures:
        return moment_of(analysis, min(failures, key=lambda one: _rank(analysis, one)))
    if lens is not None and not is_in_reach:
        first = Body(analysis, function).from_(0)
        return moment_at(analysis, first.start if first else lens)
    has_begun = at_cursor.function or Body(analysis, None).before(at_cursor.offset)
    return at_cursor if has_begun else moment_at_end(analysis)


def moment_of(analysis: Analysis, failure: Failure) -> Moment:
    merge = failure.merge
    point = operation_point(analysis, merge.statement, merge.node)
    function = enclosing_function(analysis.program, merge.statement)
    return Moment(point, function, chain_of(analysis, failure))


def failure_at(analysis: Analysis, moment: Moment) -> Failure | None:
    """The failure that is reported for this very merge and these calls."""
    outer = moment.calls[0] if moment.calls else None
    for failure in analysis.failures:
        if is_at(moment.point, failure.merge) and (not outer or is_at(outer, failure.outer_call)):
            return failure if chain_of(analysis, failure) == moment.calls else None
    return None


def failure_under(analysis: Analysis, moment: Moment) -> Failure | None:
    """The first failure that is reported on this call in the main expression."""
    if callee(analysis, moment.point) is None:
        return None
    return next((one for one in analysis.failures if is_at(moment.point, one.outer_call)), None)


def step_over(analysis: Analysis, moment: Moment) -> Moment:
    """The next operation as they are written, so both arms of an `if` are visited."""
    point, function, calls = moment.point, moment.function, moment.calls
    while point is not None:
        if found := Body(analysis, function).from_(point.end):
            return Moment(found, function, calls)
        point, calls = calls[-1] if calls else None, calls[:-1]
        function = callee(analysis, calls[-1]) if calls else None
    return moment


def step_back(analysis: Analysis, moment: Moment) -> Moment:
    found = Body(analysis, moment.function).before(moment.offset)
    return Moment(found, moment.function, moment.calls) if found else step_out(analysis, moment)


def step_into(analysis: Analysis, moment: Moment) -> Moment:
    function = callee(analysis, moment.point)
    first = function and Body(analysis, function).from_(0)
    if not first or not moment.point or (moment.function and not moment.calls):
        return step_over(analysis, moment)
    return Moment(first, function, (*moment.calls, moment.point))


def step_out(analysis: Analysis, moment: Moment) -> Moment:
    if not moment.calls:
        return moment
    *outer, call = moment.calls
    return Moment(call, callee(analysis, outer[-1]) if outer else None, tuple(outer))


def next_failure(analysis: Analysis, moment: Moment) -> Moment:
    """In the order of the errors in the text. After the last comes the first."""
    if not analysis.failures:
        return moment
    current = failure_at(analysis, moment)
    outermost = moment.calls[0].start if moment.calls else moment.offset
    here = (outermost, -1) if current is None else _rank(analysis, current)
    ranked = [(_rank(analysis, one), one) for one in analysis.failures]
    _, following = min(ranked, key=lambda pair: (pair[0] <= here, pair[0]))
    return moment_of(analysis, following)


MOVES: dict[str, Callable[[Analysis, Moment], Moment]] = {
    "next": step_over,
    "previous": step_back,
    "into": step_into,
    "out": step_out,
    "failure": next_failure,
}


def _rank(analysis: Analysis, failure: Failure) -> tuple[int, int]:
    assert analysis.connectivity is not None
    command = failure.outer_call or failure.merge
    start = operation_point(analysis, command.statement, command.node).start
    return start, analysis.connectivity.order[failure]


def _chosen_chain(analysis: Analysis, offsets: Sequence[int], target: TypedFunction) -> Chain:
    chain: list[ProgramPoint] = []
    function, depth = None, 0
    for offset in offsets:
        point = Body(analysis, function).before(offset + 1)
        function = callee(analysis, point)
        if point is None or function is None or offset > point.end:
            break
        chain.append(point)
        depth = len(chain) if function is target else depth
    return tuple(chain[:depth])
