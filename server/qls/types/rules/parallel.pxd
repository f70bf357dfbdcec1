cimport cython
from qls.ir.commands cimport Arm
from qls.syntax.nodes cimport Let
from qls.syntax.tree cimport Statement
from qls.types.context cimport Context
from qls.types.model cimport Type

@cython.final
cdef class _Claims:
    cdef dict _used, _bound

    @cython.locals(use=tuple, owned=list)
    cdef list add(self, Context context, Statement arm, list uses)

@cython.locals(statement=Statement, claims=_Claims, statements=list)
cpdef Type t_par(Context context, node, type_expression)
cdef tuple _binding(Statement statement, Let let)
