from qls.types.context cimport Context
from qls.types.model cimport Binding, Qubit, Type

cpdef bind(Context context, int slot, Type type, node)
cpdef dict open_scope(Context context)
cpdef close_scope(Context context, dict outer, Type result, node)
cdef _take_qubit(Context context, int location, int slot, node)
