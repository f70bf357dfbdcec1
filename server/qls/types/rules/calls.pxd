cimport cython
from qls.ir.commands cimport Call
from qls.types.context cimport Context
from qls.types.model cimport Type, qbit
from qls.types.rules.quantum cimport require_distinct, require_free, sides_at

cpdef Type t_call(Context context, node)
@cython.locals(index=Py_ssize_t, declared=Type, wanted=int)
cdef list _check_premises(Context context, node, signature)
cdef Type _substituted(Type type, list locations)
cdef bint _has_counts(Context context, node, Py_ssize_t locations, Py_ssize_t arguments) except -1
