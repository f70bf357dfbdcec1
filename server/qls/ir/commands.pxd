cimport cython

@cython.final
cdef class Alloc:
    cdef readonly int location
    cdef readonly str name
    cdef readonly bint is_magic
    cdef readonly object statement, node

@cython.final
cdef class Rename:
    cdef readonly int location
    cdef readonly str name
    cdef readonly object statement, node

@cython.final
cdef class Free:
    cdef readonly int location
    cdef readonly object statement, node

cdef class Merge:
    cdef readonly list locations, axes, via
    cdef readonly object statement, node

@cython.final
cdef class Turn:
    cdef readonly int location
    cdef readonly object statement, node

@cython.final
cdef class Phase:
    cdef readonly int location
    cdef readonly object statement, node

@cython.final
cdef class Call:
    cdef readonly str function
    cdef readonly list locations, sides
    cdef readonly tuple effect
    cdef readonly object statement, node

@cython.final
cdef class Arm:
    cdef readonly list owned, commands
    cdef readonly object statement, node

@cython.final
cdef class Run:
    cdef readonly list commands
    cdef public object summary, cost
