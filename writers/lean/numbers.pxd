cimport cython
from xortrans.writers.lean.steps cimport Int, Ints, Steps

@cython.final
cdef class Numbers:
    cdef Steps _steps
    cdef Ints _numbers, _occurrences, _free
    cdef Int _free_count

    @cython.locals(steps=Steps, id=Int, place=Int, variable=Int)
    cdef _start(self, list given)
    cdef Int renamed(self, Int literal) except? 0
    @cython.locals(steps=Steps, place=Int, variable=Int)
    cdef int enter(self, Int id) except -1
    @cython.locals(steps=Steps, place=Int, variable=Int)
    cdef int leave(self, Int id) except -1
    cdef inline int _set_free(self, Int variable) except -1
