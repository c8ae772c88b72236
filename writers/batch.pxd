cimport cython
from libc.stdint cimport int64_t, uint64_t

ctypedef int64_t Int

cdef bytes _PAIRS
cdef bint _IS_COMPILED

@cython.final
cdef class Batch:
    cdef public Int size
    cdef Int[::1] numbers
    cdef object _array

    cpdef content(self)
    cdef int reserve(self, Int count) except -1
    cdef int push(self, Int number) except -1
    @cython.locals(other=Batch, place=Int)
    cpdef int extend(self, numbers) except -1

@cython.final
cdef class Speller:
    cdef readonly object syntax
    cdef bytes _before, _between, _after, _opening, _closing, _positive, _negative, _before_hints
    cdef bint _is_binary, _is_plain, has_ids, has_hints, deletes_by_id
    cdef Int _bytes_per_number, _size
    cdef readonly Int added, deleted
    cdef bytearray _buffer
    cdef unsigned char* _out

    cpdef bytes spell(self, batch, Int last_id)
    @cython.locals(size=Int)
    cdef bytes take(self, Batch batch, Int last_id)
    @cython.locals(start=Int, hints=Int, middle=Int, end=Int, place=Int, is_deleting=bint,
                   text=bytes)
    cdef bytes _lines(self, Int[::1] numbers, Int size, Int last_id)
    @cython.locals(needed=Int)
    cdef inline int _reserve(self, Int numbers) except -1
    @cython.locals(byte=cython.uchar)
    cdef inline int _put(self, bytes text) except -1
    cdef inline int _literal(self, Int literal) except -1
    @cython.locals(magnitude=Int)
    cdef inline int _number(self, Int number) except -1
    @cython.locals(out=cython.p_uchar, place=Int)
    cdef inline int _pack(self, uint64_t number) except -1
    @cython.locals(out=cython.p_uchar, pairs=cython.p_uchar, place=Int, rest=uint64_t, pair=uint64_t)
    cdef inline int _digits(self, uint64_t number) except -1
