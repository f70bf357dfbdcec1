# The nodes that most statements are made of. The others are ordinary subclasses.
cimport cython

cdef class Node:
    cdef public int first, last

cdef class _Wrapper(Node):
    cdef public Node value

@cython.final
cdef class Let(_Wrapper):
    cdef readonly object name, annotation

@cython.final
cdef class Effect(_Wrapper):
    pass

@cython.final
cdef class Seq(Node):
    cdef readonly tuple steps

@cython.final
cdef class Init(Node):
    cdef readonly object location, basis
    cdef readonly bint is_magic
    cdef public object binder

@cython.final
cdef class Measure(Node):
    cdef readonly tuple bases, qubits, via

@cython.final
cdef class Free(Node):
    cdef readonly int qubit

@cython.final
cdef class Gate(Node):
    cdef readonly int gate, qubit
    cdef readonly bint is_pauli
