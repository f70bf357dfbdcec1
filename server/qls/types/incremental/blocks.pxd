cimport cython
from qls.syntax.tree cimport Segment, Statement
from qls.types.context cimport Context

@cython.locals(statement=Statement)
cdef _type_segment(Context context, Segment segment, bint is_last, type_step)
@cython.locals(segment=Segment)
cdef Py_ssize_t _first_difference(list old, list new, set old_sections, Py_ssize_t start) except -1
