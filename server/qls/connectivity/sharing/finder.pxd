cimport cython
from qls.connectivity.distances cimport DistanceBound
from qls.connectivity.sharing.demands cimport Demand
from qls.connectivity.solve.routes cimport are_neighbours
from qls.connectivity.solve.summary cimport axis_of, location_of
from qls.connectivity.topology cimport Topology
from qls.connectivity.sharing.buckets cimport BucketQueue

cdef int _HIGHEST_PRICE

@cython.final
cdef class RouteFinder:
    cdef readonly Topology topology
    cdef readonly bytearray occupied
    cdef public long long steps, most_steps
    cdef int[::1] surcharges, _previous, _paid
    cdef BucketQueue _queue
    cdef long long[::1] _seen, _is_goal, _is_opened
    cdef long long _search, _next_poll
    cdef list _surcharged
    cdef DistanceBound _distances
    cdef object _poll

    cpdef spend(self, long long steps)
    @cython.locals(location=int)
    cpdef charge(self, locations, int amount)
    @cython.locals(location=int)
    cpdef clear_surcharges(self)
    @cython.locals(location=int, edge=int, steps=cython.longlong)
    cdef list _path(self, Demand demand, set avoided, list seeds, int end, list goals, bint are_seeds_paid)
    @cython.locals(location=int)
    cdef _start_search(self, Demand demand, set avoided, list goals)
    cdef int _queue_up(self, int location, int paid, int aim) except -1
    cdef bint _visit(self, int location, int previous) except -1
    cpdef int distance(self, int one, int other) except -1
    cdef list _trace_back(self, int location)
