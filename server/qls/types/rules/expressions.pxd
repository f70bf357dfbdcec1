cimport cython
from qls.syntax.nodes cimport Effect, Let, Seq
from qls.types.context cimport Context
from qls.types.model cimport Type
from qls.types.rules.scopes cimport bind, close_scope, open_scope

cdef dict _RULES

cpdef Type type_expression(Context context, node)
cpdef Type type_step(Context context, step, bint is_last)
@cython.locals(steps=tuple, result=Type)
cpdef Type _t_seq(Context context, Seq node)
cpdef Type _t_let(Context context, Let node)
cpdef Type _t_effect(Context context, Effect node)
cpdef Type _type_if(Context context, node)
cdef bint _may_be_par(Context context, step) except -1
cdef _require_condition(Context context, node)
cdef Type _type_operand(Context context, node)
