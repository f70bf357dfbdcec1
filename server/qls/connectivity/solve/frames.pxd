cimport cython
from qls.connectivity.solve.summary cimport end_at
from qls.ir.commands cimport Call, Merge
from qls.ir.sides cimport at_call

cdef int ANY_SIDES

@cython.final
cdef class Frame:
    cdef readonly list events, locations, sides
    cdef readonly Frame parent
    cdef readonly Py_ssize_t index

    cpdef int real(self, int location) except -1
    cpdef list all_real(self, list locations)
    cpdef int real_sides(self, int location, int sides) except -1
    cpdef list sides_given(self, Call call)
    cpdef list ends(self, Merge merge)
