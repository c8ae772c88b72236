cimport cython

@cython.final
cdef class _Core:
    cdef readonly list entries
    cdef object _dialect, _source
    cdef set _clauses, _xors

    @cython.locals(place=Py_ssize_t)
    cpdef take(self, Py_ssize_t first, list steps)
    cdef bint _is_wanted(self, name) except -1
