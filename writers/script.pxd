cimport cython
from xortrans.writers.batch cimport Batch, Int

@cython.final
cdef class Script:
    cdef readonly Int variables, cited, added, deleted
    cdef readonly object lines
    cdef Int[::1] _slots

    @cython.locals(start=Int, width=Int, hints=Int, middle=Int, end=Int, place=Int)
    cdef int fill(self, Batch batch, Batch values) except -1

cdef Int _value(Batch values, Int offset, Int slot) except? 0
