cimport cython
from libc.stdint cimport int64_t, uint64_t

ctypedef int64_t[::1] Keys
ctypedef int[::1] Values

cdef int ABSENT
cdef uint64_t _MIXER

@cython.final
cdef class IntMap:
    cdef Keys _keys
    cdef Values _values
    cdef Py_ssize_t _count, _mask

    cpdef int get(self, int64_t key) except? -2
    @cython.locals(slot=Py_ssize_t)
    cpdef int put(self, int64_t key, int value) except -1
    @cython.locals(hole=Py_ssize_t, slot=Py_ssize_t)
    cpdef remove(self, int64_t key)
    cdef inline Py_ssize_t _home(self, uint64_t key) noexcept
    @cython.locals(slot=Py_ssize_t)
    cdef inline Py_ssize_t _slot(self, int64_t key) except -1
    cdef _allot(self, Py_ssize_t slots)
    @cython.locals(keys=Keys, values=Values, old=Py_ssize_t, slot=Py_ssize_t)
    cdef _double(self)
