cimport cython
from qls.connectivity.solve.frames cimport Frame

cdef int _MOST_WAITING

@cython.final
cdef class Visit:
    cdef readonly dict failing
    cdef readonly set functions

@cython.final
cdef class Recorder:
    cdef public object chunk
    cdef Visit _visit
    cdef list _tickets, _failed, _in_main
    cdef dict _findings

    cpdef visit(self, Frame frame, index, time, Visit visit)
    cpdef bint is_first_visit_to(self, str function) except -1
    cpdef int ticket(self, Frame frame, index, time) except -1
    cpdef bint is_full(self) except -1
