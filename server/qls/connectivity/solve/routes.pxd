cimport cython
from qls.connectivity.solve.summary cimport axis_of, location_of
from qls.connectivity.topology cimport Topology

cpdef bint are_neighbours(Topology topology, list ends) except -1
@cython.locals(location=int, edge=int)
cpdef bint is_route(Topology topology, bytearray occupied, list ends, list route) except -1
