cimport cython
from xortrans.vector cimport Vector

cdef int NO_FACE

@cython.final
cdef class Faces:
    cdef Vector start, size, sides, region, following, first, _last, crossed, crossed_from

    cdef clear(self)
    cdef int new_region(self) except -1
    cdef int new_ring(self) except -1
    @cython.locals(face=int)
    cdef int begin(self, int region) except -1
    cdef begin_crossed(self, int region, int entry, int exit)
    cdef extend(self, int side)
    cdef int side(self, int face, int place) except -1
    @cython.locals(exit=int, first=int, second=int, other=int)
    cdef int split(self, int face, int chord) except -1
