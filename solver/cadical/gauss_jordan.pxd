cimport cython
from libc.stdint cimport int64_t, uint64_t

ctypedef int64_t Int
ctypedef uint64_t Word

cdef Int CALL_TICKS, REPORTED_TICKS
cdef Word LOW_BITS, LOW_PAIRS, LOW_NIBBLES

@cython.locals(one=Word)
cdef Word _bit(Int column) noexcept
cdef Int _ones(Word word) noexcept
cdef Int _lowest(Word word) noexcept

@cython.final
cdef class GaussJordan:
    cdef Int[::1] _variable, _column, _basic, _watched, _order, _trail
    cdef Word[::1] _rows, _free, _true, _causes
    cdef Int _height, _words, _settled, _assigned, _reported
    cdef readonly Int ticks
    cdef object _report
    cdef list _levels, _conflict
    cdef bint _changed

    @cython.locals(column=Int)
    cpdef on_assignment(self, Int literal, Int is_fixed)
    @cython.locals(assigned=Int, place=Int, column=Int)
    cpdef on_backtrack(self, Int level)
    @cython.locals(literals=list, false=Int, place=Int, row=Int, watched=Int)
    cpdef list propagate(self)
    @cython.locals(own=Int, start=Int, clause=list, word=Int, rest=Word, true=Word, column=Int,
                   variable=Int)
    cpdef list provide_reason(self, Int literal)
    @cython.locals(false=Int, shortest=Int, place=Int, row=Int, column=Int)
    cdef Int _renew_basis(self) except -2
    @cython.locals(words=Int, place=Int, other=Int, word=Int)
    cdef int _pivot(self, Int row, Int column) except -1
    @cython.locals(column=Int, words=Int, is_negative=bint, start=Int, word=Int)
    cdef Int _imply(self, Int row) except 0
    @cython.locals(basic=Int, word=Int, free=Word)
    cdef inline Int _other_free(self, Int row) except -1
    cdef inline bint _is_free(self, Int column) except -1
    cdef inline bint _has(self, Int row, Int column) except -1
    @cython.locals(true=Word, word=Int)
    cdef inline bint _is_odd(self, Int row) except -1
    @cython.locals(length=Int, word=Int)
    cdef Int _length(self, Int row) except -1
