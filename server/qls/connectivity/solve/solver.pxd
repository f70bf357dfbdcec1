cimport cython
from qls.connectivity.solve.buffer cimport Buffer
from qls.connectivity.explain.cursor cimport merge_length
from qls.connectivity.topology cimport Topology
from qls.connectivity.solve.union_find cimport RollbackUnionFind

cdef int ALLOC, MERGE, _OCCUPIED

@cython.final
cdef class OfflineSolver:
    cdef readonly list failures
    cdef readonly Py_ssize_t merge_count
    cdef Topology _topology
    cdef RollbackUnionFind _components
    cdef Buffer _steps, _spans, _merges, _moments
    cdef int[::1] _free_since, _marks
    cdef int _mark

    @cython.locals(location=int)
    cdef _start_from(self, bytearray occupied)
    cdef _sweep(self, int position, int end)
    cdef bint _set_occupied(self, int location, bint is_occupied) except -1
    cdef int _add_span(self, int location, int first, int end) except -1
    @cython.locals(location=int)
    cdef _solve_all(self)
    @cython.locals(span=Py_ssize_t, kept=Py_ssize_t, field=int, index=int)
    cdef int _solve(self, int first, int end, Py_ssize_t span_end) except -1
    cdef bint _needs_no_route(self, int position) except -1
    @cython.locals(index=int, edge=int)
    cdef bint _has_route(self, int position) except -1
    @cython.locals(index=int)
    cdef bint _follows_via(self, int position) except -1
    @cython.locals(location=int, edge=int)
    cdef int _flood(self, int start) except -1
    @cython.locals(edge=int)
    cdef bint _touches_flood(self, int qubit, int axis) except -1
