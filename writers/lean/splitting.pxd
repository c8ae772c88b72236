cimport cython
from xortrans.writers.lean.steps cimport Int, Steps
from xortrans.writers.lean.trail cimport Trail

@cython.final
cdef class Splitter:
    cdef Steps _steps
    cdef Trail _trail
    cdef Int _id, _pivot, _choice
    cdef list _groups, _definition, _cases

    cdef dict split(self, Int id, dict groups)
    @cython.locals(trail=Trail, literal=Int, number=Int, conflict=Int)
    cdef bint _prove(self, list literals, list known) except -1
    @cython.locals(steps=Steps, trail=Trail, conflict=Int, size=Int, id=Int, start=Int, end=Int,
                   free=Int, place=Int, literal=Int, is_satisfied=bint)
    cdef Int _conflict(self) except -1
