cimport cython
from qls.connectivity.buffer cimport Buffer
from qls.connectivity.topology cimport Topology

@cython.final
cdef class Router:
    cdef readonly Topology topology
    cdef int[::1] _seen, _goals, _previous
    cdef int _search
    cdef Buffer _queue, _blocked

    @cython.locals(location=int)
    cdef list _path(self, bytearray occupied, list walls, list seeds, list goals, bint are_seeds_paid)
    @cython.locals(location=int)
    cdef _begin(self, list walls, list goals)
    cdef int _visit(self, int location, int previous, bint is_blocked) except -1
    @cython.locals(edge=int, head=Py_ssize_t)
    cdef int _spread(self, bytearray occupied) except -2
