cimport cython

@cython.final
cdef class Equality:
    cdef readonly object ids, lower, upper, premise

@cython.locals(operand=Equality, lower=list, upper=list)
cdef tuple _halves(operands)
