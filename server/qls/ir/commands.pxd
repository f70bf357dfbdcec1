from qls.types.model cimport Qubit

cdef class Command:
    pass

cdef class Alloc(Command):
    cdef readonly int location
    cdef readonly Qubit qubit

cdef class Free(Command):
    cdef readonly int location
    cdef readonly object statement, node

cdef class Merge(Command):
    cdef readonly list locations, axes, via
    cdef readonly object statement, node

cdef class Turn(Command):
    cdef readonly int location
    cdef readonly object statement, node

cdef class Call(Command):
    cdef readonly str function
    cdef readonly list locations, sides
    cdef readonly object statement, node

cdef class Run(Command):
    cdef readonly list commands
    cdef public object lowered
