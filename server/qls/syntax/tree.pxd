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
    cdef public list statements, declarations
    cdef public Section section
    cdef public Py_ssize_t start_in_section, length, depth
    cdef public bint has_blocks, has_only_functions, is_final
    cdef public set callees
    cdef public object memo

    @cython.locals(block=Block, section=Section)
    cdef _include(self, Statement statement)
    cpdef Py_ssize_t offset(self) except -1

@cython.final
cdef class Section:
    cdef public list segments, declarations
    cdef public Block block
    cdef public Py_ssize_t start, length, depth
    cdef public bint has_only_functions, is_final
    cdef public set callees

@cython.final
cdef class Block:
    cdef public list sections, segments
    cdef public Statement owner
    cdef public Py_ssize_t start, length, depth
    cdef public bint is_damaged

    cpdef Py_ssize_t offset(self) except -1
