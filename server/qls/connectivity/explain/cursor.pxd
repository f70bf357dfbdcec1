cimport cython
from qls.connectivity.solve.buffer cimport Buffer

cdef int ALLOC, MERGE

@cython.final
cdef class Cursor:
    cdef readonly Buffer steps
    cdef readonly Py_ssize_t position
    cdef readonly bytearray occupied
    cdef int[::1] allocations

    cpdef advance_to(self, Py_ssize_t target)
    cpdef advance_within(self, Py_ssize_t limit)
    cpdef int allocation(self, int location) except -1
    cpdef bint has_merge_before(self, Py_ssize_t end) except -1

cpdef int merge_length(Buffer steps, Py_ssize_t position) except -1
