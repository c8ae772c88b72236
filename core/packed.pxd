cimport cython
from xortrans.vector cimport Vector

@cython.final
cdef class PackedClauses:
    cdef Vector _literals, _starts

    cdef tuple _clause(self, Py_ssize_t place)
