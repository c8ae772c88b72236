cimport cython
from xortrans.writers.lean.steps cimport Int, Ints, Steps

cdef int OPEN, TRUE, USED

@cython.final
cdef class Trail:
    cdef Steps _steps
    cdef unsigned char[::1] _states
    cdef Ints _literals, reasons
    cdef Int _offset, size

    cdef bint is_true(self, Int literal) except -1
    cdef int assign(self, Int literal, Int reason) except -1
    @cython.locals(steps=Steps, place=Int, literal=Int)
    cdef bint assume_false(self, Int id, Int exception) except -1
    @cython.locals(place=Int, hint=Int)
    cdef Int follow(self, Int start, Int end) except -1
    @cython.locals(steps=Steps, place=Int, free=Int, literal=Int)
    cdef bint propagate(self, Int id) except -1
    @cython.locals(size=Int, index=Int, state=Int, count=Int)
    cdef Int explain(self, Int conflict) except -1
    @cython.locals(index=Int)
    cdef list hints(self, Int conflict)
    @cython.locals(steps=Steps, place=Int)
    cdef inline int _mark_used(self, Int id) except -1
