cimport cython
from libc.stdint cimport int64_t

@cython.final
@cython.no_gc
@cython.freelist(16)
cdef class Expression:
    cdef readonly str text

cpdef Expression cited(id)
@cython.locals(texts=list, text=str)
cpdef Expression sum_of(summands)
cpdef Expression unit_axioms(literals)
cpdef str literal_name(int64_t literal)
@cython.locals(expression=Expression)
cdef str _text(summand)
cdef Expression _joined(list texts)
