cimport cython
from qls.ir.commands cimport Alloc, Arm, Call, Free, Merge, Phase, Rename, Run, Turn

cpdef list walk_to_runs(commands)
cpdef list arms_of(par)
cdef _add_parts(list pending, event)
