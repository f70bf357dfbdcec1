cimport cython
from qls.syntax.tree cimport Statement
from qls.types.locations cimport Locations
from qls.types.model cimport Binding, Qubit, Type

@cython.final
cdef class Context:
    cdef readonly Locations locations
    cdef readonly dict signatures
    cdef public dict entries, journal, declared
    cdef public list commands, problems, uses
    cdef public Statement statement
    cdef public tuple words
    cdef public int depth
    cdef public bint ends_program, has_boundaries
    cdef public object work, position, observer

    cpdef get(self, key)
    cpdef set(self, key, value)
    cpdef Binding binding(self, str name)
    cpdef Qubit qubit(self, location)
    cpdef Binding declare(self, str name, Binding binding)
    cpdef Binding undeclare(self, name)
    cpdef require(self, part, str role, Type expected, Type found)
    @cython.locals(binding=Binding)
    cpdef Type type_of(self, int slot)
    cpdef int location_of_qubit(self, int slot, str role) except -2
    cpdef int location(self, int slot) except -2
    cpdef int owned_location(self, int slot) except -2
    cpdef Binding owner(self, int location, Qubit qubit)
