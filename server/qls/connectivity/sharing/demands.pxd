cimport cython

@cython.final
cdef class Demand:
    cdef readonly list ends, via, opened
    cdef readonly tuple arm
    cdef readonly object origin

cpdef bint are_concurrent(tuple one, tuple other) except -1
