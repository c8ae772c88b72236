cimport cython
from libc.stdint cimport int64_t

cdef int64_t ALWAYS_SHARED
cdef int ZERO, NINE, MINUS, SPACE, TAB, NEWLINE, X
cdef object _new

@cython.final
cdef class Constraints:
    cdef readonly list clauses, xors
    cdef list _shared
    cdef int64_t _bytes_read

    @cython.locals(highest=int64_t, widest=int64_t, clause_count=Py_ssize_t, xor_count=Py_ssize_t,
                   literals=list, number=int64_t, in_number=bint, is_negative=bint, is_xor=bint,
                   place=Py_ssize_t, byte=cython.uchar)
    cpdef Py_ssize_t take(self, bytes data, Py_ssize_t start) except -1
    @cython.locals(place=int64_t)
    cdef inline _shared_literal(self, int64_t variable, bint is_negative)

@cython.locals(parity=int, place=Py_ssize_t, literal=int64_t)
cdef _xor_of(list literals)
@cython.locals(before=int64_t, variable=int64_t)
cdef bint _is_rising(tuple variables) except -1
@cython.locals(normal=list, is_typed=bint, is_normal=bint)
cpdef list normal_xors(xors)
@cython.locals(highest=int64_t, lowest=int64_t, literal=int64_t, clause=tuple)
cpdef int64_t highest_variable(list clauses) except -2
@cython.locals(is_seen=bytearray, literal=int64_t, clause=tuple)
cpdef bint has_variables(list clauses, int64_t wanted, int64_t highest) except -1
