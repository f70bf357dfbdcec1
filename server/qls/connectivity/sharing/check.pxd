cimport cython
from qls.connectivity.sharing.demands cimport Demand, are_concurrent
from qls.connectivity.solve.routes cimport RouteTest

@cython.locals(demand=Demand)
cpdef bint sharing_holds(RouteTest test, bytearray occupied, list demands, dict routes) except -1
@cython.locals(demand=Demand, route=list)
cpdef list contested(list demands, dict routes)
