cimport cython
from qls.ir.commands cimport Alloc, Arm, Call, Free, Merge, Rename, Run, Turn
from qls.ir.walk cimport walk_to_runs

cdef int ANY_SIDES, MAX_LOCATIONS, TURNED, UPRIGHT

@cython.final
cdef class Summary:
    cdef readonly list events
    cdef readonly dict effect
    cdef readonly bint needs_unfolding
    cdef readonly long long size
    cdef readonly tuple changed, ends, callees

    cdef _add_merge(self, Merge merge, set ends)
    cdef _add_call(self, Call call, set ends, bint has_effect)

cpdef Summary summary_of(command)
cpdef int end_at(int location, int axis) except -1
cpdef list ends_on_all_sides(list locations)
cpdef int location_of(int end) except -1
cpdef int axis_of(int end) except -1
