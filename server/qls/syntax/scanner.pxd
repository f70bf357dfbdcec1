cimport cython
from qls.syntax.shapes cimport Shape, TrieNode
from qls.syntax.tree cimport Statement

cdef dict _KINDS
cdef TrieNode _KNOWN
cdef unsigned int _HASH_MASK
cdef frozenset _WORD_KINDS
cdef list _ASCII_KINDS, _RECENT_WORDS

@cython.final
cdef class Scanner:
    cdef readonly object word
    cdef public Py_ssize_t position, limit, start
    cdef public bint keeps_comments
    cdef object _text
    cdef str _piece
    cdef dict _names
    cdef Py_ssize_t _end, _piece_start, _piece_end, _unclosed_from

    @cython.locals(letter=Py_UCS4, at=Py_ssize_t, stop=Py_ssize_t, base=Py_ssize_t)
    cpdef str advance(self)
    @cython.locals(reached=TrieNode, following=TrieNode, kinds=list, words=list)
    cpdef Statement known_statement(self)
    cdef _turn_to_piece(self)
    @cython.locals(letter=Py_UCS4, end=Py_ssize_t, slot=cython.uint, text=str, kind=str)
    cdef str _word(self, Py_ssize_t at, Py_ssize_t stop, Py_UCS4 first)
    cdef tuple _new_word(self, str text, Py_UCS4 first)
    cdef bint _comment(self, Py_ssize_t at, Py_ssize_t stop) except -1
    cdef str _punctuation(self, Py_ssize_t at, Py_ssize_t stop, Py_UCS4 letter)

cdef inline bint _is_word_part(Py_UCS4 letter) except -1
