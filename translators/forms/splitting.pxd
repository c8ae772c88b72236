cimport cython
from libc.stdint cimport int64_t

ctypedef int64_t Int

@cython.final
cdef class Splitter:
    cdef object _writer
    cdef bint _has_hints, _has_text
    cdef list _batch, _literals, _hints, _pieces
    cdef dict _values
    cdef Int _added, _deleted, _last_id
    cdef readonly Int narrowest

    cpdef delete(self, id, list clause)
    @cython.locals(literal=Int)
    cdef _assume(self, clause, list pieces)
    @cython.locals(literals=list, hints=list, values=dict, inherited=Int, trail=list, cases=list,
                   split=Int)
    cdef Int _refute(self, Int index) except -1
    @cython.locals(assignment=Int, unknown=Int, unknown_bit=Int, is_wrong=Int, bit=Int)
    cdef Int _propagate(self, piece, list trail) except -2
