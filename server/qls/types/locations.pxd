cimport cython

@cython.final
cdef class Locations:
    cdef readonly object architecture, identity
    cdef readonly bint has_boundaries, is_in_function
    cdef list _names
    cdef dict _numbers

    @cython.locals(number=object)
    cpdef int index(self, str name) except -2
