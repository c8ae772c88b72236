cimport cython

cdef Py_ssize_t MAX_SIZE, SHARED
cdef bint _IS_COMPILED
cdef list _SHARED_NUMBERS

@cython.final
cdef class Vector:
    cdef public Py_ssize_t size
    cdef readonly int[::1] data
    cdef object _array

    @cython.locals(at=Py_ssize_t)
    cpdef extend(self, numbers)
    @cython.locals(at=Py_ssize_t)
    cpdef extend_from(self, Vector other, Py_ssize_t start, Py_ssize_t end)
    @cython.locals(numbers=list, at=Py_ssize_t, number=int)
    cpdef list between(self, Py_ssize_t start, Py_ssize_t end)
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
