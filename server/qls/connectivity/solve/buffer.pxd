cimport cython

@cython.final
cdef class Buffer:
    cdef readonly object storage
    cdef int[::1] items
    cdef public Py_ssize_t length

    cpdef int push(self, int value) except -1
    cpdef int pop(self) except? -1
    cdef _grow(self, Py_ssize_t extra)
