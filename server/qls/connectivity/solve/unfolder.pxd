cimport cython
from qls.connectivity.solve.findings cimport Recorder
from qls.connectivity.solve.frames cimport Frame
from qls.connectivity.solve.occupancy cimport Occupancy
from qls.connectivity.solve.routes cimport are_neighbours, is_route
from qls.connectivity.solve.solver cimport OfflineSolver
from qls.connectivity.solve.summary cimport Summary, ends_on_all_sides, summary_of
from qls.ir.commands cimport Alloc, Call, Free, Merge, Rename, Run

cdef int _MOST_REMEMBERED, _PRICE_OF_REMEMBERING, _SMALL_BODY, _STEPS_BETWEEN_POLLS

@cython.final
cdef class Unfolder:
    cdef readonly long long steps
    cdef long long _budget
    cdef OfflineSolver _solver
    cdef Occupancy _occupancy
    cdef Recorder _recorder
    cdef dict _bodies, _outer_visits
    cdef set _naming_routes, _secure_ends, _inner_calls
    cdef list _undo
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
    cdef int _put(self, int location, bint is_occupied) except -1
    @cython.locals(location=int, was_occupied=bint)
    cdef _restore(self)
