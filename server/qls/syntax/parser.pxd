cimport cython
from qls.syntax.incremental.reuse cimport Reusable
from qls.syntax.scanner cimport Scanner
from qls.syntax.tree cimport Block, Segment, Statement

@cython.final
cdef class Parser:
    cdef readonly Scanner scanner
    cdef readonly list faults, declarations
    cdef readonly Py_ssize_t parsed_statements
    cdef Reusable _reusable
    cdef object _progress
    cdef Py_ssize_t _depth, _retries
    cdef dict _guessed_ends

    @cython.locals(statement=Statement, last=Statement)
    cpdef Block block(self, frozenset followers)
