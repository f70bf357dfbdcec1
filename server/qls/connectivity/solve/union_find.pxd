cimport cython
from qls.connectivity.solve.buffer cimport Buffer
from qls.connectivity.topology cimport Topology

cdef int _ABSENT

@cython.final
cdef class RollbackUnionFind:
    cdef Topology topology
    cdef int[::1] parents, sizes
    cdef readonly Buffer history

    cpdef bint has(self, int location) except -1
    cpdef int find(self, int location) except -1
    @cython.locals(edge=int)
    cpdef void add(self, int location) except *
    cpdef int roll_back(self, Py_ssize_t history_length) except -1
    @cython.locals(location=int)
    cpdef add_all_but(self, set excluded)
    cdef int _unite(self, int one, int other) except -1
