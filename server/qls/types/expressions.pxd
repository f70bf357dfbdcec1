cimport cython
from qls.syntax.tree cimport Block, Segment, Statement
from qls.types.context cimport Context
from qls.types.memo cimport Memo
from qls.types.model cimport Type
from qls.types.retrace cimport Retrace
from qls.types.scopes cimport bind, close_scope, open_scope

cdef dict _RULES

cpdef Type type_expression(Context context, node)
@cython.locals(segment=Segment, result=Type, retrace=Retrace)
cpdef Type type_block(Context context, Block block)
@cython.locals(memo=Memo)
cdef Type _type_or_replay(Context context, Segment segment, tuple setting, bint is_last, Retrace retrace)
cdef Memo _type_segment(Context context, Segment segment, tuple setting, bint is_last)
@cython.locals(statement=Statement, result=Type)
cdef Type _type_statements(Context context, Segment segment, bint is_last)
cdef Type _type_step(Context context, step, bint is_last)
@cython.locals(steps=tuple, result=Type)
cpdef Type _t_seq(Context context, node)
cpdef Type _t_let(Context context, node)
cpdef Type _t_effect(Context context, node)
cpdef Type _t_variable(Context context, node)
cpdef Type _t_if(Context context, node)
cdef Type _type_operand(Context context, node)
cdef _require(Context context, node, str role, Type expected, Type found)
