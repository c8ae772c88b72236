cimport cython
from libc.stdint cimport int64_t

ctypedef int64_t Int

cdef Int CHOSEN

@cython.final
cdef class CaseSplitter:
    cdef list _clauses, _ids
    cdef signed char[::1] _values, _is_used
    cdef Int[::1] _trail, _reasons, _literals, _starts
    cdef Int _size, _count

    @cython.locals(literal=Int, assumed=Int, conflict=Int, place=Int, lemmas=list, hints=list,
                   places=list)
    cpdef list prove(self, tuple clause, support, splits)
    @cython.locals(end=Int, literal=Int)
    cdef _load(self, id, tuple clause)
    cdef inline int _value(self, Int literal) except -2
    cdef inline void _assign(self, Int literal, Int reason) except *
    cdef void _undo(self, Int size) except *
    @cython.locals(count=Int, place=Int, value=int)
    cdef inline Int _open_literals(self, Int index) except -2
    @cython.locals(place=Int)
    cdef inline Int _first_open(self, Int index) except 0
    @cython.locals(before=Int, index=Int, count=Int)
    cdef Int _propagate(self) except -2
    @cython.locals(variable=Int, best=Int, least=Int, index=Int, count=Int)
    cdef Int _case(self, splits) except 0
    @cython.locals(place=Int, variable=Int, reason=Int, hints=list, places=list)
    cdef tuple _explain(self, Int conflict)
    @cython.locals(place=Int)
    cdef void _use(self, Int index) except *
