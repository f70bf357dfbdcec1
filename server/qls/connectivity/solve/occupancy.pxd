cimport cython

cdef int _BLOCK

@cython.final
cdef class Occupancy:
    cdef readonly bytearray occupied
    cdef readonly dict numbering
    cdef list _levels
    cdef set _changed
    cdef bint _is_numbered

    cpdef int put(self, int location, bint is_occupied) except -1
    cpdef apply(self, dict effect)
    @cython.locals(block=int, below=object)
    cpdef int number(self) except -1
