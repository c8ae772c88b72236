cimport cython
from xortrans.translators.moves.piece cimport Piece
from xortrans.writers.base cimport Writer
from xortrans.writers.batch cimport Int

cdef Int PLACE_BITS, PLACE_MASK, NO_PLACE

@cython.final
cdef class Schedule:
    cdef readonly list splits, order
    cdef list _parts, _places, _unknown
    cdef dict _occurrences
    cdef set _assigned

    cpdef cases(self)
    @cython.locals(assignments=list, hints=list, turn=Int, index=Int, place=Int, part=Piece,
                   assignment=Int)
    cdef list hints(self, list true)
    @cython.locals(part=Piece, unknown=Int, place=Int)
    cdef int _enter(self, Int index) except -1
    @cython.locals(part=Piece, ranked=list, occurrences=list)
    cdef int _split(self) except -1
    @cython.locals(part=Piece, place=Int)
    cdef _propagate(self, Int index)
    @cython.locals(occurrences=list, occurrence=Int, index=Int)
    cdef int _assign(self, variable) except -1
    @cython.locals(occurrences=list, occurrence=Int)
    cdef int _set(self, variable, list assignments) except -1

@cython.locals(bit=Int)
cdef Int _bit(Int place) noexcept
@cython.locals(parity=Int)
cdef Int _parity(Int bits) noexcept
@cython.locals(splits=list, finished=list, subsumed=list, assumed=list, case=Int, depth=Int)
cpdef write_clause(Writer out, clause, Schedule schedule, list partners=*)
cdef list _hints(Schedule schedule, tuple lemma, list true, list earlier_cases, list partners)
cdef bint _clash(tuple clause, tuple other) except -1
