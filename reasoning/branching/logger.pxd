cimport cython
from libc.stdint cimport int64_t

ctypedef int64_t Int

cdef Int ID, LINE, LABEL, DELETED_TOGETHER
cdef unsigned char BLANK, MINUS, AT, TILDE, ZERO, LETTER_X

@cython.final
cdef class TreeLogger:
    cdef unsigned char[::1] _text
    cdef Int[::1] _decisions, _old_facts, _old_needs, _old_lines, _old_live
    cdef Int[::1] _kinds, _numbers, _ends, _needs, _hints, _is_hint
    cdef Int _length, _live, _added, _deleted, _depth, _facts, _needed
    cdef readonly Int lines

    @cython.locals(depth=Int)
    cpdef Int decide(self, Int literal) except -1
    cpdef Int need(self, Int fact) except -1
    cpdef Int known(self, Int id) except -1
    cpdef Int labelled(self, Int label) except -1
    @cython.locals(depth=Int)
    cpdef Int close(self, Int label=*) except -1
    @cython.locals(place=Int)
    cpdef Int close_leaf(self, Int fact) except -1
    cpdef Int retract(self) except -1
    @cython.locals(letter=cython.uchar)
    cpdef int write(self, bytes words) except -1
    cpdef int write_number(self, Int number) except -1
    cpdef int write_literal(self, Int literal) except -1
    cpdef Int end_sum(self) except -1
    @cython.locals(fact=Int)
    cdef Int _fact(self, Int kind, Int number) except -1
    @cython.locals(depth=Int)
    cdef int _write_clause(self) except -1
    @cython.locals(count=Int, done=Int, fact=Int, place=Int)
    cdef int _write_hints(self) except -1
    @cython.locals(place=Int, fact=Int)
    cdef Int _add_hints(self, Int start, Int end, Int count) noexcept
    @cython.locals(number=Int)
    cdef int _cite(self, Int fact) except -1
    cdef int _delete(self, Int after, Int last, Int live) except -1
    cdef int _end_line(self) except -1
    cdef inline int _reserve(self, Int size) except -1
    cdef inline void _put(self, unsigned char letter) noexcept
    @cython.locals(place=Int, rest=Int, end=Int)
    cdef int _digits(self, Int number) noexcept
