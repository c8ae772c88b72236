cimport cython
from libc.stdint cimport uint64_t
from xortrans.intmap cimport IntMap
from xortrans.vector cimport Vector

ctypedef uint64_t Word

cdef int NO_FORM
cdef Word _TWOS, _FOURS, _BYTES, _SUM_OF_BYTES

@cython.final
cdef class Words:
    cdef Py_ssize_t size
    cdef Word[::1] data
    cdef object _array

    cdef Py_ssize_t extend(self, Py_ssize_t count) except -1
    @cython.locals(one=Word)
    cdef int set_bit(self, Py_ssize_t place, int bit) except -1
    cdef int count(self, Word word) noexcept
    cdef int lowest(self, Word word) noexcept
    @cython.locals(step=int)
    cdef int highest(self, Word word) noexcept

@cython.final
cdef class FormTable:
    cdef readonly int width
    cdef readonly Vector lowest, highest, count
    cdef Vector _leaf_of, _leaf_start, _lower, _upper, _start, _columns
    cdef Words _keys, _words, _draft
    cdef IntMap _by_key
    cdef int _first, _last
    cdef Word _key

    cpdef int of(self, columns) except -1
    cdef int draft(self, int column) except -1
    cdef int drafted(self) except -1
    cpdef int sum(self, int u, int v) except -1
    cpdef int known_sum(self, int u, int v, int w) except -2
    cpdef bint has(self, int form, int column) except -1
    @cython.locals(index=int)
    cpdef bint are_disjoint(self, int u, int v) except -1
    @cython.locals(index=int, word=Word)
    cpdef int list_columns(self, int form, Vector columns) except -1
    @cython.locals(last=int, first_leaf=int, last_leaf=int, shift=int)
    cdef int cut(self, int u, int v) except -1
    @cython.locals(first=int, last=int)
    cdef bint share_leaf(self, int u, int v) except -1
    cdef bint spans(self, int form, int cut) except -1
    cdef int below(self, int form, int cut) except -1
    cdef int above(self, int form, int cut) except -1
    cpdef int lower(self, int form) except -1
    cpdef int upper(self, int form) except -1
    @cython.locals(cut=int, upper=int, lower=int)
    cdef int _halve(self, int form) except -1
    @cython.locals(first=int)
    cdef inline Word _word(self, int form, int index) except? 1
    @cython.locals(one=Word)
    cdef int _flip(self, int column, Word key) except -1
    @cython.locals(first=int, last=int, index=int)
    cdef int _load(self, int form) except -1
    @cython.locals(key=Word, form=int, index=int)
    cdef int _settle(self, bint may_add) except -2
    @cython.locals(index=int)
    cdef bint _is_draft(self, int form) except -1
    @cython.locals(words=Words, count=int, index=int, place=Py_ssize_t, form=int)
    cdef int _store(self) except -1
