cimport cython
from qls.connectivity.solve.buffer cimport Buffer
from qls.connectivity.solve.summary cimport axis_of, location_of
from qls.connectivity.topology cimport Topology

cpdef bint are_neighbours(Topology topology, list ends) except -1

@cython.final
cdef class RouteTest:
    cdef readonly Topology topology
    cdef long long[::1] _marks
    cdef long long _mark
    cdef Buffer _reached

    @cython.locals(location=int, unreached=int)
    cpdef bint passes(self, bytearray occupied, list opened, list ends, list route) except -1
    @cython.locals(edge=int, count=int)
    cdef int _flood(self, int start) except -1
    @cython.locals(edge=int)
    cdef bint _touches_flood(self, int qubit, int axis) except -1
