cimport cython
from qls.connectivity.solve.buffer cimport Buffer
from qls.connectivity.solve.summary cimport axis_of, location_of
from qls.connectivity.solve.union_find cimport RollbackUnionFind
from qls.connectivity.topology cimport Topology

cdef int _COUNT, _ENDS, _MOMENT, _OCCUPIED, _SPAN, _SPANS_BETWEEN_POLLS

@cython.final
cdef class OfflineSolver:
    cdef readonly Topology topology
    cdef readonly set changing
    cdef RollbackUnionFind _components
    cdef Buffer _spans, _merges, _unsettled
    cdef int[::1] _free_since
    cdef long long[::1] _marks
    cdef long long _mark, _work
    cdef int _moment_count
    cdef bint _has_changed
    cdef list _changed
    cdef object _poll

    @cython.locals(location=int)
    cpdef begin(self, bytearray occupied, set changed, poll)
    @cython.locals(contact=int)
    cpdef set ends_on_one_region(self, set ends)
    cpdef int change(self, int location, bint is_occupied) except -1
    cpdef int ask(self, int ticket, list ends) except -1
    cpdef bint is_full(self) except -1
    @cython.locals(location=int)
    cpdef list answer(self)
    cdef _start_window(self)
    cdef int _add_span(self, int location, int first, int end) except -1
    @cython.locals(index=int, middle=int, kept=int)
    cdef int _solve(self, int low, int high, Py_ssize_t span_end, list failed) except -1
    @cython.locals(span=Py_ssize_t, kept=Py_ssize_t, field=int)
    cdef Py_ssize_t _add_covering_spans(self, int first, int end, Py_ssize_t span_end) except -1
    @cython.locals(index=int, edge=int)
    cdef bint _has_route(self, int merge) except -1
