cimport cython
from xortrans.intmap cimport IntMap
from xortrans.translators.moves.piece cimport Piece
from xortrans.translators.moves.prover cimport Prover
from xortrans.vector cimport Vector

@cython.locals(piece=Piece, index=int, target=int, units=list, holders=_Holders, merged=dict)
cdef dict _absorbed(list pieces, known)

@cython.final
cdef class _Holders:
    cdef IntMap _last
    cdef Vector _piece, _before

    @cython.locals(occurrence=int, index=int)
    cdef int take(self, variable, int unit, dict merged) except -2

@cython.locals(current=list, waiting=list, holders=dict, piece=Piece, neighbour=Piece,
               merged=Piece, old=Piece)
cpdef list contract_thin(Prover prover, list pieces)
@cython.locals(neighbour=Piece)
cdef _short_neighbour(Piece piece, index, list current, dict holders)
