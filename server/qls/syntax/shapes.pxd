cimport cython

@cython.final
cdef class Shape:
    cdef readonly tuple kinds, word_tokens, callees
    cdef readonly object node
    cdef readonly Py_ssize_t depth
    cdef readonly bint is_declaration, is_function

@cython.final
cdef class TrieNode:
    cdef public Shape shape
    cdef dict _next
    cdef str _first_kind
    cdef TrieNode _first

    cpdef TrieNode after(self, str kind)
