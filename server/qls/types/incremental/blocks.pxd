cimport cython
from qls.syntax.tree cimport Segment, Statement
from qls.types.context cimport Context

@cython.locals(statement=Statement)
cdef _type_segment(Context context, Segment segment, bint is_last, type_step)
