cimport cython

cdef class Magnitudes:
    cdef public object ceiling, input, outline
    cdef public list conclusion
    cdef object _amounts

    cpdef add(self, label, size)
    cpdef cited(self, str word)
    cpdef divided(self, size, divisor)
    @cython.locals(stack=list, is_argument=bint, word=str, following=str, place=Py_ssize_t)
    cdef _derived(self, list words)
    cdef _applied(self, str operator, size, number)

cdef class Ledger(Magnitudes):
    cdef public object sizes
    cdef object _most_terms, _in_orders
    cdef Py_ssize_t _inputs
    cdef dict _labels
    cdef list _open

    cpdef add(self, label, size)
    cpdef cited(self, str word)
    cpdef divided(self, size, divisor)

cdef _require_small(size)
