cimport cython

@cython.locals(least=Py_ssize_t, distance=Py_ssize_t)
cdef _nearest(history, dict earlier)
