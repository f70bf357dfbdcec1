cimport cython
from qls.connectivity.solve.buffer cimport Buffer
from qls.ir.commands cimport Alloc, Call, Free, Merge, Run

cdef int ANY_SIDES

@cython.final
cdef class Code:
    cdef readonly Buffer words
    cdef readonly Py_ssize_t command_count
    cdef readonly bint has_calls
    cdef dict _function_numbers
    cdef Buffer _starts
    cdef list _sources

    cdef _add_all(self, list commands)
    cdef _begin(self, command, int operation, int operand)
    cdef _add_merge(self, Merge merge)
    cdef _add_call(self, Call call)
    cdef _add_locations(self, list locations, list sides)
    cdef _add_numbers(self, list numbers)
    @cython.locals(inner=Code)
    cdef _add_run(self, Run run)
