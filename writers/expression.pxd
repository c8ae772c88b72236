cimport cython

@cython.final
@cython.no_gc
@cython.freelist(16)
cdef class Expression:
    cdef readonly str text

cpdef Expression cited(id)
cpdef str literal_name(literal)
cdef Expression _joined(list texts)
