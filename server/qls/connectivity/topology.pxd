cimport cython

cdef int ANY_SIDES, TURNED

@cython.final
cdef class Topology:
    cdef int[::1] starts, targets
    cdef const unsigned char[::1] routable
    cdef readonly int width, size

    cpdef bint is_routable(self, int location) except -1
    cpdef bint suits(self, int qubit, int neighbour, int axis) except -1
    @cython.locals(edge=int)
    cpdef bint are_joined(self, int one, int one_axis, int other, int other_axis) except -1
    @cython.locals(edge=int)
    cpdef list contacts(self, int qubit, int axis)
