"""Where in a run the lattice view is looking, and how it moves on."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from qls.analysis.document import Analysis
from qls.connectivity.solve.findings import Conflict
from qls.types.incremental.inspection import enclosing_function
from qls.types.rules.functions import TypedFunction
from qls.view.calls import Chain, chain_of, chains_to, failing_chains_to
from qls.view.faults import Fault, command_of, faults_of
from qls.view.points import Body, ProgramPoint, blocks_around, callee, is_at, operation_point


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
        failures = (one for one in faults_of(analysis) if is_at(point, command_of(one)))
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
        for failure in faults_of(analysis)
        if function in (None, enclosing_function(analysis.program, command_of(failure).statement))
    ]
    if failures:
        return moment_of(analysis, min(failures, key=lambda one: _rank(analysis, one)))
    if lens is not None and not is_in_reach:
        first = Body(analysis, function).from_(0)
        return moment_at(analysis, first.start if first else lens)
    has_begun = at_cursor.function or Body(analysis, None).before(at_cursor.offset)
    return at_cursor if has_begun else moment_at_end(analysis)


def moment_of(analysis: Analysis, fault: Fault) -> Moment:
    command = command_of(fault)
    point = operation_point(analysis, command.statement, command.node)
    function = enclosing_function(analysis.program, command.statement)
    return Moment(point, function, chain_of(analysis, fault))


def fault_at(analysis: Analysis, moment: Moment) -> Fault | None:
    """The fault that is reported for this very merge or block, and these calls."""
    outer = moment.calls[0] if moment.calls else None
    for fault in faults_of(analysis):
        if is_at(moment.point, command_of(fault)) and (not outer or is_at(outer, fault.outer_call)):
            return fault if chain_of(analysis, fault) == moment.calls else None
    return None


def fault_under(analysis: Analysis, moment: Moment) -> Fault | None:
    """The first fault that is reported on this call in the main expression."""
    if callee(analysis, moment.point) is None:
        return None
    return next((one for one in faults_of(analysis) if is_at(moment.point, one.outer_call)), None)


def fault_within(analysis: Analysis, block: Moment) -> Fault | None:
    """The first fault in one of the block's arms, or under a call there."""
    depth = len(block.calls)
    for fault in faults_of(analysis):
        commands = [*fault.calls(), command_of(fault)]
        if len(commands) > depth and all(map(is_at, block.calls, commands)):
            inner = commands[depth]
            around = blocks_around(analysis, ProgramPoint(inner.statement, inner.node, 0, 0))
            if block.point in around:
                return fault
    return None


def as_whole_block(analysis: Analysis, moment: Moment) -> Moment:
    """Within a block: the merge or the inner block if it fails, or else the outermost block."""
    blocks = [replace(moment, point=one) for one in blocks_around(analysis, moment.point)]
    failing = (one for one in [moment, *blocks[::-1]] if fault_at(analysis, one))
    return next(failing, blocks[0]) if blocks else moment


def outermost_block(analysis: Analysis, moment: Moment) -> Moment | None:
    """The block in whose arm the moment is, however many calls further up."""
    for depth, point in enumerate([*moment.calls, moment.point]):
        if blocks := blocks_around(analysis, point):
            function = callee(analysis, moment.calls[depth - 1]) if depth else None
            return Moment(blocks[0], function, moment.calls[:depth])
    return None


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
    if found is None:
        return step_out(analysis, moment)
    passed = (one for one in blocks_around(analysis, found) if one.end <= moment.offset)
    return replace(moment, point=next(passed, found))


def step_into(analysis: Analysis, moment: Moment) -> Moment:
    if moment.point is not None and moment.point.is_block:
        inner = Body(analysis, moment.function).from_(moment.offset + 1)
        return replace(moment, point=inner) if inner else moment
    function = callee(analysis, moment.point)
    first = function and Body(analysis, function).from_(0)
    if not first or not moment.point or (moment.function and not moment.calls):
        return step_over(analysis, moment)
    return Moment(first, function, (*moment.calls, moment.point))


def step_out(analysis: Analysis, moment: Moment) -> Moment:
    if blocks := blocks_around(analysis, moment.point):
        return replace(moment, point=blocks[-1])
    if not moment.calls:
        return moment
    *outer, call = moment.calls
    return Moment(call, callee(analysis, outer[-1]) if outer else None, tuple(outer))


def next_failure(analysis: Analysis, moment: Moment) -> Moment:
    """In the order of the errors in the text. After the last comes the first."""
    current = fault_at(analysis, moment)
    outermost = moment.calls[0].start if moment.calls else moment.offset
    here = (outermost, -1) if current is None else _rank(analysis, current)
    ranked = [(_rank(analysis, one), one) for one in faults_of(analysis)]
    if not ranked:
        return moment
    _, following = min(ranked, key=lambda pair: (pair[0] <= here, pair[0]))
    return moment_of(analysis, following)


MOVES: dict[str, Callable[[Analysis, Moment], Moment]] = {
    "next": step_over,
    "previous": step_back,
    "into": step_into,
    "out": step_out,
    "failure": next_failure,
}


def _rank(analysis: Analysis, fault: Fault) -> tuple[int, int]:
    assert analysis.connectivity is not None
    command, order = fault.outer_call or command_of(fault), analysis.connectivity.order
    start = operation_point(analysis, command.statement, command.node).start
    if isinstance(fault, Conflict):
        return start, len(order) + analysis.conflicts.index(fault) * bool(fault.outer_call)
    return start, order[fault]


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
