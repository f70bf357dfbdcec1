cimport cython
from qls.syntax.tree cimport Block, Section, Segment, Statement

@cython.final
cdef class Reusable:
    cdef readonly list parts
    cdef list _starts
    cdef dict _touched
    cdef Py_ssize_t _edit_start, _edit_end, _growth

    @cython.locals(index=Py_ssize_t, start=Py_ssize_t, end=Py_ssize_t)
    cpdef part_at(self, Py_ssize_t offset, Py_ssize_t limit)
    @cython.locals(old=Statement)
    cpdef Statement old_if_unchanged(self, Statement statement)
    @cython.locals(start=Py_ssize_t)
    cdef _collect(self, list parts)
