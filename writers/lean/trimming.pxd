cimport cython
from xortrans.writers.lean.splitting cimport Splitter
from xortrans.writers.lean.steps cimport Int, Ints, Steps
from xortrans.writers.lean.trail cimport Trail

@cython.final
cdef class Trimmer:
    cdef Steps _steps
    cdef Trail _trail
    cdef Splitter _splitter
    cdef Ints last_use
    cdef readonly dict rat_hints, cases

    @cython.locals(empty_id=Int, id=Int)
    cpdef trim(self)
    @cython.locals(steps=Steps, trail=Trail, first=Int, conflict=Int, count=Int, index=Int)
    cdef bint _trim_rup(self, Int id) except -1
    @cython.locals(hint=Int)
    cdef _trim_rat(self, Int id)
    cdef list _live_groups(self, Int id, dict spans)
    @cython.locals(steps=Steps, trail=Trail, conflict=Int)
    cdef list _group(self, Int id, Int candidate, Int start, Int end)
    cdef Int _live_unit(self, Int id, set named) except -1
    @cython.locals(id=Int)
    cdef list _live(self, ids, set named)
    cdef inline int _use(self, Int hint, Int id) except -1
