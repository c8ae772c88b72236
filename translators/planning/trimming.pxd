cimport cython
from xortrans.table cimport StepTable
from xortrans.vector cimport Vector

@cython.locals(first=Vector, merged=StepTable, stand_ins=dict, last_citer=Vector, place=int,
               earliest=int)
cpdef tuple merge_equal_sums(StepTable steps, list goals)
@cython.locals(first=Vector, hashes=Vector, slots=Vector, mask=Py_ssize_t, slot=Py_ssize_t,
               place=int, other=int, code=int)
cdef Vector _first_with_same_xor(StepTable steps)
@cython.locals(index=int, other=int)
cdef bint _cites_each_once(StepTable steps, int place, Vector first, Vector last_citer) except -1
@cython.locals(ids=list, index=int)
cdef list _operands(StepTable steps, int place, dict stand_ins)
@cython.locals(first=dict, alias=dict, merged=StepTable, is_dropped=Vector, place=int)
cpdef StepTable merge_equal_clauses(StepTable steps)
@cython.locals(index=int, other=int)
cdef bint _cites_any(StepTable steps, int place, Vector marks) except -1
@cython.locals(ordered=StepTable, is_beyond=Vector, place=int)
cpdef StepTable contradiction_last(StepTable steps, goal)
@cython.locals(uses=Vector, is_folded=Vector, folded=StepTable, place=int, index=int, operand=int)
cpdef StepTable fold_sums(StepTable steps, goals)
