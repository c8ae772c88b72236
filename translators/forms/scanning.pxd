cimport cython
from libc.stdint cimport int64_t
from xortrans.intmap cimport IntMap
from xortrans.table cimport StepTable

@cython.locals(histories=list, preceding=dict, clauses=dict, premises=int, next_bit=object,
               history=object, seen=IntMap, place=int, index=int)
cpdef list sums_with_clauses(StepTable steps)
@cython.locals(literal=int64_t, code=int64_t)
cdef bint _is_tautology(tuple clause, int place, IntMap seen) except -1
@cython.locals(result=StepTable, known=dict, place=int, further=list)
cpdef StepTable rewired(StepTable steps, rewiring_of)
