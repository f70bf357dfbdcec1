cimport cython
from qls.syntax.block_builder cimport BlockBuilder
from qls.syntax.incremental.reuse cimport Reusable
from qls.syntax.scanner cimport Scanner
from qls.syntax.tree cimport Block, Section, Segment, Statement

@cython.final
cdef class Parser:
    cdef readonly object source
    cdef readonly Scanner scanner
    cdef readonly Block root
    cdef readonly list faults, guesses
    cdef readonly dict guessed_ends
    cdef readonly Py_ssize_t parsed_statements
    cdef Reusable _reusable
    cdef object _progress
    cdef Py_ssize_t _depth, _rereads_left
    cdef list _open_brackets, _possible_ends

    @cython.locals(statement=Statement, builder=BlockBuilder, scanner=Scanner, reusable=Reusable)
    cpdef Block block(self, frozenset followers, bint is_in_condition)
    cdef Statement _read_statement(self, frozenset followers, bint is_in_condition)
    cdef _take_whole(self, part, BlockBuilder builder)
