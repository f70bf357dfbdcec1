cimport cython
from qls.connectivity.solve.frames cimport Frame

cdef int _MOST_WAITING

@cython.final
cdef class Visit:
    cdef readonly dict failing, conflicts
    cdef readonly set functions

@cython.final
cdef class Occurrence:
    cdef readonly Frame frame
    cdef readonly long long index, time, chunk
    cdef readonly object outer
    cdef public Visit visit

@cython.final
cdef class Recorder:
    cdef public object chunk
    cdef object _outer
    cdef Visit _visit
    cdef list _tickets, _failed, _in_main
    cdef dict _findings

    cpdef Occurrence occurrence(self, Frame frame, index, time)
    cpdef visit(self, Frame frame, index, time, Visit visit)
    cpdef bint is_first_visit_to(self, str function) except -1
    cpdef int ticket(self, Occurrence merge) except -1
    cpdef bint is_full(self) except -1
