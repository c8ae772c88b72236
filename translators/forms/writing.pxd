cimport cython
from xortrans.translators.forms.facts cimport Facts
from xortrans.translators.forms.matrix cimport Guarded, Matrix, Recipe
from xortrans.translators.forms.splitting cimport Splitter
from xortrans.translators.moves.piece cimport Piece
from xortrans.translators.moves.prover cimport Prover
from xortrans.vector cimport Vector
from xortrans.writers.batch cimport Batch, Int

cdef int NAMING_LINK, HALVES, SUM, DEFINITION, IMPORT

@cython.final
cdef class MatrixWriter:
    cdef Matrix _matrix
    cdef Facts _facts
    cdef Prover _prover
    cdef object _summing
    cdef bint _is_planned
    cdef Vector _served, _is_due, _columns
    cdef list _pieces, _names
    cdef dict _premises
    cdef Splitter _splitter, _row
    cdef Batch _deletions

    @cython.locals(facts=Facts, missing=list, index=int, fact=int)
    cpdef prepare(self, Recipe recipe)
    @cython.locals(splitter=Splitter, lemmas=list, needs_row=bint)
    cpdef prove(self, Recipe recipe, list late, tuple clause)
    @cython.locals(index=int)
    cpdef release(self, Recipe recipe)
    @cython.locals(count=int)
    cdef _make_room(self)
    cdef inline int _require(self, int fact, list missing) except -1
    cdef inline Piece _piece(self, int fact)
    @cython.locals(pieces=list, index=int, fact=int)
    cdef list _listed(self, int start, int end, list lemmas)
    @cython.locals(splitter=Splitter, columns=Vector, parity=int, place=int, variable=int,
                   value=int, first=int, second=int, own=list, ids=list, sign=int, id=Int)
    cdef Piece _prove_guarded(self, Guarded guarded, list lemmas)
    cdef inline int _serve(self, int fact) except -1
    @cython.locals(piece=Piece)
    cdef _drop(self, int fact)
    @cython.locals(facts=Facts, prover=Prover, pieces=list, names=list, start=int, end=int,
                   parts=list, kind=int, u=int, inputs=tuple, index=int)
    cdef _write(self, int fact)
