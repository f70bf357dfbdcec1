cpdef int swapped(int sides) except -1
cpdef int at_call(int sides, int given) except -1
