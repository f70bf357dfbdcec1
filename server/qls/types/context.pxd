cimport cython
from qls.syntax.tree cimport Statement
from qls.types.locations cimport Locations
from qls.types.model cimport Binding, Qubit, Type

@cython.final
cdef class Context:
    cdef readonly Locations locations
    cdef readonly bint has_boundaries
    cdef readonly dict signatures
    cdef public dict entries, journal
    cdef public list commands, problems, declared
    cdef public Statement statement
    cdef public tuple words
    cdef public int depth, binder
    cdef public bint ends_program
    cdef public object observer, progress
    cdef public Py_ssize_t typed_statements

    cpdef get(self, key)
    cpdef set(self, key, value)
    cpdef dict open_journal(self)
    cpdef dict close_journal(self, dict outer)
    cpdef note(self, dict first_values)
    cpdef dict changes(self, dict first_values)
    @cython.locals(binding=Binding)
    cpdef Type type_of(self, int slot)
    cpdef int location_of_qubit(self, int slot, str role) except -2
    cpdef int location(self, int slot) except -2
    @cython.locals(binding=Binding)
    cpdef Binding owner(self, int location, Qubit qubit)

cpdef dict qubits_in(dict entries)
