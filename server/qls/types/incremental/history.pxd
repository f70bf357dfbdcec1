cimport cython
from qls.types.context cimport Context

@cython.final
cdef class Memo:
    cdef readonly dict before, after, declared
    cdef public object setting, type, run, problems, owner

@cython.final
cdef class History:
    cdef readonly dict memos, users, outside, suspects
    cdef readonly list queue

    @cython.locals(labels=list)
    cpdef add(self, label, Memo memo)
    @cython.locals(labels=list, memo=Memo)
    cpdef value_before(self, key, label)

@cython.final
cdef class Position:
    cdef History _history
    cdef Context _outer
    cdef object _label
    cdef readonly int depth
    cdef readonly dict reads

    cpdef read(self, key)
    cpdef read_within_block(self, key)
