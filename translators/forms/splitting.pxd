cimport cython
from xortrans.intmap cimport IntMap
from xortrans.translators.moves.piece cimport Piece
from xortrans.vector cimport Vector
from xortrans.writers.base cimport Writer
from xortrans.writers.batch cimport Batch, Int

cdef int UNKNOWN, FALSE, TRUE

@cython.final
cdef class Splitter:
    cdef Writer _writer
    cdef bint _has_hints, _has_text
    cdef Batch _batch, _hints, _cases
    cdef IntMap _values
    cdef Vector _trail, _literals
    cdef Int _added, _deleted, _last_id, narrowest

    cdef int assume(self, int literal) except -1
    cdef int value(self, int variable) except -2
    @cython.locals(piece=Piece)
    cdef bint follows(self, list pieces) except -1
    cdef Int prove(self, list pieces) except -1
    cdef forget(self)
    cdef note_deletion(self, Int id, Batch deletions)
    cdef delete(self, Int count, Batch deletions)
    cdef flush(self)
    @cython.locals(hints=Int, trail=Int, cases=Int, split=int, id=Int)
    cdef Int _refute(self, list pieces, Int index) except -1
    @cython.locals(place=Int)
    cdef int _delete_cases(self, Int first) except -1
    @cython.locals(place=Int)
    cdef int _append(self, Int second, Batch batch) except -1
    cdef inline int _assign(self, int variable, int value) except -1
    cdef inline int _undo(self, Int size) except -1
    @cython.locals(assignment=Int, unknown=int, unknown_bit=Int, is_wrong=int, bit=Int,
                   variable=int, value=int)
    cdef int _propagate(self, Piece piece) except -2
