cimport cython
from qls.syntax.tree cimport Block, Section, Segment, Statement

@cython.final
cdef class BlockBuilder:
    cdef readonly Statement last
    cdef list _statements, _segments, _sections
    cdef Py_ssize_t _most, _arms

    @cython.locals(arms=Py_ssize_t)
    cpdef bint add_statement(self, Statement statement) except -1
    cpdef add_segment(self, Segment segment)
    cpdef add_section(self, Section section)
    cpdef Block finish(self, Py_ssize_t length)
    cdef _end_segment(self)
    cdef _end_section(self)
