cimport cython
from qls.syntax.shapes cimport Shape

@cython.final
cdef class Statement:
    cdef public Shape shape
    cdef public tuple words, blocks
    cdef public list spans
    cdef public Py_ssize_t length
    cdef public bint is_final
    cdef public Segment segment

    @cython.locals(statement=Statement)
    cpdef Py_ssize_t offset(self) except -1

@cython.final
cdef class Segment:
    cdef public list statements
    cdef public Block block
    cdef public Py_ssize_t start, length, depth
    cdef public bint has_blocks, is_reusable
    cdef public set callees
    cdef public object memo

    @cython.locals(block=Block)
    cdef _include(self, Statement statement)
    cpdef Py_ssize_t offset(self) except -1

@cython.final
cdef class Block:
    cdef public list segments
    cdef public Statement owner
    cdef public Py_ssize_t start, length, depth
    cdef public bint is_damaged
    cdef public set callees

    cdef _include(self, Segment segment, Py_ssize_t start)
    cpdef Py_ssize_t offset(self) except -1
