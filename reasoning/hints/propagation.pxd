cimport cython

ctypedef int[::1] Ints

cdef int SIZE, PREFERRED, NEXT, LITERALS, REMOVED

@cython.final
cdef class Propagator:
    cdef dict _codes, _clauses, _references, _short
    cdef list _literals
    cdef Ints _arena, _first, _last, _places, _seen, _trail, _reasons
    cdef int _used, _assigned, _conflict, _mark
    cdef bint _settled

    @cython.locals(code=int, codes=list, false=list)
    cpdef add(self, reference, clause, bint preferred=*)
    @cython.locals(old=int)
    cpdef remove(self, reference)
    @cython.locals(old=int, new=int)
    cpdef prefer(self, reference)
    cdef list _coded(self, literals)
    cdef _bring_in(self, literal)
    @cython.locals(i=int)
    cdef list _codes_of(self, int clause)
    @cython.locals(clause=int, index=int, code=int)
    cdef int _store(self, reference, list codes, bint preferred) except -1
    cdef _discard(self, int clause)
    @cython.locals(code=int, watches=int)
    cdef inline int _watch(self, int clause, int which) except -1
    @cython.locals(which=int)
    cdef inline int _follow(self, int watches, int earlier, int later) except -1
    @cython.locals(place=int)
    cdef bint _is_reason(self, int clause) except -1
    cdef int _settle(self) except -1
    cdef int _assert(self, int clause, bint propagate) except -1
    cdef inline int _set(self, int code, int reason) except -1
    @cython.locals(code=int, start=int)
    cdef int _assume(self, list codes) except -1
    @cython.locals(place=int)
    cdef _backtrack(self, int size)
    @cython.locals(arena=Ints, places=Ints, false=int, earlier=int, clause=int, links=int,
                   first=int, later=int, end=int, place=int, next_preferred=int, next_other=int,
                   preferred=int, watches=int)
    cdef int _propagate(self, int start) except -1
    @cython.locals(code=int, used=list, stack=list, clause=int, index=int, place=int)
    cdef list _explain(self, int conflict, list codes)
