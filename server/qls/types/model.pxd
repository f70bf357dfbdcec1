cimport cython

cdef dict _QUBITS

@cython.final
cdef class Type:
    cdef readonly str name
    cdef readonly int location
    cdef readonly bint is_qubit
    cdef readonly Type inner
    cdef Type _reference

cpdef Type qbit(int location)

@cython.final
cdef class Binding:
    cdef readonly Type type
    cdef readonly object statement, slot, ending
    cdef readonly int depth

    cpdef Binding ended(self, ending)
    cpdef bint has_qubit(self) except -1

@cython.final
cdef class Qubit:
    cdef readonly str name
    cdef readonly object statement, part
    cdef readonly bint is_owned, is_magic
    cdef readonly int sides
