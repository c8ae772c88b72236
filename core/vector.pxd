cimport cython

cdef Py_ssize_t MAX_SIZE

@cython.final
cdef class Vector:
    cdef public Py_ssize_t size
    cdef readonly int[::1] data
    cdef object _array

    cpdef int pop(self) except? -1
    cpdef int push(self, int number) except -1
    cpdef int grow_to(self, Py_ssize_t size) except -1
    @cython.locals(capacity=Py_ssize_t)
    cdef int _reserve(self, Py_ssize_t size) except -1

@cython.final
cdef class SparseVector:
    cdef Vector _near
    cdef dict _far
    cdef Py_ssize_t _reach

    cpdef int get(self, Py_ssize_t key) except? -1
    cpdef put(self, Py_ssize_t key, int number)
