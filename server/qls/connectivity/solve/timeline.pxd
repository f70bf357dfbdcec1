cimport cython
from qls.connectivity.solve.buffer cimport Buffer
from qls.connectivity.solve.code cimport Code

cdef int ALLOC, CALL, FREE, MERGE, THEN, ANY_SIDES, AS_GIVEN, _SMALL_BODY

@cython.final
cdef class Callee:
    cdef readonly Code code
    cdef readonly list leaves_occupied

@cython.final
cdef class Frame:
    cdef readonly int number, call_position
    cdef readonly Callee callee
    cdef readonly Frame parent
    cdef readonly list locations, sides

@cython.final
cdef class Timeline:
    cdef readonly Buffer steps, origins
    cdef readonly list frames
    cdef readonly dict repeats
    cdef readonly int stopped_at
    cdef list _callees, _outer_locations
    cdef long long _budget
    cdef int[::1] _holder_frames, _holder_positions
    cdef Buffer _undo, _open_branches, _touched, _key
    cdef bytearray _occupied_at_last_call
    cdef int _occupancy_number, _occupancy_count
    cdef dict _occupancy_numbers, _outer_visits
    cdef set _inner_visits

    @cython.locals(frame=Frame, position=int)
    cpdef unfold(self, poll)
    cdef int _run(self, Frame frame, int position) except -1
    @cython.locals(index=int)
    cdef int _merge(self, Frame frame, int position) except -1
    @cython.locals(callee=Callee, index=int)
    cdef Frame _enter(self, Frame frame, int position)
    cdef bint _is_new_outer_call(self, int position) except -1
    @cython.locals(location=int, bits=int)
    cdef bint _is_new_inner_call(self, Callee callee) except -1
    cdef int _number_occupancy(self) except -1
    @cython.locals(callee=Callee, index=int)
    cdef int _leave(self, Frame frame, int position) except -1
    cdef void _hold(self, int location, int frame_number, int position) except *
    cdef int _undo_to(self, Py_ssize_t length) except -1
    cdef int _set_holder(self, int location, int frame_number, int position) except -1
    cdef int _record(self, int word, int origin) except -1

cdef int _real(Frame frame, int location) except -1
cdef int _real_sides(Frame frame, int location, int sides) except -1
