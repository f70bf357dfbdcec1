cimport cython
from qls.syntax.shapes cimport Shape
from qls.syntax.tree cimport Statement

cdef dict _KINDS, _KNOWN
cdef frozenset _WORD_KINDS
cdef list _ASCII_KINDS

@cython.final
cdef class Scanner:
    cdef readonly str text
    cdef readonly object word
    cdef public Py_ssize_t position, limit, start
    cdef public bint keeps_comments

    @cython.locals(letter=Py_UCS4)
    cpdef str advance(self)
    @cython.locals(branch=dict)
    cpdef Statement known_statement(self)
    @cython.locals(first=Py_UCS4)
    cdef str _word(self, Py_ssize_t start)
    cdef bint _comment(self, Py_ssize_t start) except -1
    @cython.locals(letter=Py_UCS4, code=long)
    cdef str _punctuation(self, Py_ssize_t start)

cdef bint _is_word_part(Py_UCS4 letter) except -1
