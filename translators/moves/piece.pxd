cimport cython
from xortrans.writers.base cimport Writer
from xortrans.writers.batch cimport Int
from xortrans.writers.script cimport Script

cdef int SCRIPT_WIDTH
cdef list _deletions

@cython.final
cdef class Lemma:
    cdef readonly object id, clause
    cdef public int holders

    cpdef release(self, Writer writer)

@cython.final
cdef class Piece:
    cdef readonly tuple variables
    cdef public object supports
    cdef object _listed
    cdef Int _first
    cdef public int holders
    cdef short _stride
    cdef readonly char parity
    cdef public bint owned, exact

    cdef Int id(self, Int index) except? -1
    @cython.locals(index=Int)
    cdef int number(self, first, stride) except -1
    cpdef become(self, Piece other)
    @cython.locals(width=Int, lemma=Lemma, index=Int)
    cpdef delete(self, Writer writer)
    @cython.locals(width=Int)
    cdef inline Int _count(self) except -1

@cython.locals(kind=int, script=Script)
cdef Script _deletion(int width, int parity)
