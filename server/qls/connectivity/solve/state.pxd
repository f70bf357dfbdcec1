cimport cython
from qls.connectivity.solve.occupancy cimport Occupancy
from qls.connectivity.solve.solver cimport OfflineSolver

@cython.final
cdef class ChipState:
    cdef readonly bytearray occupied
    cdef readonly Occupancy occupancy
    cdef OfflineSolver _solver
    cdef list _saved

    cpdef int put(self, int location, bint is_occupied) except -1
    cpdef save(self)
    @cython.locals(location=int, was_occupied=bint)
    cpdef restore(self)
