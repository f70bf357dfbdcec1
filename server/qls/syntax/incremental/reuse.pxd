cimport cython
from qls.syntax.tree cimport Block, Segment, Statement

@cython.final
cdef class Reusable:
    cdef readonly dict parts
    cdef dict _touched
    cdef Py_ssize_t _edit_start, _edit_end, _growth

    cdef _collect_segment(self, Segment segment, Py_ssize_t start, list pending)
    @cython.locals(old=Statement)
    cpdef Statement twin(self, Statement statement)
    cdef bint _offer(self, part, Py_ssize_t start, Py_ssize_t length) except -1
