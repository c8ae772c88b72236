cimport cython
from libc.stdint cimport int64_t

ctypedef int64_t Int
ctypedef Int[::1] Ints

@cython.final
cdef class Steps:
    cdef object _numbers
    cdef Ints numbers, starts, _gone_at
    cdef readonly Int size, given, top, highest, empty_id
    cdef dict units, _blocked

    cpdef add(self, clause, hints)
    @cython.locals(numbers=Ints, added=Int, start=Int, hints=Int)
    cpdef Int add_batch(self, batch) except -1
    @cython.locals(id=Int, start=Int, hints=Int)
    cpdef close(self)
    @cython.locals(first=Int, end=Int, place=Int, literal=Int, is_unit=bint)
    cdef int _index(self, Int id) except -1
    @cython.locals(place=Int, end=Int)
    cdef bint _is_blocked(self, Int id) except -1
    @cython.locals(ids=list, start=Int, end=Int, id=Int)
    cdef list definition(self, Int pivot, Int step)
    @cython.locals(place=Int, end=Int)
    cdef dict groups(self, Int id)
    cdef Int first_literal(self, Int id) except -1
    cdef Int first_hint(self, Int id) except -1
    cdef Int end(self, Int id) except -1
    cdef int set_hint_count(self, Int id, Int count) except -1
    cdef list literals(self, Int id)
