cimport cython
from qls.connectivity.solve.findings cimport Recorder
from qls.connectivity.solve.frames cimport Frame
from qls.connectivity.solve.blocks cimport Blocks
from qls.connectivity.solve.state cimport ChipState
from qls.connectivity.solve.routes cimport RouteTest, are_neighbours
from qls.connectivity.solve.solver cimport OfflineSolver
from qls.connectivity.solve.summary cimport Summary, ends_on_all_sides, summary_of
from qls.ir.commands cimport Alloc, Arm, Call, Free, Merge, Rename, Run

cdef int _MOST_REMEMBERED, _PRICE_OF_REMEMBERING, _SMALL_BODY, _STEPS_BETWEEN_POLLS

@cython.final
cdef class Unfolder:
    cdef readonly long long steps
    cdef long long _budget
    cdef OfflineSolver _solver
    cdef ChipState _state
    cdef RouteTest _route_test
    cdef readonly Blocks blocks
    cdef Recorder _recorder
    cdef dict _bodies, _outer_visits
    cdef set _needing_unfolding, _secure_ends, _inner_calls
    cdef object _poll, _outer_call

    @cython.locals(frame=Frame, inner=Frame, index=Py_ssize_t)
    cpdef follow(self, chunk, Summary summary)
    @cython.locals(index=Py_ssize_t)
    cdef Py_ssize_t _go_on(self, Frame frame, Py_ssize_t start) except -1
    cdef _merge(self, Frame frame, Py_ssize_t index, Merge merge)
    @cython.locals(call=Call, body=Summary)
    cdef Frame _enter(self, Frame frame, Py_ssize_t index)
    cdef _leave(self, Frame frame, Py_ssize_t index)
    cdef bint _is_secure(self, Summary summary) except -1
    cdef bint _is_secure_call(self, Call call, list locations) except -1
    cdef bint _repeats_outer_call(self, Frame frame, Py_ssize_t index, Call call, list sides) except -1
    @cython.locals(body=Summary)
    cdef bint _repeats_inner_call(self, Call call, list locations, list sides) except -1
    cdef tuple _key(self, Call call, list locations, list sides)
    cdef _pay(self, Call call, Summary body)
    cdef _take_effect(self, Frame frame, Call call)
    cdef _apply(self, dict effect)
