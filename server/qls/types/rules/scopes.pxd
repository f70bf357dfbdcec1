cimport cython
from qls.types.context cimport Context
from qls.types.model cimport Binding, Qubit, Type

@cython.locals(hidden=Binding)
cpdef bind(Context context, int slot, Type type, node)
cpdef list open_scope(Context context)
@cython.locals(binding=Binding)
cpdef close_scope(Context context, list outer, Type result, node)
@cython.locals(qubit=Qubit)
cdef _take_qubit(Context context, int location, int slot, node)
