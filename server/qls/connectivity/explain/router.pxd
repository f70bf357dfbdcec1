cimport cython
from qls.connectivity.solve.buffer cimport Buffer
from qls.connectivity.distances cimport DistanceBound
from qls.connectivity.topology cimport Topology

cdef int _PATIENCE

@cython.final
cdef class Router:
    cdef readonly Topology topology
    cdef int[::1] _seen, _goals, _previous
    cdef int _search
    cdef Buffer _queue, _blocked
    cdef Py_ssize_t _head
    cdef DistanceBound _distances

    @cython.locals(location=int)
    cdef list _path(self, bytearray occupied, list walls, list seeds, list goals, bint are_seeds_paid)
    @cython.locals(location=int)
    cdef _begin(self, list walls, list goals)
    cdef int _visit(self, int location, int previous, bint is_blocked) except -1
    @cython.locals(edge=int, head=Py_ssize_t)
    cdef int _spread(self, bytearray occupied, Py_ssize_t most) except -2
    @cython.locals(edge=int, location=int, distance=cython.longlong)
    cdef int _head_for(self, bytearray occupied, int aim, int most) except -2
    cdef _pass_blockers(self)
    cdef list _trace_back(self, int location)
