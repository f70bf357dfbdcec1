cimport cython

@cython.locals(size=int, count=int, cell=int, starts="int[::1]", targets="int[::1]")
cpdef lattice_adjacency(int width, bytes alive, bytes routable)

@cython.locals(index=Py_ssize_t, location=int, starts="int[::1]", targets="int[::1]", ends="int[::1]")
cpdef edge_adjacency(int size, edges)
