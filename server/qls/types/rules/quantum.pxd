cimport cython
from qls.ir.commands cimport Alloc, Free, Merge
from qls.syntax.nodes cimport Free as FreeNode, Gate, Init, Measure
from qls.types.context cimport Context
from qls.types.model cimport Binding, Qubit, Type, qbit

cpdef Type t_init(Context context, Init node)
cpdef Type t_free(Context context, FreeNode node)
cpdef Type t_gate(Context context, Gate node)
@cython.locals(slots=tuple, bases=tuple)
cpdef Type t_measure(Context context, Measure node)
cpdef require_free(Context context, int location, int slot, needed_by)
cpdef require_distinct(Context context, str noun, tuple slots, list meanings)
cpdef release(Context context, int location, node)
cpdef int sides_at(Context context, int location) except -1
cdef _turn(Context context, int location, node)
@cython.locals(index=Py_ssize_t)
cdef tuple _ends(Context context, list qubits, tuple bases)
