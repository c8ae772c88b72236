cimport cython
from libc.stdint cimport int64_t

cdef int64_t ALWAYS_SHARED

@cython.final
cdef class Constraints:
    cdef readonly list clauses, xors
    cdef list _shared
    cdef int64_t _numbers_read

    @cython.locals(shared=list, start=Py_ssize_t, end=Py_ssize_t, literal=int64_t, place=int64_t)
    cdef bint _split(self, list numbers, int64_t highest, int64_t widest) except -1

@cython.locals(parity=int, place=Py_ssize_t, literal=int64_t)
cdef _xor_of(list literals)
@cython.locals(before=int64_t, variable=int64_t)
cpdef bint is_normal(xor) except -1
@cython.locals(highest=int64_t, lowest=int64_t, literal=int64_t, clause=tuple)
cpdef int64_t highest_variable(list clauses) except -2
@cython.locals(is_seen=bytearray, literal=int64_t, clause=tuple)
cpdef bint has_variables(list clauses, int64_t wanted, int64_t highest) except -1
