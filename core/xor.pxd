cimport cython

cdef object _new_tuple

cdef bint _is_normal(tuple variables) except -1
@cython.locals(variables=set)
cpdef total(xors)
