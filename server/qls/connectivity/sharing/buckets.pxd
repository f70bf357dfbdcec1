cimport cython
from qls.connectivity.solve.buffer cimport Buffer

cdef int _NONE

@cython.final
cdef class BucketQueue:
    cdef Buffer _heads
    cdef int[::1] _next
    cdef Py_ssize_t _lowest

    cpdef int clear(self) except -1
    cpdef int push(self, int location, Py_ssize_t priority) except -1
    cpdef int pop(self) except -2
