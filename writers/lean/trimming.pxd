cimport cython
from xortrans.writers.lean.steps cimport Int, Ints, Steps

cdef int OPEN, TRUE, USED

@cython.final
cdef class Trimmer:
    cdef Steps _steps
    cdef Ints last_use, _trail, _reasons
    cdef readonly dict rat_hints, by_unit
    cdef unsigned char[::1] _states
    cdef Int _offset, _size

    @cython.locals(empty_id=Int, id=Int)
    cpdef trim(self)
    @cython.locals(steps=Steps, first=Int, conflict=Int, count=Int, index=Int)
    cdef bint _trim_rup(self, Int id) except -1
    @cython.locals(steps=Steps, place=Int, start=Int, end=Int)
    cdef _trim_rat(self, Int id)
    cdef list _live(self, list ids, set named)
    @cython.locals(steps=Steps, pivot=Int, conflict=Int)
    cdef list _group(self, Int id, Int candidate, Int start, Int end)
    cdef inline int _use(self, Int hint, Int id) except -1
    @cython.locals(steps=Steps, place=Int, literal=Int)
    cdef bint _assume_false(self, Int id, Int exception) except -1
    @cython.locals(steps=Steps, place=Int, spot=Int, hint=Int, free=Int, literal=Int, is_unit=bint)
    cdef Int _follow(self, Int start, Int end) except -1
    cdef inline int _assign(self, Int literal, Int reason) except -1
    @cython.locals(size=Int, index=Int, state=Int, count=Int)
    cdef Int _explain(self, Int conflict) except -1
    @cython.locals(steps=Steps, place=Int, state=Int)
    cdef inline int _mark_used(self, Int id) except -1
