cimport cython
from xortrans.translators.moves.piece cimport Piece
from xortrans.writers.batch cimport Batch, Int
from xortrans.writers.script cimport Script

cdef int SHAPE_OCCURRENCES
cdef dict _shapes

@cython.final
cdef class Shape:
    cdef Script script
    cdef list definition, result
    cdef object parity, first, stride

@cython.final
cdef class Matcher:
    cdef list parts, _met
    cdef Int[::1] _numbers, _memberships, _occurrences, _order, _ranks
    cdef Int _inputs, _occurrence_count
    cdef bytearray _key_buffer
    cdef unsigned char* _key

    @cython.locals(occurrences=Int, part=Piece, bit=Int, key=bytes, rank=Int)
    cdef Shape match(self, list parts, tuple inputs)
    @cython.locals(rank=Int)
    cdef list variables(self)
    @cython.locals(start=Int, part=Piece, width=Int, index=Int, assignment=Int, own=Int, place=Int)
    cdef list_ids(self, Batch ids)
    @cython.locals(number=Int, distinct=Int)
    cdef int _meet(self, tuple variables, Int bit) except -1
    @cython.locals(distinct=Int, rank=Int)
    cdef int _sort(self) except -1
    @cython.locals(difference=Int)
    cdef inline bint _precedes(self, Int one, Int other) except -1
    @cython.locals(place=Int, rank=Int, other=Int)
    cdef int _rank(self, Int start, Int width) except -1
    @cython.locals(size=Int, part=Piece, rank=Int, byte=Int)
    cdef bytes _spelled(self, list parts)

cdef Int _parity(Int byte) noexcept
