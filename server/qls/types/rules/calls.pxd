cimport cython
from qls.ir.commands cimport Call
from qls.types.context cimport Context
from qls.types.model cimport Binding, Qubit, Type, qbit
from qls.types.rules.quantum cimport require_distinct, require_free, sides_at

@cython.locals(result=Type)
cpdef Type t_call(Context context, node)
@cython.locals(expected=Type)
cdef bint _arguments_fit(Context context, node, signature, list locations) except -1
@cython.locals(parameter=int, sides=int, given=Qubit, binding=Binding)
cdef _apply(Context context, node, signature, int index, int location)
cdef bint _has_counts(Context context, node, Py_ssize_t locations, Py_ssize_t arguments) except -1
