cimport cython
from xortrans.table cimport StepTable
from xortrans.vector cimport Vector

@cython.final
cdef class Walk:
    cdef public object strategy, writer, task
    cdef dict _lemmas, _values

    @cython.locals(steps=StepTable, last_use=Vector, place=int, index=int, other=int)
    cpdef run(self)
    cpdef forget(self, id)
    cpdef clause_id(self, reference)
    cdef _take_place(self, StepTable steps, int place)
    cdef _propagated(self, id, clause, hints)
    cdef _resolved(self, id, clause, resolvents)
    cdef _premise(self, id, xor, by, hints)
    cdef _derived(self, id, rule, xor, clause, list operands)
    cdef _hold(self, id, value)
    cdef _note(self, id, written, clause)
    cdef list _ids(self, references)
    cdef list _operands(self, by)
    cdef _given(self, xor, by, hints, bint whole)

@cython.locals(last_use=Vector, place=int, index=int)
cdef Vector _last_uses(StepTable steps)
