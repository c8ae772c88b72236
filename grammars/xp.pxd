cimport cython

@cython.final
cdef class _LineParser:
    cdef object _lark
    cdef dict _layouts

    @cython.locals(layout=list, lists=list, numbers=list, word=str, known=tuple, place=Py_ssize_t)
    cpdef tuple parse(self, str text)

@cython.locals(digits=Py_ssize_t, letter=Py_UCS4)
cdef bint _is_number(str word) except -1

@cython.final
cdef class _Builder:
    cdef public object source, line, keeps
    cdef object _proof

    cpdef proof(self)
    cdef _xor(self, list literals, list parity)
    cdef _parity(self, list numbers)
    cdef list _list(self, list numbers)
    cdef _single(self, list numbers, meaning)
    cdef _id(self, list numbers)
