cimport cython
from xortrans.vector cimport Vector

@cython.final
cdef class ClauseGroups:
    cdef dict _numbers
    cdef Vector _first, _last, _next, _assignments, _references

    @cython.locals(scope=tuple, own=tuple, literals=set, group=int, assignment=int)
    cdef _take(self, clauses)
    @cython.locals(clauses=dict, group=int, entry=int)
    cpdef dict get(self, tuple scope)
    @cython.locals(clauses=dict, found=list)
    cpdef list encoding(self, tuple scope, parity)
    @cython.locals(group=int)
    cdef int _group(self, tuple scope) except -1
    cdef _enter(self, int group, int assignment, int reference)
