cimport cython
from qls.syntax.tree cimport Segment
from qls.types.context cimport Context
from qls.types.model cimport Type

@cython.final
cdef class Memo:
    cdef readonly Type type
    cdef tuple _setting
    cdef list _signatures, _declared, _problems
    cdef dict _first_values, _changes
    cdef object _run

    cpdef bint applies(self, Context context, Segment segment, tuple setting) except -1
    cpdef replay(self, Context context)
    cpdef publish(self, Context context)
