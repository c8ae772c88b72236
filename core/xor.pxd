cimport cython
from libc.stdint cimport int64_t

cdef object _new_tuple

cpdef bint is_ascending(tuple variables) except -1
@cython.locals(variables=set)
cpdef total(xors)
cpdef bint is_tautology(literals) except -1
@cython.locals(assignment=int64_t, met=int64_t, beyond=int64_t, bit=int64_t, literal=int64_t,
               variable=int64_t, other=int64_t)
cpdef int64_t ruled_out(tuple variables, clause) except -2
