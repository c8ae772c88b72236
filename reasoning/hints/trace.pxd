cimport cython
from xortrans.table cimport StepTable
from xortrans.vector cimport Vector

@cython.final
cdef class Trace:
    cdef readonly object formula, source
    cdef readonly StepTable steps
    cdef Vector _events, _comes, _needed, _last_citer
    cdef set _deleted
    cdef object _copies, _clauses, _loaded

    cpdef add(self, rule, xor, clause, by, line, hints)
    cpdef clause(self, reference)
    @cython.locals(backwards=StepTable, justified=StepTable, id=int, event=int, reference=int,
                   place=int)
    cpdef StepTable justify(self, goals)
    cdef _note(self, int reference, bint comes)
    cdef _undo(self, int reference, int came)
    @cython.locals(other=int)
    cdef _keep(self, int id, StepTable kept)
    cdef _justify(self, int id, StepTable kept)
    @cython.locals(steps=list, reference=int)
    cdef list _steps_among(self, list references, int citer)
    cdef _load(self, propagator, int reference)
