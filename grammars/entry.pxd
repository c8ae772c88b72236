cimport cython
from libc.stdint cimport int64_t

cdef bint _IS_COMPILED
cdef int SHARED
cdef list _POSITIVE, _NEGATIVE

@cython.final
cdef class Entry:
    cdef readonly object line, id, units
    cdef readonly str kind
    cdef readonly list literals, hints

    cpdef list cited_clauses(self)
    cpdef add_needs(self, set clauses, set xors)

@cython.locals(numbers=list)
cpdef list zero_ended(str text, source, line)
@cython.locals(numbers=list, number=int64_t, digits=int, is_negative=bint, place=Py_ssize_t,
               letter=int)
cpdef list spaced_numbers(str text, Py_ssize_t start)
