cimport cython
from xortrans.translators.forms.bitsets cimport FormTable, Word, Words
from xortrans.vector cimport Vector

cdef int TRIED_SUBSETS
cdef Word FULL_WORD

@cython.final
cdef class Covers:
    cdef FormTable _forms
    cdef int _first, _count, _row_words, _best_left, _best_right, _best_rows
    cdef Vector _part, _popularity, _indexed, _columns, _outside, _found, _subsets, _ends
    cdef Words _sets_with, _rows_with

    cdef int part(self, int form) except -1
    @cython.locals(subsets=Vector, index=int, other=int)
    cdef int split(self, int row) except -1
    @cython.locals(union=int)
    cdef int join(self, int first, int second) except -1
    cdef inline bint _is_known(self, int form) except -1
    @cython.locals(third=int)
    cdef int _offer_triple(self, int row, int first, int second) except -1
    @cython.locals(rows=int)
    cdef int _offer(self, int left, int right) except -1
    @cython.locals(parts=list, covered=int, index=int, subset=int)
    cdef list _partition(self)
    @cython.locals(index=int, other=int)
    cdef int _join_down_to_two(self, list parts) except -1
    @cython.locals(outside=Vector, found=Vector, sets_with=Words, column=int, block=int,
                   left_out=Word, inside=Word, index=int)
    cdef _find_subsets(self, int row)
    @cython.locals(found=Vector, ends=Vector, sizes=Vector, index=int, size=int)
    cdef _sort_found(self, int largest)
    @cython.locals(columns=Vector, rows_with=Words, rows=int, word=int, common=Word, index=int)
    cdef int _rows_containing(self, int form) except -1
    cdef inline int _rows_of(self, int column) noexcept
    @cython.locals(place=int, word=int)
    cdef _sample(self, int row, int index)
    @cython.locals(bit=int, block=int, place=int)
    cdef _index(self, int form)
    @cython.locals(indexed=Vector, sizes=Vector, i=int)
    cdef _keep_small_sets(self)
