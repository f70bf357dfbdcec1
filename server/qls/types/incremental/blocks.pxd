cimport cython
from qls.syntax.tree cimport Block, Segment, Statement
from qls.types.context cimport Context
from qls.types.incremental.memo cimport Memo
from qls.types.model cimport Type
from qls.types.incremental.skipping cimport Retrace

@cython.final
cdef class BlockWalk:
    cdef Context _context
    cdef Block _block
    cdef object _type_step
    cdef Retrace _retrace

    @cython.locals(segment=Segment, result=Type)
    cpdef Type run(self)
    @cython.locals(memo=Memo)
    cdef Type _type_or_replay(self, Segment segment, tuple setting, bint is_last)
    cdef Memo _type_segment(self, Segment segment, tuple setting, bint is_last)
    @cython.locals(statement=Statement, result=Type)
    cdef Type _type_statements(self, Segment segment, bint is_last)
