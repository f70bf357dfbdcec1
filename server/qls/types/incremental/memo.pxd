cimport cython
from qls.syntax.tree cimport Segment
from qls.types.context cimport Context
from qls.types.model cimport Binding, Type

@cython.final
cdef class Memo:
    cdef readonly Type type
    cdef public tuple trace
    cdef tuple _setting
    cdef list _signatures, _declared, _problems
    cdef readonly dict first_values, changes
    cdef dict _outer_values
    cdef object _run

    cpdef bint suits(self, Context context, Segment segment, tuple setting) except -1
    cpdef bint reads_the_same(self, dict entries) except -1
    cpdef replay(self, Context context)
    cpdef publish(self, Context context)
    cdef dict _read_from_outside(self, int depth)

cdef list _callee_signatures(Context context, Segment segment)
