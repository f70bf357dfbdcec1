cimport cython
from qls.types.incremental.memo cimport Memo

@cython.final
cdef class Retrace:
    cdef bint _is_whole
    cdef list _memos, _old, _unwritten
    cdef dict _start, _positions, _entries, _differing
    cdef Py_ssize_t _next

    cpdef bint passes(self, Memo memo) except -1
    @cython.locals(memo=Memo)
    cpdef catch_up(self)
    cpdef record(self, Memo memo)
    @cython.locals(memo=Memo)
    cpdef finish(self)
    @cython.locals(skipped=Memo)
    cdef bint _skip_to(self, Memo memo) except -1
    cdef _compare(self, key, old_value)
