cimport cython

@cython.final
cdef class Shape:
    cdef readonly tuple kinds, word_tokens, callees
    cdef readonly object node
    cdef readonly Py_ssize_t depth
    cdef readonly bint is_declaration, is_function
