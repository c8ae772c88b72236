cimport cython
from xortrans.table cimport StepTable

@cython.final
cdef class _Draft:
    cdef public object xor
    cdef public tuple clause, by
    cdef object proof, id, line
    cdef StepTable table

    cpdef enter(self, rule)
    @cython.locals(place=int, operands=list)
    cpdef sum(self)
    cpdef require_known(self, literals)
