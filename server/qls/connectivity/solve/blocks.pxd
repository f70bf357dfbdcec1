cimport cython
from qls.connectivity.sharing.demands cimport Demand
from qls.connectivity.solve.findings cimport Occurrence, Recorder
from qls.connectivity.solve.frames cimport Frame
from qls.connectivity.solve.state cimport ChipState
from qls.ir.commands cimport Arm, Merge

@cython.final
cdef class _Block:
    cdef Occurrence occurrence
    cdef tuple path
    cdef Py_ssize_t first_demand
    cdef dict owned
    cdef list arm_locations
    cdef bint is_shared, has_failure

@cython.final
cdef class Blocks:
    cdef readonly tuple arm
    cdef readonly object sharing
    cdef ChipState _state
    cdef Recorder _recorder
    cdef object _sharer, _poll
    cdef bint _keeps_sharing
    cdef list _open, _demands, _outer_arm_locations
    cdef long long _number

    @cython.locals(arm=Arm, busy_arms=Py_ssize_t, location_count=Py_ssize_t)
    cpdef begin(self, Occurrence occurrence, par)
    @cython.locals(block=_Block)
    cpdef begin_arm(self, Frame frame, Arm arm)
    cpdef Py_ssize_t demand(self, Occurrence occurrence, Merge merge) except -1
    @cython.locals(block=_Block)
    cpdef end_arm(self)
    @cython.locals(block=_Block, outer=_Block)
    cpdef end(self)
    cdef _share(self, _Block block)
