cimport cython
from libc.stdint cimport int64_t

ctypedef int64_t Int
ctypedef Int[::1] Ints

cdef int GIVEN, LEMMA, DELETION, LEFT, NEEDED, STAYS, REASON
cdef bint IS_COMPILED

@cython.final
cdef class Lemmas:
    cdef object __weakref__
    cdef readonly object conclusion, given, reasons
    cdef object _file, _blocks, _given_ids, _reason_ids, _staying
    cdef Int[::1] _outer, _ids
    cdef unsigned char[::1] _flags
    cdef bytes _data
    cdef Int _highest, _goal_id, _position

    @cython.locals(id=Int)
    cdef _name_premises(self, given_id, reason_ids)
    @cython.locals(start=Int, end=Int, tag=int, id=Int, first=Int)
    cdef Int _index_block(self, Int added, Int goal) except -1
    @cython.locals(id=Int)
    cdef _mark(self)
    @cython.locals(start=Int, id=Int, hint=Int, literal=Int, starts=list)
    cdef _mark_block(self, dict reasons)
    @cython.locals(numbers=Ints, size=Int, start=Int, end=Int, tag=int, id=Int, flags=int,
                   literal=Int, hint=Int, width=Int)
    cdef _batch(self, Int last_id)
    @cython.locals(end=Int)
    cdef Int _end_of_step(self, Int start) except -1
    @cython.locals(place=Int)
    cdef Int _end_of_list(self, Int start) except -1
    @cython.locals(number=Int, shift=int, byte=Int)
    cdef inline Int _unsigned(self) except -1
    @cython.locals(number=Int)
    cdef inline Int _signed(self) except? -1
    cdef inline Int _renamed(self, Int literal) except? -1
