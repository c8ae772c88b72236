cimport cython
from xortrans.translators.moves.piece cimport Piece
from xortrans.translators.moves.shapes cimport Matcher, Shape
from xortrans.writers.base cimport Writer
from xortrans.writers.batch cimport Int

cdef class Variables:
    cdef public object top, highest, refusal
    cdef public list free

    cpdef take(self)

cdef class Prover:
    cdef public Writer writer
    cdef public Variables variables
    cdef public bint stop_at_empty
    cdef bint _needs_hints, _recycles
    cdef Matcher _matcher
    cdef dict _users

    cpdef note_clause(self, Int width)
    @cython.locals(held=list, piece=Piece)
    cpdef list hold(self, pieces)
    @cython.locals(piece=Piece)
    cpdef release(self, pieces)
    cdef let_go(self, Piece piece)
    @cython.locals(piece=Piece)
    cpdef Piece define(self, inputs, variable=*, parity=*)
    @cython.locals(result=Piece, shape=Shape)
    cpdef Piece add(self, list parts)
    @cython.locals(distinct=tuple, shape=Shape, variables=list, definition=Piece)
    cpdef tuple factor(self, list parts, inputs)
    cpdef imply(self, list parts, clause)
    cdef tuple _factor_by_cases(self, list parts, tuple inputs)
    @cython.locals(result=Piece)
    cdef Piece _play(self, Shape shape, list variables)
    cpdef _take(self, parts)
    @cython.locals(width=Int)
    cpdef Piece _admit(self, Piece piece)
    @cython.locals(users=Int)
    cpdef _retire(self, Piece piece)

@cython.locals(is_clean=bint)
cdef tuple _distinct(tuple inputs)
@cython.locals(place=Int)
cdef tuple _picked(list variables, list places)
