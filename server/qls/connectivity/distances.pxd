cimport cython
from qls.connectivity.solve.buffer cimport Buffer
from qls.connectivity.topology cimport Topology

cdef int _LANDMARKS

@cython.final
cdef class DistanceBound:
    cdef Topology _topology
    cdef int[::1] _distances

    @cython.locals(index=int, longest=int)
    cpdef int distance(self, int one, int other) except -1
    @cython.locals(edge=int, head=int, queue=Buffer)
    cdef _measure_from(self, int landmark, int index)
    @cython.locals(location=int, index=int, remotest=int, farthest=int, nearest=int)
    cdef int _remotest(self, int landmark_count) except -1
